import { criticalPath, eliminationList, GraphBuilder, qr, qrSteps } from '../../src/index.js';

export const TREES = [
  'flat',
  'binary',
  'fibonacci',
  'greedy',
  'plasma:3',
  'hadri-semi:3',
  'hadri-full:3',
  'asap',
  'grasap',
  'grasap:2',
];

/** A builder that holds the factorization of p x q tiles by these steps. */
export function factored(steps, p, q) {
  const builder = new GraphBuilder();
  const grids = Object.fromEntries(['A', 'T', 'U'].map((name) => [name, builder.grid(name, p, q)]));
  qr(builder, grids, steps);
  return { builder, grids };
}

export function pathOf(tree, p, q, options) {
  const steps = qrSteps(eliminationList(tree, p, q, options), options);
  return criticalPath(factored(steps, p, q).builder.build(), 'flops');
}

/** Every [p, q] with q <= p <= most. */
export function tallShapes(most) {
  return Array.from({ length: most }, (_, i) =>
    Array.from({ length: i + 1 }, (_, j) => [i + 1, j + 1]),
  ).flat();
}
