/** LAPACK's three QR routines, each at its best: column-major input and all workspace are ready beforehand. */
import { complexGeneral, general, type Contender, type Matrix, type Output } from '../problem.js';
import { bind, byColumn, type Library } from './fortran.js';
import type { Dropped } from './peer.js';

const BLOCK_SIZES = [32, 64, 128];
/** As a length, this asks a routine for the best one. */
const QUERY = -1;
/** A routine this many times slower than the best gets no more rounds. */
const HOPELESS = 2;
/** Up to this height geqr does not split the rows, so a smaller matrix shows how it will do. */
const UNSPLIT_ROWS = 8192;
/** From this m·n² on, a hopeless trial would take seconds. */
const COSTLY = 1e9;
const PILOT_SCALE = 4;
/** One hiccup could double a short trial, so such a trial is the best of a few calls. */
const [SHORT_MILLISECONDS, TRIALS] = [60, 3];

interface Way {
  name: string;
  /** Copies the input and factors it. */
  factor(): Output;
}

/** geqr comes last. */
function ways(library: Library, matrix: Matrix): Way[] {
  const { rows: m, cols: n, imag } = matrix;
  const [prefix, width] = imag ? ['z', 2] : ['d', 1];
  const [geqrf, geqrt, geqr] = ['geqrf', 'geqrt', 'geqr'].map((name) => bind(library, prefix + name));
  const columns = byColumn(matrix);
  const a = columns.slice();
  // Filled, so that no trial pays for fresh pages.
  const array = (length: number): Float64Array => new Float64Array(width * length).fill(0);
  const way = (name: string, call: () => void): Way => ({
    name: `OpenBLAS ${prefix}${name}`,
    factor() {
      a.set(columns);
      call();
      return { data: a, order: 'column', upperOnly: true, interleaved: !!imag };
    },
  });

  const plain = (): Way => {
    const [tau, size] = [array(n), array(1)];
    geqrf(m, n, a, m, tau, size, QUERY);
    const work = array(size[0]);
    return way('geqrf', () => geqrf(m, n, a, m, tau, work, size[0]));
  };
  const blocked = (block: number): Way => {
    const [t, work] = [array(block * n), array(block * n)];
    return way(`geqrt, block ${block}`, () => geqrt(m, n, block, a, m, t, block, work));
  };
  const tallSkinny = (): Way => {
    const [sizeOfT, size] = [array(5), array(1)];
    geqr(m, n, a, m, sizeOfT, QUERY, size, QUERY);
    const [t, work] = [array(sizeOfT[0]), array(size[0])];
    return way('geqr', () => geqr(m, n, a, m, t, sizeOfT[0], work, size[0]));
  };
  const blocks = [...new Set(BLOCK_SIZES.map((block) => Math.min(block, n)))];
  return [plain(), ...blocks.map(blocked), tallSkinny()];
}

/** Each way's time on trial, over the best. */
function slowness(candidates: Way[]): number[] {
  const times = candidates.map(({ factor }) => {
    let best = Infinity;
    for (let trial = 0; trial < TRIALS && (trial === 0 || best < SHORT_MILLISECONDS); trial++) {
      const start = performance.now();
      factor();
      best = Math.min(best, performance.now() - start);
    }
    return best;
  });
  return times.map((time) => time / Math.min(...times));
}

export function qrRoutines(library: Library, matrix: Matrix): (Contender | Dropped)[] {
  const { rows: m, cols: n } = matrix;
  const [rows, cols] = [m, n].map((side) => Math.ceil(side / PILOT_SCALE));
  // The pilot also starts OpenBLAS's threads and buffers, which would count against the first trial.
  const pilot = slowness(ways(library, (matrix.imag ? complexGeneral : general)({ rows, cols }))).at(-1)!;
  const candidates = ways(library, matrix);
  const skipped: Dropped[] = [];
  if (m <= UNSPLIT_ROWS && m * n * n >= COSTLY && pilot > HOPELESS) {
    const reason = `skipped: ${pilot.toFixed(1)} times its best at ${rows}x${cols}`;
    skipped.push({ name: candidates.pop()!.name, reason });
  }
  const tried = slowness(candidates).map((times, k): Contender | Dropped => {
    const { name, factor } = candidates[k];
    if (times > HOPELESS) return { name, reason: `dropped: ${times.toFixed(1)} times its best on trial` };
    const run: Contender['run'] = async () => {
      const output = factor();
      return () => output;
    };
    return { name, warmUps: 0, run };
  });
  return [...tried, ...skipped];
}
