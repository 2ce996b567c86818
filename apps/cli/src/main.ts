#!/usr/bin/env node
import { Command } from 'commander';
import { version } from '../package.json';
import { choleskyCommand } from './commands/cholesky.js';
import { convertCommand } from './commands/convert.js';
import { eighCommand } from './commands/eigh.js';
import { infoCommand } from './commands/info.js';
import { inverseCommand } from './commands/inverse.js';
import { lstsqCommand } from './commands/lstsq.js';
import { luCommand } from './commands/lu.js';
import { multiplyCommand } from './commands/multiply.js';
import { qrCommand } from './commands/qr.js';
import { reproduceCommand } from './commands/reproduce.js';
import { simulateCommand } from './commands/simulate.js';
import { solveCommand } from './commands/solve.js';
import { svdCommand } from './commands/svd.js';
import { tuneCommand } from './commands/tune.js';
import { reportFailure } from './failure.js';
import { exitIfInterrupted, watchForInterrupts } from './interrupt.js';
import { joinRanks, sharedFailure } from './ranks.js';
import { escapeConsole, printableLines } from './terminal.js';

const program = new Command('tilewise')
  .description('Factor, solve and invert matrix files, and fit tables, on every core.')
  .version(version)
  .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
  .exitOverride();

const commands = [
  choleskyCommand,
  luCommand,
  qrCommand,
  solveCommand,
  inverseCommand,
  lstsqCommand,
  eighCommand,
  svdCommand,
  multiplyCommand,
  convertCommand,
  simulateCommand,
  infoCommand,
  tuneCommand,
  reproduceCommand,
];
for (const command of commands) {
  program.addCommand(command().copyInheritedSettings(program));
}

escapeConsole();
watchForInterrupts();
try {
  if (process.argv.includes('--mpi')) await joinRanks();
  await program.parseAsync();
} catch (error) {
  exitIfInterrupted();
  process.exitCode = reportFailure(sharedFailure(error));
}
exitIfInterrupted();
