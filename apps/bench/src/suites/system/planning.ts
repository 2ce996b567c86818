import { measureKernels, type QrOptions, type Report } from '@tilewise/linalg';
import { listSchedule } from '@tilewise/simulator';
import type { Flags } from '../../flags.js';
import type { Shape } from '../../problem.js';
import type { Section } from '../../section.js';
import { inputFor, label, square, timeCall, type CallName, type Run } from './calls.js';
import { modelOf, traceSeconds } from './model.js';
import { SAMPLE_MICROSECONDS, secondsUnder } from './profiler.js';
import { alternate, median, timing, TIMING_COLUMNS } from './rounds.js';

const SHAPES = [square(1000), square(4000), { rows: 8000, cols: 1000 }];
const MODEL_TILE = 288;
const CHOLESKY_TILES = [96, 120, 144, 168, 216, 264, 336, 408, 504, 576, 672];
const [QR_TILES, QR_HEIGHTS, QR_DOMAINS] = [
  [144, 264, 336, 504],
  [504, 1008, 2016],
  [1, 2],
];
const PLANNERS = ['planCholesky', 'planQr'];

type Row = Section['rows'][number];

interface Case {
  name: CallName;
  shape: Shape;
  options: QrOptions;
  repetitions: number;
}

const title = ({ name, shape }: Pick<Case, 'name' | 'shape'>): string => `${name} ${label(shape)}`;

const describe = ({ tile, tileRows, tree }: Report): string =>
  tree ? `${tileRows}x${tile}, ${tree}` : `${tile}`;

async function prediction({ name, shape: near, options, repetitions }: Case): Promise<Row> {
  const whole = (side: number): number => MODEL_TILE * Math.ceil(side / MODEL_TILE);
  const shape = { rows: whole(near.rows), cols: whole(near.cols) };
  const { graph, options: plan } = modelOf(name, shape, MODEL_TILE);
  const a = inputFor(name, shape);
  const traced = async (): Promise<{ seconds: number; threads: number }> => {
    const { trace, threads, tasks } = (await timeCall(name, a, { ...options, ...plan, trace: true })).report;
    if (tasks !== graph.tasks)
      throw new Error(`${name} ran ${tasks} tasks, and its model has ${graph.tasks}.`);
    return { seconds: traceSeconds(trace!.traceEvents).span, threads };
  };
  const runs = [];
  const predictions = [];
  for (let turn = 0; turn < repetitions; turn++) {
    const { seconds: weights } = await measureKernels({ ...options, tile: MODEL_TILE });
    runs.push(...(await alternate([traced], 1))[0]);
    predictions.push(1000 * listSchedule(graph, { processors: runs[0].threads, weights }).makespan);
  }
  const [{ threads }, real, predicted] = [runs[0], timing(runs), median(predictions)];
  return { job: title({ name, shape }), threads, ...real, predicted, error: 100 * (predicted / real.ms - 1) };
}

function candidates({ name, shape: { rows, cols } }: Case, tiles?: number[]): QrOptions[] {
  if (name !== 'qr')
    return (tiles ?? CHOLESKY_TILES.filter((tile) => 24 * tile > Math.min(rows, 8000))).map((tile) => ({
      tile,
    }));
  return (tiles ?? QR_TILES).flatMap((tile) =>
    QR_HEIGHTS.flatMap((height) => {
      const tileRows = Math.max(tile, height);
      const squares = Math.ceil(Math.min(rows, cols) / tile);
      const down = squares + Math.ceil(Math.max(0, rows - squares * tile) / tileRows);
      return QR_DOMAINS.map((count) => ({ tile, tileRows, domain: Math.ceil(down / count) }));
    }),
  );
}

async function sweep(each: Case, tiles?: number[]): Promise<Row & { ms: number }> {
  const a = inputFor(each.name, each.shape);
  const action = (plan: QrOptions) => (): Promise<Run> =>
    timeCall(each.name, a, { ...each.options, ...plan });
  const plans = candidates(each, tiles);
  const swept = (await alternate(plans.map(action), 2)).map((runs) => timing(runs).ms);
  const winner = plans[swept.indexOf(Math.min(...swept))];
  const [automatic, best] = await alternate([action({}), action(winner)], 2 * each.repetitions);
  const rival = timing(best);
  return {
    job: title(each),
    plan: describe(automatic[0].report),
    ...timing(automatic),
    plans: plans.length,
    winner: describe(best[0].report),
    winnerMs: rival.ms,
    winnerSpread: rival.spread,
    winnerSamples: rival.samples,
    sweptMs: swept,
    ratio: timing(automatic).ms / rival.ms,
  };
}

