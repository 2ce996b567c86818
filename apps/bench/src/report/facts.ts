import type { Results } from '../results.js';

export function machineLine(machine: Results['machine']): string {
  const { cpu, cores, platform, node, instructionSet, peakGflops } = machine;
  const peak = peakGflops === null ? '' : `, measured FMA peak ${peakGflops.toFixed(1)} GFLOP/s a core`;
  return `${cpu}, ${cores} core${cores === 1 ? '' : 's'}, ${platform}, Node ${node}, ${instructionSet}${peak}`;
}

/** What a reader needs to judge a run and to repeat it, as names and values. */
export function facts({ date, command, machine, packages, peers }: Results): [string, string][] {
  const listed = (about: Record<string, string>): string =>
    Object.entries(about)
      .map(([name, value]) => `${name} ${value}`)
      .join('; ');
  return [
    ['command', command],
    ['date', date],
    ['machine', machineLine(machine)],
    ['Tilewise', `version ${[...new Set(Object.values(packages))].join(', ')}`],
    ...Object.entries(peers).map(([name, about]): [string, string] => [name, listed(about)]),
  ];
}
