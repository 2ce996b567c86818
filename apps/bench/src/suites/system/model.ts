/** The simulator's view of a call, and the same quantities from a real trace. */
import { cholesky, eliminationList, GraphBuilder, inverse, qr, qrSteps, type Graph } from '@tilewise/dag';
import type { QrOptions } from '@tilewise/linalg';
import type { Trace } from '@tilewise/runtime';
import type { Shape } from '../../problem.js';
import type { CallName } from './calls.js';

const DOMAIN = 4;

/** The graph of a call on square tiles, and the options that make the library run that graph. */
export function modelOf(name: CallName, shape: Shape, tile: number): { graph: Graph; options: QrOptions } {
  const [p, q] = [Math.ceil(shape.rows / tile), Math.ceil(shape.cols / tile)];
  const builder = new GraphBuilder();
  const A = builder.grid('A', p, q);
  if (name !== 'qr') {
    (name === 'inverse' ? inverse : cholesky)(builder, A);
    return { graph: builder.build(), options: { tile } };
  }
  const steps = qrSteps(eliminationList('greedy', p, q, { domain: DOMAIN }), { kernels: 'tt' });
  qr(builder, { A, T: builder.grid('T', p, q), U: builder.grid('U', p, q) }, steps);
  return { graph: builder.build(), options: { tile, tree: 'greedy', domain: DOMAIN } };
}

/** Seconds from the first task's start to the last one's end, and seconds spent in tasks. */
export function traceSeconds(events: Trace['traceEvents']): { span: number; work: number } {
  let [first, last, work] = [Infinity, 0, 0];
  for (const { ts, dur } of events) {
    first = Math.min(first, ts);
    last = Math.max(last, ts + dur);
    work += dur;
  }
  return { span: (last - first) / 1e6, work: work / 1e6 };
}
