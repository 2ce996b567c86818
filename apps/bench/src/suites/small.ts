import { ourRoutine } from '../calls/call.js';
import { CALLS } from '../calls/index.js';
import type { Flags } from '../flags.js';
import { RATIO_LIMIT } from '../measure.js';
import { peersBeside } from '../peers/index.js';
import { raceInBatches, withoutFailingPeers } from '../race.js';
import type { Section } from '../section.js';
import { kalman } from './kalman.js';

const JOBS = ['multiply', 'cholesky', 'qr', 'solve', 'inverse'];
const ORDERS = [8, 16, 32, 64, 128];
/** Beyond this, one call of the slowest peer takes minutes. */
const LARGEST = 256;
const REPETITIONS = 7;
const BATCH_SECONDS = 0.008;
/** At a job's first size, V8 has yet to compile it. */
const WARM_UP_SECONDS = { first: 0.2, later: 0.04 };

const SECTION: Omit<Section, 'rows'> = {
  title: 'Small calls',
  method:
    'The …Sync calls with no options, in batches that alternate with the peers’; the last result of each batch is checked. ' +
    'Each peer starts from its own matrix type, built beforehand, and is shown with its best routine for the job. ' +
    'Each side returns its result, such as L or R. ' +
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
  const orders =
    flags.sizes?.filter(({ rows, cols }) => rows === cols && rows <= LARGEST).map(({ rows }) => rows) ??
    ORDERS;
  if (orders.length === 0) {
    console.error(`small: skipped, since it takes square sizes up to ${LARGEST}.`);
    return [];
  }
  const rows: Section['rows'] = [];
  for (const job of JOBS) {
    console.error(`small: ${job}`);
    const call = CALLS[job];
    for (const n of orders) {
      const problem = call.input(call.shapes.fit({ rows: n, cols: n })!, false);
      const [laps] = await withoutFailingPeers(
        await peersBeside('small', flags.peers),
        `${job} ${n}`,
        (peers) =>
          raceInBatches(
            [
              {
                routines: [
                  ourRoutine(call, problem, 'sync'),
                  ...peers.flatMap((peer) => [...peer.routines(call, problem, 1)]),
                ],
                limit: RATIO_LIMIT,
                warmUpSeconds: WARM_UP_SECONDS[n === orders[0] ? 'first' : 'later'],
              },
            ],
            (output) => call.check(problem, output),
            { rounds: flags.repetitions ?? REPETITIONS, batchSeconds: BATCH_SECONDS, threaded: false },
          ),
      );
      const [own, ...rivals] = laps.map((lap) => ({ ...lap, each: lap.median * 1e6 }));
      const best = rivals.sort((x, y) => x.each - y.each).at(0);
      const timeOf = (library: string): number | null =>
        rivals.find(({ name }) => name.startsWith(library))?.each ?? null;
      rows.push({
        job,
        n,
        Tilewise: own.each,
        'numpy-ts': timeOf('numpy-ts'),
        'ml-matrix': timeOf('ml-matrix'),
        mathjs: timeOf('mathjs'),
        peer: best?.name ?? null,
        spread: own.spread * 100,
        peerSpread: best ? best.spread * 100 : null,
        ratio: best ? best.each / own.each : null,
      });
    }
  }
  const filter = (flags.peers?.includes('ml-matrix') ?? true) ? [await kalman(flags)] : [];
  return [{ ...SECTION, rows }, ...filter];
}
