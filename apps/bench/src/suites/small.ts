import { choleskySync, inverseSync, multiplySync, qrSync, solveSync } from '@tilewise/linalg';
import type { Flags } from '../flags.js';
import { JOBS, type Job } from '../jobs.js';
import { measure } from '../measure.js';
import { peersBeside } from '../peers/index.js';
import { routine, type Routine, type SmallJob } from '../peers/peer.js';
import { probeSolve } from '../probes.js';
import { general, positiveDefinite, type Contender, type Output, type Problem } from '../problem.js';
import type { Section } from '../section.js';

const ORDERS = [8, 16, 32, 64, 128];
/** Beyond this, one call of the slowest peer takes minutes. */
const LARGEST = 256;
const REPETITIONS = 7;
const BATCH_MILLISECONDS = 8;
/** At a job's first size, V8 has yet to compile it. */
const WARM_UP_MILLISECONDS = { first: 200, later: 40 };

const itself = (output: Output): Output => output;

const CALLS: Record<SmallJob, Pick<Job, 'input' | 'probe'> & { ours(problem: Problem): Routine }> = {
  multiply: { ...JOBS.multiply, ours: ({ a, b }) => routine('Tilewise', () => multiplySync(a, b!), itself) },
  cholesky: {
    ...JOBS.cholesky,
    ours: ({ a }) =>
      routine(
        'Tilewise',
        () => choleskySync(a),
        (factor) => factor.lowerSync(),
      ),
  },
  qr: {
    ...JOBS.qr,
    ours: ({ a }) =>
      routine(
        'Tilewise',
        () => qrSync(a),
        (factor) => factor.rSync(),
      ),
  },
  solve: {
    input: (shape) => ({ a: positiveDefinite(shape), b: general({ rows: shape.rows, cols: 1 }) }),
    probe: ({ a, b }, output) => probeSolve(a, b!, output),
    ours: ({ a, b }) =>
      routine(
        'Tilewise',
        () => solveSync(a, b!.data),
        (data) => ({ data }),
      ),
  },
  inverse: { ...JOBS.inverse, ours: ({ a }) => routine('Tilewise', () => inverseSync(a), itself) },
};

/** How many calls fit in the time. At least one is made. */
function callsIn(milliseconds: number, { call, release }: Routine): number {
  let calls = 0;
  for (const end = performance.now() + milliseconds; calls === 0 || performance.now() < end; calls++) {
    const result = call();
    release?.(result);
  }
  return calls;
}

/** Warms a routine up, and makes a contender of as many calls as fill a batch. */
function inBatches(way: Routine, warmUp: number): Contender & { calls: number } {
  const { name, call, read, release } = way;
  const calls = callsIn(warmUp, way) === 1 ? 1 : callsIn(BATCH_MILLISECONDS, way);
  const run: Contender['run'] = async () => {
    let result = call();
    for (let k = 1; k < calls; k++) {
      release?.(result);
      result = call();
    }
    return () => ({ ...read(result), release: () => release?.(result) });
  };
  return { name, calls, warmUps: 0, run };
}

const SECTION: Omit<Section, 'rows'> = {
  title: 'Small calls',
  method:
    'The …Sync calls with no options, in batches that alternate with the peers’; the last result of each batch is checked. ' +
    'Each peer starts from its own matrix type, built beforehand, and is shown with its best routine for the job. ' +
    'Cholesky, solve (one right-hand side) and inverse get a positive definite matrix. ' +
    'mathjs has no Cholesky, and its QR always forms Q. The ratio is our speed over the fastest peer’s.',
  columns: [
    { key: 'job', title: 'job' },
    { key: 'n', title: 'n', decimals: 0 },
    ...['Tilewise', 'numpy-ts', 'ml-matrix', 'mathjs'].map((key) => ({
      key,
      title: `${key} µs`,
      decimals: 1,
    })),
    { key: 'peer', title: 'fastest peer' },
    { key: 'spread', title: 'spread %', decimals: 0 },
    { key: 'peerSpread', title: 'peer spread %', decimals: 0 },
    { key: 'ratio', title: 'ratio', decimals: 2 },
  ],
  charts: [{ kind: 'line', x: 'n', y: 'ratio', series: 'job', logX: true, logY: true, rule: 1 }],
};

/** Times the calls that are over in microseconds, beside the JavaScript libraries. */
export async function small(flags: Flags): Promise<Section[]> {
  const peers = await peersBeside('small', flags.peers);
  const orders =
    flags.sizes?.filter(({ rows, cols }) => rows === cols && rows <= LARGEST).map(({ rows }) => rows) ??
    ORDERS;
  if (orders.length === 0) {
    console.error(`small: skipped, since it takes square sizes up to ${LARGEST}.`);
    return [];
  }
  const rows: Section['rows'] = [];
  for (const job of Object.keys(CALLS) as SmallJob[]) {
    console.error(`small: ${job}`);
    const { input, probe, ours } = CALLS[job];
    for (const n of orders) {
      const problem = input({ rows: n, cols: n });
      const batches = [ours(problem), ...peers.flatMap((peer) => peer.small?.[job]?.(problem) ?? [])].map(
        (way) => inBatches(way, WARM_UP_MILLISECONDS[n === orders[0] ? 'first' : 'later']),
      );
      const repetitions = flags.repetitions ?? REPETITIONS;
      const timings = await measure(batches, (output) => probe(problem, output), repetitions, {
        waitForIdle: false,
      });
      const [own, ...rivals] = timings.map((timing, k) => ({
        ...timing,
        each: (timing.median / batches[k].calls) * 1e6,
      }));
      const best = rivals.sort((x, y) => x.each - y.each).at(0);
      const timeOf = (library: string): number | null =>
        rivals.find(({ contender }) => contender.startsWith(library))?.each ?? null;
      rows.push({
        job,
        n,
        Tilewise: own.each,
        'numpy-ts': timeOf('numpy-ts'),
        'ml-matrix': timeOf('ml-matrix'),
        mathjs: timeOf('mathjs'),
        peer: best?.contender ?? null,
        spread: own.spread * 100,
        peerSpread: best ? best.spread * 100 : null,
        ratio: best ? best.each / own.each : null,
      });
    }
  }
  return [{ ...SECTION, rows }];
}
