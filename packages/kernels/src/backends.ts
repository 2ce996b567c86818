import { TilewiseError } from '@tilewise/tiles';
import { loadAddon, namedInstructionSet } from './native/addon.js';
import { nativePrimitives, type Addon } from './native/backend.js';
import type { Engine } from './primitives/primitives.js';
import { wasmInstructionSets, wasmPrimitives } from './wasm/backend.js';

export type BackendName = 'native' | 'wasm';

export interface Backend {
  readonly name: BackendName;
  /** Those that work on this machine, the best first. */
  readonly instructionSets: readonly string[];
  /** Why there is none. */
  readonly problem?: string;
}

let addon: Addon = {};
const probed: Partial<Record<BackendName, Backend>> = {};

function probe(name: BackendName): Backend {
  let problem =
    name === 'native' ? 'this processor has neither AVX2 nor AVX-512' : 'this engine has no WebAssembly SIMD';
  try {
    const instructionSets = name === 'native' ? Object.keys((addon = loadAddon())) : wasmInstructionSets();
    if (instructionSets.length > 0) return { name, instructionSets };
  } catch (error) {
    problem = (error as Error).message;
  }
  return { name, instructionSets: [], problem };
}

const backend = (name: BackendName): Backend => (probed[name] ??= probe(name));

/** What each back end can do on this machine, the preferred one first. */
export function backends(): Backend[] {
  return [backend('native'), backend('wasm')];
}

export interface BackendChoice {
  /** Native where it loads, unless given. */
  backend?: BackendName;
  /** The best that the back end has, unless given here or, for native code, in `TILEWISE_ISA`. */
  instructionSet?: string;
}

export function choose(choice: BackendChoice): Required<BackendChoice> {
  const name = choice.backend ?? (backend('native').problem ? 'wasm' : 'native');
  if (name !== 'native' && name !== 'wasm') {
    throw new TilewiseError('OPTION', `backend must be "native" or "wasm", not "${String(name)}".`);
  }
  const { instructionSets, problem } = backend(name);
  if (problem) throw new TilewiseError('OPTION', `The ${name} back end is not available: ${problem}.`);
  const instructionSet =
    choice.instructionSet || (name === 'native' && namedInstructionSet()) || instructionSets[0];
  if (!instructionSets.includes(instructionSet)) {
    const origin = choice.instructionSet ? 'instructionSet' : 'TILEWISE_ISA';
    const message = `${origin} must be ${instructionSets.join(' or ')} on this machine, not "${instructionSet}".`;
    throw new TilewiseError('OPTION', message);
  }
  return { backend: name, instructionSet };
}

export function createPrimitives({ backend, instructionSet }: Required<BackendChoice>): Engine {
  return backend === 'native' ? nativePrimitives(addon[instructionSet]) : wasmPrimitives(instructionSet);
}
