// A job's graph. Small ones are kept, since a program tends to repeat its shapes.
import { GraphBuilder, type Graph } from '@tilewise/dag';
import type { TileViews } from '@tilewise/runtime';
import { Recent } from '../plan/recent.js';
import type { Job } from './steps.js';

const graphs = new Recent<Graph>(128);
const MOST_KEPT_TASKS = 10_000;

function build({ names, list, pass, ownGrids = 0 }: Job, matrices: readonly TileViews[]): Graph {
  const builder = new GraphBuilder();
  const declared = matrices.slice(0, matrices.length - ownGrids);
  list(
    builder,
    declared.map(({ rowStarts, colStarts }, k) =>
      builder.grid(names[k], rowStarts.length - 1, colStarts.length - 1),
    ),
  );
  return pass ? pass(builder.build()) : builder.build();
}

export function graphOf(job: Job, matrices: readonly TileViews[]): Graph {
  let { key } = job;
  if (!key || job.pass) return build(job, matrices);
  for (const { rowStarts, colStarts } of matrices) key += ` ${rowStarts.length} ${colStarts.length}`;
  return graphs.get(
    key,
    () => build(job, matrices),
    ({ tasks }) => tasks <= MOST_KEPT_TASKS,
  );
}

export function byName<T>({ names }: Job, matrices: readonly T[]): Record<string, T> {
  const record: Record<string, T> = {};
  matrices.forEach((matrix, k) => (record[names[k]] = matrix));
  return record;
}
