import { backends, loadKernels, type Backend, type BackendName } from '@tilewise/kernels';
import { cores } from '@tilewise/runtime';
import { savedProfile } from './plan/profile.js';

export interface Info {
  /** What calls use by default, and why. */
  backend: BackendName;
  instructionSet: string;
  reason: string;
  cores: number;
  backends: Backend[];
  /** Where the tuning profile is looked for, whether plans use it, and why not if it is broken. */
  profile: { path?: string; used: boolean; problem?: string };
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
  const saved = savedProfile();
  const profile = { path: saved.path, used: !!saved.profile?.speeds[instructionSet], problem: saved.problem };
  return { backend, instructionSet, reason, cores, backends: all, profile };
}
