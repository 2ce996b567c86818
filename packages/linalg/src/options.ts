import {
  checkTree,
  type CholeskyOptions as Listing,
  type InverseOptions as GraphOptions,
  type Tree,
} from '@tilewise/dag';
import type { BackendName } from '@tilewise/kernels';
import { maxThreads, type Cluster, type Progress, type Trace } from '@tilewise/runtime';
import type { Layout } from '@tilewise/strassen';
import { show, TilewiseError } from '@tilewise/tiles';
import type { MatrixSink } from './input/blockwise.js';
import type { Matrix } from './input/matrix.js';

/** What a call did. */
export interface Report {
  /** `'cholesky'`, `'lu'`, `'qr'`, `'triangular'`, `'eigh'`, `'svd'`, `'classical'` or `'strassen'`. */
  method: string;
  backend: BackendName;
  instructionSet: string;
  threads: number;
  /** The width of a tile, and its height. */
  tile: number;
  tileRows: number;
  /** The elimination tree of a QR, in words. */
  tree?: string;
  /** For a Strassen-Winograd product: its depth, and the bytes of its temporaries. */
  strassen?: { levels: number; workspace: number };
  /** What the ranks of a cluster sent each other for the call's graphs. */
  traffic?: { messages: number; bytes: number };
  tasks: number;
  /** The textbook count of real operations. */
  flops: number;
  seconds: number;
  warnings: string[];
  /** The choices that were made, in words. */
  explanation: string[];
  trace?: Trace;
}

export interface Options {
  /** By default every core, or the calling thread alone for a small job. `...Sync` calls ignore it. */
  threads?: number;
  /** The side of a tile. With the same tile, tree and back end, results have the same bits on any threads. */
  tile?: number;
  backend?: BackendName;
  signal?: AbortSignal;
  /** `done` and `total` count tasks. `total` grows if the call needs a further graph. */
  onProgress?: (progress: Progress) => void;
  /** Gets each warning. With neither this nor `onReport`, warnings go to the console. */
  onWarning?: (message: string) => void;
  onReport?: (report: Report) => void;
  /** Spreads the call over the ranks of @tilewise/mpi. Every rank makes the same call. */
  cluster?: Cluster;
  /** Gets the entries of an inverse, a product, L, U, Q or R block by block. The result then has only its shape. */
  into?: MatrixSink;
  /** Puts a Chrome trace in the report. */
  trace?: boolean;
  /** Which ready task a free thread takes: that with the longest path to the end, the shortest, or any. */
  policy?: 'max' | 'min' | 'random';
  /** For the policy `'random'`. 0 unless given. */
  seed?: number;
}

export interface CholeskyOptions extends Options, Pick<Listing, 'order' | 'barriers'> {
  /** Reads only this triangle of A, and takes the other to mirror it. */
  triangle?: 'lower' | 'upper';
}

export interface QrOptions extends Options {
  /** The order in which tiles are zeroed: a name, or an elimination list. */
  tree?: Tree | 'auto';
  /** With a named tree, `'tt'` unless given. */
  kernels?: 'tt' | 'ts';
  /** Groups this many tile rows, reduces each group in order, and uses the tree between groups. */
  domain?: number;
  /** The height of the tiles below those that hold R. At least `tile`. */
  tileRows?: number;
  /** How many reflectors the QR kernels apply at a time. By default it follows the tile. */
  innerBlock?: number;
}

export interface FormOptions extends Options {
  /** All m columns of Q. */
  full?: boolean;
}

export interface ApplyOptions extends Options {
  /** Uses the conjugate transpose of the matrix. */
  adjoint?: boolean;
}

export interface TriangularOptions extends ApplyOptions {
  /** The one to read: the lower unless given. */
  triangle?: 'lower' | 'upper';
}

