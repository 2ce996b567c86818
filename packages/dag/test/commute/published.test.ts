import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { applyPasses, criticalPath, inverse } from '../../src/index.js';
import { graphOf } from '../interpret.test-support.js';

const LOOPS = ['UUU', 'UUD', 'UDU', 'UDD', 'DUU', 'DUD', 'DDU', 'DDD'];

const rows = readFileSync(new URL('../../../../docs/passes.md', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => /^\| \d/.test(line))
  .map((line) => line.split(/\s*\|\s*/).slice(1, -1));

it('finds the table in docs/passes.md', () => expect(rows).toHaveLength(18));

it.each(rows)('gives its row for variant %s, %s, %s, t = %s', (variant, steps, placement, side, ...cells) => {
  const t = Number(side);
  const scheme = { variant: Number(variant), pipelined: steps === 'pipelined' };
  const after = (loops, passes) =>
    applyPasses(graphOf(inverse, t, { ...scheme, loops }), {
      rename: placement === 'out of place',
      ...passes,
    });
  const path = (graph) => criticalPath(graph, 'flops');
  const byHand = LOOPS.map((loops) => path(after(loops)));
  const uncapped = after('UUU', { trees: true });
  expect(cells.map(Number)).toEqual([
    byHand[0],
    Math.min(...byHand),
    path(after('UUU', { order: true })),
    path(after('UUU', { trees: true, maxTiles: (t * (t + 1)) / 2 })),
    path(uncapped),
    uncapped.spares.length,
  ]);
});
