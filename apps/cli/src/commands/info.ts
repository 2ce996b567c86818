import { info, type Info } from '@tilewise/linalg';
import { Command } from 'commander';
import { version } from '../../package.json';
import { jsonFlag } from '../flags.js';
import { formatFacts, printable } from '../format.js';

function describeProfile({ profile: { path, used, problem }, instructionSet }: Info): string {
  if (path === undefined) return 'none: set TILEWISE_PROFILE to a file to use one';
  if (problem) return `ignored: ${path}: ${printable(problem)}`;
  return used ? `in use: ${path}` : `none for ${instructionSet} in ${path}; tilewise tune makes one`;
}

function describe(machine: Info): string[] {
  return formatFacts([
    ['tilewise', `${version} on Node ${process.versions.node}, ${process.platform} ${process.arch}`],
    ['cores', String(machine.cores)],
    ['back end', `${machine.backend} (${machine.instructionSet})`],
    ['why', machine.reason],
    ...machine.backends.map(({ name, instructionSets, problem }): [string, string] => [
      name,
      problem ? `not available: ${problem}` : instructionSets.join(', '),
    ]),
    ['profile', describeProfile(machine)],
  ]);
}

export function infoCommand(): Command {
  return new Command('info')
    .description('say which back end loaded and why, and whether a profile is in use')
    .addOption(jsonFlag())
    .action((flags: { json?: boolean }) => {
      const machine = info();
      console.log(flags.json ? JSON.stringify({ version, ...machine }) : describe(machine).join('\n'));
    });
}
