// The inverse of a positive definite matrix: POTRF, TRTRI and LAUUM in one graph.
import * as dag from '@tilewise/dag';
import { columnStride, type View } from '@tilewise/tiles';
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

type Loop = 'U' | 'D' | undefined;

function renaming(
  reporter: Reporter,
  { complex, down }: Tiles,
  tile: number,
  maxWorkspace?: number,
): Job['pass'] {
  const tileBytes = (complex ? 16 : 8) * tile * columnStride(tile);
  const maxTiles =
    maxWorkspace === undefined
      ? (down * (down + 1)) / 2
      : Math.min(down ** 3, Math.floor(maxWorkspace / tileBytes));
  return (graph) => {
    const renamed = dag.rename(graph, { maxTiles });
    const [before, after] = [graph, renamed].map((each) => dag.criticalPath(each, 'flops'));
    reporter.explain(
      `Out of place: ${renamed.spares.length} spare tiles take the critical path from ${before} to ${after}.`,
    );
    return renamed;
  };
}

function inverseJob(
  { variant, loops, pipelined }: InverseOptions,
  factored: boolean,
): Job & { note: string } {
  const order = `variant ${variant ?? 'chosen by size'}, loops ${loops ?? 'of that variant'}`;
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
  const pass =
    options.placement === 'out-of-place' && renaming(reporter, tiles, plan.tile, options.maxWorkspace);
  const how = { form: 'hermitian', into: options.into } as const;
  const stored = yield* runAndStore(work, pass ? { ...job, pass } : job, [tiles], tiles, plan, how);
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
