import { info } from '@tilewise/linalg';
import { Command } from 'commander';
import { version } from '../../package.json';
import { jsonFlag } from '../flags.js';
import { formatFacts } from '../format.js';

function describe(machine: ReturnType<typeof info>): string[] {
  return formatFacts([
    ['tilewise', `${version} on Node ${process.versions.node}, ${process.platform} ${process.arch}`],
    ['cores', String(machine.cores)],
    ['back end', `${machine.backend} (${machine.instructionSet})`],
    ['why', machine.reason],
    ...machine.backends.map(({ name, instructionSets, problem }): [string, string] => [
      name,
      problem ? `not available: ${problem}` : instructionSets.join(', '),
    ]),
  ]);
}

export function infoCommand(): Command {
  return new Command('info')
    .description('say which back end loaded, and why')
    .addOption(jsonFlag())
    .action((flags: { json?: boolean }) => {
      const machine = info();
      console.log(flags.json ? JSON.stringify({ version, ...machine }) : describe(machine).join('\n'));
    });
}
