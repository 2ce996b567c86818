import type { Kernels } from '@tilewise/kernels';
import type { Options } from '../options.js';
import type { Machine } from './plan.js';
import { speedsOf } from './profile.js';
import { builtInSpeeds } from './speeds.js';

export function machineOf(
  { backend, instructionSet }: Kernels,
  { threads, cluster }: Options,
  blocking: boolean,
  listener: { warn(message: string): void },
): Machine {
  if (!cluster)
    return {
      speeds: speedsOf(instructionSet, listener),
      backend,
      instructionSet,
      blocking,
      threads,
      grid: undefined,
    };
  // Ranks must arrive at one plan, whatever their processors and profiles.
  const speeds = builtInSpeeds('avx512');
  return {
    speeds,
    backend: 'native',
    instructionSet: 'any',
    blocking,
    threads: threads ?? cluster.threads,
    grid: cluster.grid,
  };
}