export interface SolveOptions extends CholeskyOptions, QrOptions {
  /** By default Cholesky where it applies, and otherwise LU, or QR if one of its options is given. */
  method?: 'auto' | 'cholesky' | 'lu' | 'qr';
  /** Iterative refinement with double-double residuals. */
  refine?: boolean;
}

export interface LeastSquaresOptions extends QrOptions, Pick<SolveOptions, 'refine'> {
  /** A unit column this close to the span of others adds no rank. By default max(m, n, 8)·2⁻⁵². */
  rankTolerance?: number;
  standardErrors?: boolean;
  /** Asks for the covariance matrix of the coefficients, for one right-hand side. */
  covariance?: boolean;
  /** How much each row's squared residual counts. A row of weight 0 is left out. */
  weights?: ArrayLike<number>;
  /** Adds this times ‖X‖² to what is minimised. A list has a number for each column of A. */
  ridge?: number | ArrayLike<number>;
}

export interface SpectralOptions extends QrOptions {
  /** Gives only so many of the largest values, and their vectors. */
  largest?: number;
}

export interface EigenOptions extends SpectralOptions, CholeskyOptions {}

export interface PseudoinverseOptions extends SpectralOptions {
  /** A singular value no more than this times the largest counts as zero. By default max(m, n, 8)·2⁻⁵². */
  rankTolerance?: number;
}

export interface InverseOptions
  extends CholeskyOptions, QrOptions, Omit<GraphOptions, 'loops'>, Pick<SolveOptions, 'method'> {
  /** Up or down for each step's loop of GEMMs, or `'auto'` to order each tile's updates by when they are ready. */
  loops?: GraphOptions['loops'] | 'auto';
  /** Adds up a tile's updates one after another, or by a binary tree in spare tiles. */
  sums?: 'chain' | 'tree';
  /** Out of place, spare tiles shorten the critical path. The input is unchanged either way. */
  placement?: 'in-place' | 'out-of-place';
  /** The most bytes of spare tiles. By default, half as much as the matrix. */
  maxWorkspace?: number;
}

export interface AddOptions<Out = Matrix | Float64Array> extends Options {
  alpha?: number;
  beta?: number;
  /** An earlier result of the right shape, or a Float64Array, to overwrite and return. */
  out?: Out;
}

export interface MultiplyOptions extends Options, Pick<AddOptions, 'out'> {
  /** Uses the conjugate transpose of A, or of B. */
  adjointA?: boolean;
  adjointB?: boolean;
  /** Levels of Strassen-Winograd recursion. It is faster on large matrices, but accurate only normwise. */
  strassen?: number | 'auto';
  /** Where its temporaries live. By default, the fastest layout that `maxWorkspace` allows. */
  layout?: Layout;
  /** The most bytes of temporaries. By default, as many as the largest of the three matrices has. */
  maxWorkspace?: number;
}

export const MAX_TILE = 4096;

type Rule = [expected: string, holds: (value: unknown) => boolean];

