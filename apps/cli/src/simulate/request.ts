/** The flags of `simulate`, and the combinations that mean nothing. No flag is ever ignored. */
import type { InverseOptions } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';

/** The size at which `measureKernels` times kernels unless told otherwise. */
export const DEFAULT_TILE = 288;

export interface Tiles {
  rows: number;
  cols: number;
}

export interface SimulateFlags extends Pick<
  InverseOptions,
  'variant' | 'loops' | 'sums' | 'order' | 'barriers'
> {
  tiles?: Tiles;
  processors?: number;
  schedule?: 'list' | 'asap' | 'alap' | 'sync1' | 'sync2';
  policy?: 'max' | 'min' | 'random';
  seed?: number;
  weights?: 'flops' | 'unit' | 'measured';
  tile?: number;
  backend?: 'native' | 'wasm';
  tree?: string;
  kernels?: 'tt' | 'ts';
  domain?: number;
  placement?: 'in-place' | 'out-of-place';
  pipeline: boolean;
  levels?: number;
  layout?: 'shared' | 'private' | 'low-memory';
  grid?: [number, number];
  latency?: number;
  bandwidth?: number;
  gflops?: number;
  optimal?: boolean;
  timeLimit?: number;
  solver?: 'search' | 'highs';
  html?: string;
  dot?: string;
  lp?: string;
  json?: boolean;
}

export type FlagName = keyof SimulateFlags;

export function refuse(message: string): never {
  throw new TilewiseError('OPTION', message);
}

/** Refuses the first of `names` that was given. */
export function forbid(flags: SimulateFlags, names: FlagName[], reason: string): void {
  const name = names.find((each) => (each === 'pipeline' ? !flags.pipeline : flags[each] !== undefined));
  if (name === undefined) return;
  const spelled = name === 'pipeline' ? 'no-pipeline' : name.replace(/[A-Z]/, (c) => `-${c.toLowerCase()}`);
  refuse(`--${spelled} ${reason}.`);
}

/** Whether the user left the choice of QR's tree open. */
export function anyTree({ tree }: SimulateFlags): boolean {
  return tree === undefined || tree === 'all' || tree === 'auto';
}

/** The search over all trees and the integer program share one model. */
function checkAllTrees(flags: SimulateFlags): void {
  const { weights = 'flops', kernels, domain = 1 } = flags;
  const integerProgram = flags.lp !== undefined || flags.solver === 'highs';
  if (integerProgram && !anyTree(flags)) {
    refuse('The integer program of --lp and --solver highs chooses its own tree. Leave out --tree.');
  }
  if (weights === 'flops' && kernels !== 'ts' && domain === 1) return;
  if (integerProgram) refuse('The integer program is for TT kernels and flop weights, without --domain.');
  if (flags.optimal && anyTree(flags)) {
    refuse(
      'The search over all trees is for TT kernels and flop weights, without --domain. Name one tree with --tree.',
    );
  }
}

export function checkFlags(what: string, flags: SimulateFlags): void {
  const { schedule, processors } = flags;
  if (!flags.grid) forbid(flags, ['latency', 'bandwidth', 'gflops'], 'needs --grid');
  if (flags.weights !== 'measured') {
    if (!flags.grid)
      forbid(flags, ['tile'], 'needs --weights measured or --grid. The number of tiles is --tiles');
    forbid(flags, ['backend'], 'needs --weights measured');
  }
  if (schedule === 'asap' || schedule === 'alap') {
    forbid(flags, ['processors', 'policy'], `does not go with ${schedule}, which has unlimited processors`);
  }
  if (processors === undefined) {
    if (schedule === 'list') refuse('--schedule list needs --processors.');
    forbid(flags, ['policy'], 'needs --processors');
  }
  if (flags.policy !== 'random') forbid(flags, ['seed'], 'needs --policy random');
  if (!flags.optimal) forbid(flags, ['timeLimit', 'solver'], 'needs --optimal');
  if (schedule?.startsWith('sync') && what !== 'cholesky')
    refuse(`--schedule ${schedule} is only for cholesky.`);
  if (schedule?.startsWith('sync'))
    forbid(flags, ['order', 'barriers'], `does not go with --schedule ${schedule}, which sets both`);
  if (what === 'qr') checkAllTrees(flags);
  else if (flags.solver === 'highs') refuse('--solver highs is only for qr.');
}
