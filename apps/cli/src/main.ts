#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../package.json';
import { choleskyCommand } from './commands/cholesky.js';
import { infoCommand } from './commands/info.js';
import { inverseCommand } from './commands/inverse.js';
import { solveCommand } from './commands/solve.js';
import { reportFailure } from './failure.js';
import { exitIfInterrupted, watchForInterrupts } from './interrupt.js';

const program = new Command('tilewise')
  .description('Factor, solve and invert matrix files on every core.')
  .version(version)
  .exitOverride();

for (const command of [choleskyCommand, solveCommand, inverseCommand, infoCommand]) {
  program.addCommand(command().copyInheritedSettings(program));
}

watchForInterrupts();
try {
  await program.parseAsync();
} catch (error) {
  exitIfInterrupted();
  process.exitCode = reportFailure(error);
}
exitIfInterrupted();