async function cost(each: Case, callMs: number): Promise<Row> {
  const { name, shape, options } = each;
  const calls = Math.max(3, Math.min(40, Math.round(500 / callMs)));
  const planMs = async (step: number): Promise<number> => {
    const same = inputFor(name, shape);
    const seconds = await secondsUnder(PLANNERS, async () => {
      for (let k = 1; k <= calls; k++) {
        const a = step ? inputFor(name, { ...shape, rows: shape.rows + k }) : same;
        await timeCall(name, a, options);
      }
    });
    return (1000 * seconds) / calls;
  };
  const [fresh, repeated] = [await planMs(1), await planMs(0)];
  // No sample at all for new shapes would mean that the planners were missed, and not that they are free.
  const seen = (value: number): number | null => (fresh > 0 ? value : null);
  return {
    job: title(each),
    calls,
    callMs,
    fresh: seen(fresh),
    freshShare: seen((100 * fresh) / callMs),
    repeated: seen(repeated),
    repeatedShare: seen((100 * repeated) / callMs),
  };
}

export async function planning(flags: Flags): Promise<Section[]> {
  const options = { backend: flags.backend?.[0], threads: flags.threads?.[0] };
  const repetitions = flags.repetitions;
  const [predictions, sweeps, costs]: Row[][] = [[], [], []];
  for (const shape of flags.sizes ?? SHAPES) {
    if (shape.rows < shape.cols) throw new Error('Give --sizes as N for Cholesky, or as a tall MxN for QR.');
    const each: Case = { name: shape.rows === shape.cols ? 'cholesky' : 'qr', shape, options, repetitions };
    console.error(`planning: ${title(each)}`);
    predictions.push(await prediction(each));
    const swept = await sweep(each, flags.tiles);
    sweeps.push(swept);
    costs.push(await cost(each, swept.ms));
  }
  const job = { key: 'job', title: 'job' };
  return [
    {
      title: 'The simulator against real runs',
      method:
        'A list schedule with kernel times measured on other matrices, against the time from the ' +
        `first task of a real run to its last. The two take turns, and both are medians. Sizes are rounded up to whole tiles of ${MODEL_TILE}.`,
      columns: [
        job,
        { key: 'threads', title: 'threads', decimals: 0 },
        ...TIMING_COLUMNS,
        { key: 'predicted', title: 'predicted ms' },
        { key: 'error', title: 'error %', decimals: 1 },
      ],
      rows: predictions,
    },
    {
      title: 'The automatic plan against a sweep',
      method:
        'The sweep varies the tile, and for QR its height and the TS domains. Its winner is then timed afresh, ' +
        'in alternation with the automatic plan, so that the luck which picked it does not count.',
      columns: [
        job,
        { key: 'plan', title: 'automatic' },
        ...TIMING_COLUMNS,
        { key: 'plans', title: 'swept', decimals: 0 },
        { key: 'winner', title: 'winner' },
        { key: 'winnerMs', title: 'its ms' },
        { key: 'winnerSpread', title: 'its spread %', decimals: 0 },
        { key: 'ratio', title: 'automatic / winner', decimals: 2 },
      ],
      rows: sweeps,
      charts: [{ kind: 'bar', x: 'job', y: 'ratio', rule: 1 }],
    },
    {
      title: 'The cost of planning',
      method:
        `The mean time in the planners in a warm process, sampled about every ${SAMPLE_MICROSECONDS} µs by V8's ` +
        'profiler, over the median call without it. Each new shape has one more row than the last.',
      columns: [
        job,
        { key: 'calls', title: 'calls', decimals: 0 },
        { key: 'callMs', title: 'call ms' },
        { key: 'fresh', title: 'new shape ms', decimals: 3 },
        { key: 'freshShare', title: 'new shape %', decimals: 2 },
        { key: 'repeated', title: 'repeated ms', decimals: 3 },
        { key: 'repeatedShare', title: 'repeated %', decimals: 2 },
      ],
      rows: costs,
    },
  ];
}
