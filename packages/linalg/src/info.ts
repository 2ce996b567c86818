import { backends, loadKernels, type Backend, type BackendName } from '@tilewise/kernels';
import { cores } from '@tilewise/runtime';

export interface Info {
  /** What calls use by default, and why. */
  backend: BackendName;
  instructionSet: string;
  reason: string;
  cores: number;
  backends: Backend[];
}

export function info(): Info {
  const { backend, instructionSet } = loadKernels();
  const all = backends();
  const { problem, instructionSets } = all[0];
  const why =
    instructionSet === instructionSets[0]
      ? 'the best that it has for this processor'
      : 'named by TILEWISE_ISA';
  const reason = problem
    ? `no native back end: ${problem}`
    : `the native binary loaded, and ${instructionSet} is ${why}`;
  return { backend, instructionSet, reason, cores, backends: all };
}
