import type { Graph, TimeTable, Weights } from '@tilewise/dag';

/** One tree among those that `--tree all` compares. */
export interface TreeResult {
  name: string;
  criticalPath: number;
  makespan?: number;
}

/** A graph to simulate, and what is known of it. */
export interface Model {
  title: string;
  graph: Graph;
  weights: Weights;
  /** The same tasks with barriers, where those are to be scheduled instead. */
  synchronised?: Graph;
  /** Only a user's graph has these. */
  labels?: readonly string[];
  /** When each tile of QR is zeroed. */
  table?: TimeTable;
  comparison?: TreeResult[];
  /** More keys for `--json`. */
  details?: object;
}
