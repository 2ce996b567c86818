// Kernel times from the traces of real calls, so that they include cache misses and busy neighbours.
import { allocate, TilewiseError, type DenseMatrix } from '@tilewise/tiles';
import { clock } from '../host.js';
import { multiply } from '../product/multiply.js';
import { checkOptions, type Options, type Report } from '../options.js';
import { qr } from '../qr/factor.js';
import { inverse } from '../systems/solve.js';

export interface KernelTimes {
  tile: number;
  /** The time of one task on square real tiles, by kernel. */
  seconds: Record<string, number>;
}

const TILES_A_SIDE = 5;
const LARGEST_TILE = 1024;
/** Rounds go on until there are this many and they have taken this long. */
const [ROUNDS, MILLISECONDS] = [5, 1200];

function dominant(n: number): DenseMatrix {
  const a = { rows: n, cols: n, data: allocate(n * n, `A ${n} x ${n} matrix`) };
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++)
      a.data[i * n + j] = i === j ? n : (((i + 1) * (j + 1) * 40503) % 65521) / 65521 - 0.5;
  }
  return a;
}

/** Times each kernel on this machine. The result serves the simulator as weights. */
export async function measureKernels(
  options: Pick<Options, 'tile' | 'backend' | 'threads' | 'signal'> = {},
): Promise<KernelTimes> {
  checkOptions(options);
  const { tile = 288, backend, threads, signal } = options;
  if (tile > LARGEST_TILE)
    throw new TilewiseError('OPTION', `Kernels are measured on tiles up to ${LARGEST_TILE}, not ${tile}.`);
  const a = dominant(TILES_A_SIDE * tile);
  const even = dominant(4 * tile);
  const samples = new Map<string, number[]>();
  const onReport = ({ trace }: Report): void => {
    const round = new Map<string, number[]>();
    for (const { cat, dur } of trace?.traceEvents ?? []) round.set(cat, [...(round.get(cat) ?? []), dur]);
    for (const [kernel, times] of round) {
      samples.set(kernel, [
        ...(samples.get(kernel) ?? []),
        times.reduce((sum, time) => sum + time) / times.length / 1e6,
      ]);
    }
  };
  const started = clock.now();
  for (let round = 0; round < ROUNDS || clock.now() - started < MILLISECONDS; round++) {
    const common = { tile, backend, threads, signal, trace: true, onReport };
    await inverse(a, common);
    await multiply(even, even, { ...common, strassen: 1 });
    await qr(a, { ...common, tree: 'binary', domain: 2 });
  }
  const median = (times: number[]): number => times.sort((x, y) => x - y)[(times.length - 1) >> 1];
  // Compiling and fresh memory slow the first rounds as they would no long call.
  const typical = (times: number[]): number => median(times.slice(Math.ceil(times.length / 3)));
  return {
    tile,
    seconds: Object.fromEntries([...samples].map(([kernel, times]) => [kernel, typical(times)])),
  };
}
