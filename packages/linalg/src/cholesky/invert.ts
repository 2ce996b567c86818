// The inverse of a positive definite matrix: POTRF, TRTRI and LAUUM in one graph.
import * as dag from '@tilewise/dag';
import { columnStride, TilewiseError, type View } from '@tilewise/tiles';
import type { Reporter } from '../call/reporter.js';
import { finished, type Job, type Steps } from '../call/steps.js';
import type { Workspace } from '../call/workspace.js';
import { checkCondition, NEARLY_SINGULAR, scaled } from '../condition/check.js';
import type { Matrix } from '../input/matrix.js';
import type { Tiles } from '../input/tiles.js';
import type { Hermitian } from '../layout/load.js';
import { gathered, runAndStore } from '../layout/store.js';
import { copy, times } from '../layout/whole.js';
import type { InverseOptions } from '../options.js';
import type { Plan } from '../plan/plan.js';
import { Recent } from '../plan/recent.js';

type Loop = 'U' | 'D' | undefined;

/** A pass takes longer than building its graph did, and a program tends to repeat its shapes. */
const rewritten = new Recent<dag.Graph>(16);
const MOST_KEPT_TASKS = 10_000;

/** By default, as many as the matrix itself has. */
function mostSpares({ complex, down }: Tiles, tile: number, maxWorkspace?: number): number {
  if (maxWorkspace === undefined) return (down * (down + 1)) / 2;
  const tileBytes = (complex ? 16 : 8) * tile * columnStride(tile);
  return Math.min(down ** 3, Math.floor(maxWorkspace / tileBytes));
}

/** The job with the passes that the options ask for. */
function withPasses(job: Job, reporter: Reporter, options: InverseOptions, tiles: Tiles, tile: number): Job {
  const order = options.loops === 'auto';
  const rename = options.placement === 'out-of-place';
  const trees = options.sums === 'tree';
  if (!order && !rename && !trees) return job;
  if (trees && options.cluster) {
    throw new TilewiseError(
      'OPTION',
      `sums: 'tree' needs spare tiles, which a cluster cannot share out. Use loops: 'auto', which needs none.`,
    );
  }
  const maxTiles = mostSpares(tiles, tile, options.maxWorkspace);
  const key = `${job.key} ${tiles.down} ${order} ${rename} ${trees} ${maxTiles}`;
  const names = [rename && 'out of place', order && 'updates ordered by readiness', trees && 'sums by trees'];
  const done = names.filter(Boolean).join(', ');

  function pass(graph: dag.Graph): dag.Graph {
    const result = rewritten.get(
      key,
      () => dag.applyPasses(graph, { order, rename, trees, maxTiles }),
      ({ tasks }) => tasks <= MOST_KEPT_TASKS,
    );
    const [before, after] = [graph, result].map((each) => dag.criticalPath(each, 'flops'));
    const cause = rename || trees ? `${result.spares.length} spare tiles take` : 'that takes';
    reporter.explain(
      `${done[0].toUpperCase()}${done.slice(1)}: ${cause} the critical path from ${before} to ${after}.`,
    );
    return result;
  }
  return { ...job, pass };
}

function inverseJob(
  { variant, loops: asked, pipelined }: InverseOptions,
  factored: boolean,
): Job & { note: string } {
  // With 'auto', a pass reorders the variant's own loops.
  const loops = asked === 'auto' ? undefined : asked;
  const order = `variant ${variant ?? 'chosen by size'}, loops ${asked ?? 'of that variant'}`;
  return {
    note: `The inverse: ${order}, ${pipelined === false ? 'with barriers' : 'pipelined'}.`,
    key: `inverse ${factored} ${variant} ${loops} ${pipelined}`,
    names: ['A'],
    list(tasks, [A]) {
      if (!factored) return dag.inverse(tasks, A, { variant, loops, pipelined });
      dag.triangularInverse(tasks, A, { variant, loop: loops?.[1] as Loop });
      if (pipelined === false) tasks.barrier();
      dag.triangularProduct(tasks, A, { loop: loops?.[2] as Loop });
    },
  };
}

const [FROM_MATRIX, FROM_FACTOR] = [inverseJob({}, false), inverseJob({}, true)];

/** Inverts A, or if `factored` the A whose factor the tiles hold. It overwrites the tiles. */
export function* invert(
  work: Workspace,
  reporter: Reporter,
  options: InverseOptions,
  { tiles, norm, roots }: Hermitian,
  plan: Plan,
  factored: boolean,
): Steps<Matrix> {
  const isUsual = (options.variant ?? options.loops ?? options.pipelined) === undefined;
  const job = isUsual ? (factored ? FROM_FACTOR : FROM_MATRIX) : inverseJob(options, factored);
  reporter.explain(job.note);
  const passed = withPasses(job, reporter, options, tiles, plan.tile);
  const how = { form: 'hermitian', into: options.into } as const;
  const stored = yield* runAndStore(work, passed, [tiles], tiles, plan, how);
  const rcond = 1 / (norm * stored.norm);
  if (rcond >= NEARLY_SINGULAR) return stored.matrix;
  const whole = gathered(work, tiles, 'hermitian');
  const apply = (x: View): Steps<void> => finished(void copy(work, x, times(work, whole, x)));
  yield* checkCondition(
    work,
    reporter,
    rcond,
    scaled({ order: tiles.rows, complex: tiles.complex, apply }, roots, roots),
  );
  return stored.matrix;
}