const whole = (least: number, most: number): Rule => [
  `a whole number from ${least} to ${most}`,
  (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
];
const oneOf = (...choices: unknown[]): Rule => [
  choices.map(show).join(' or '),
  (value) => choices.includes(value),
];
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
const flag = oneOf(true, false);
const finite: Rule = ['a finite number', Number.isFinite];
const callback: Rule = ['a function', (value) => typeof value === 'function'];

/** A bad name throws the error that lists the good ones. A list is checked once the shape is known. */
function isTree(value: unknown): boolean {
  if (typeof value !== 'string') return isObject(value);
  if (value !== 'auto') checkTree(value);
  return true;
}

const RULES = new Map<string, Rule>(
  Object.entries({
    threads: whole(1, maxThreads),
    tile: whole(1, MAX_TILE),
    backend: oneOf('native', 'wasm'),
    signal: [
      'an AbortSignal',
      (value) => typeof (value as AbortSignal | null)?.throwIfAborted === 'function',
    ],
    onProgress: callback,
    onWarning: callback,
    onReport: callback,
    trace: flag,
    cluster: [
      'what connect() from @tilewise/mpi gives',
      (value) => typeof (value as Cluster | null)?.agree === 'function',
    ],
    into: [
      'an object with open and write',
      (value) => typeof (value as MatrixSink | null)?.write === 'function' && 'open' in (value as object),
    ],
    triangle: oneOf('lower', 'upper'),
    placement: oneOf('in-place', 'out-of-place'),
    variant: oneOf(1, 2, 3),
    loops: [
      '"auto" or three letters, each U or D',
      (value) => typeof value === 'string' && /^(auto|[UD]{3})$/.test(value),
    ],
    sums: oneOf('chain', 'tree'),
    order: oneOf('bordered', 'left-looking', 'right-looking'),
    barriers: oneOf('none', 'fork-join', 'sync1', 'sync2'),
    policy: oneOf('max', 'min', 'random'),
    seed: whole(0, 2 ** 32 - 1),
    pipelined: flag,
    tree: ['a name or an elimination list', isTree],
    kernels: oneOf('tt', 'ts'),
    domain: whole(1, 2 ** 29),
    tileRows: whole(1, 16 * MAX_TILE),
    innerBlock: whole(1, MAX_TILE),
    full: flag,
    adjoint: flag,
    adjointA: flag,
    adjointB: flag,
    alpha: finite,
    beta: finite,
    out: ['an earlier result or a Float64Array', isObject],
    method: oneOf('auto', 'cholesky', 'lu', 'qr'),
    refine: flag,
    rankTolerance: [
      'a number from 0 up to 1',
      (value) => typeof value === 'number' && value >= 0 && value < 1,
    ],
    standardErrors: flag,
    covariance: flag,
    weights: ['a list with a number for each row', isObject],
    ridge: [
      'a number of 0 or more, or a list of them',
      (value) => isObject(value) || (Number.isFinite(value) && (value as number) >= 0),
    ],
    largest: whole(1, 2 ** 29),
    strassen: [
      '"auto" or a whole number from 0 to 30',
      (value) => value === 'auto' || whole(0, 30)[1](value),
    ],
    layout: oneOf('shared', 'private', 'low-memory'),
    maxWorkspace: ['a number of bytes', (value) => typeof value === 'number' && value >= 0],
  } satisfies Record<string, Rule>),
);

/** Every call accepts every option, so that one object can serve several. A misspelt name is an error. */
export function checkOptions(options: unknown): void {
  if (options === NO_OPTIONS) return;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new TilewiseError('OPTION', `The options must be an object, not ${show(options)}.`);
  }
  for (const name in options) {
    const value = (options as Record<string, unknown>)[name];
    if (value === undefined) continue;
    const rule = RULES.get(name);
    if (!rule)
      throw new TilewiseError(
        'OPTION',
        `There is no option "${name}". There are: ${[...RULES.keys()].join(', ')}.`,
      );
    if (!rule[1](value)) throw new TilewiseError('OPTION', `${name} must be ${rule[0]}, not ${show(value)}.`);
  }
}

export const NO_OPTIONS: Options = Object.freeze({});

/** The options that a factor passes on to its methods. */
export function inheritance({ threads, backend, onWarning, cluster }: Options): Options {
  return (threads ?? backend ?? onWarning ?? cluster) ? { threads, backend, onWarning, cluster } : NO_OPTIONS;
}

/** The options of a factor's method. Anything but an object is passed on, for the call to refuse. */
export function inherit<T extends Options>(defaults: Options, options: T | undefined): T {
  if (options === undefined) return defaults as T;
  if (typeof options !== 'object' || options === null || Array.isArray(options)) return options;
  if (defaults === NO_OPTIONS && !options.cluster) return options;
  const { threads = defaults.threads, backend = defaults.backend, onWarning = defaults.onWarning } = options;
  // A factor's tiles stay on the ranks that made them.
  return { ...options, threads, backend, onWarning, cluster: defaults.cluster };
}
