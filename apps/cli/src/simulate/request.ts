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
  speeds?: number[];
  beside?: string;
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

function checkSpeeds(speeds: number[], flags: SimulateFlags): void {
  forbid(flags, ['optimal', 'lp', 'grid'], 'is for processors of one speed, so it does not go with --speeds');
  const { processors = speeds.length } = flags;
  if (processors !== speeds.length) {
    refuse(
      `--speeds names ${speeds.length} processors, but --processors is ${processors}. Give --speeds alone.`,
    );
  }
}

function checkBeside(what: string, flags: SimulateFlags): void {
  forbid(
    flags,
    ['weights', 'tile', 'backend'],
    'does not go with --beside, which takes the times from the trace',
  );
  forbid(flags, ['grid', 'optimal', 'lp', 'dot'], 'does not go with --beside');
  if (flags.tree === 'all' || flags.tree === 'auto')
    refuse('--beside needs the tree of the run. Name it with --tree.');
  if (what === 'eigh' || what === 'svd') {
    refuse(
      `--beside does not go with ${what}: a real run lays out its panels otherwise, so it has another graph.`,
    );
  }
}

export function checkFlags(what: string, flags: SimulateFlags): void {
  const { schedule, speeds, beside } = flags;
  if (speeds) checkSpeeds(speeds, flags);
  if (beside !== undefined) checkBeside(what, flags);
  if (!flags.grid) forbid(flags, ['latency', 'bandwidth', 'gflops'], 'needs --grid');
  if (flags.weights !== 'measured') {
    if (!flags.grid)
      forbid(flags, ['tile'], 'needs --weights measured or --grid. The number of tiles is --tiles');
    forbid(flags, ['backend'], 'needs --weights measured');
  }
  if (schedule === 'asap' || schedule === 'alap') {
    forbid(
      flags,
      ['processors', 'speeds', 'beside', 'policy'],
      `does not go with ${schedule}, which has unlimited processors`,
    );
  }
  if ((flags.processors ?? speeds ?? beside) === undefined) {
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
