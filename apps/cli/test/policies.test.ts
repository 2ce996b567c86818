import { readFileSync } from 'node:fs';
import { cholesky, GraphBuilder, taskLabel } from '@tilewise/dag';
import { listSchedule } from '@tilewise/simulator';
import { positiveDefinite } from '@tilewise/testing';
import { expect, it } from 'vitest';
import { workspace } from './run.js';

const { path, json, run } = workspace({ 'a.npy': positiveDefinite({ order: 96, condition: 100 }) });

it.each([
  ['max', 'right-looking', 'none'],
  ['min', 'right-looking', 'none'],
  ['max', 'left-looking', 'fork-join'],
  ['min', 'right-looking', 'sync2'],
])('runs tasks in the order that is simulated for %s, %s, %s', async (policy, order, barriers) => {
  const flags = `--tile 16 --threads 1 --policy ${policy} --order ${order} --barriers ${barriers}`;
  const summary = await json(...`cholesky a.npy ${flags} --trace run.json --check`.split(' '));
  expect(summary.testRatio).toBeLessThan(30);
  const ran = JSON.parse(readFileSync(path('run.json'), 'utf8'))
    .traceEvents.filter(({ cat }) => cat !== 'barrier')
    .sort((x, y) => x.ts - y.ts);

  const builder = new GraphBuilder();
  cholesky(builder, builder.grid('A', 6, 6), { order, barriers });
  const graph = builder.build();
  const { start, processor } = listSchedule(graph, { processors: 1, policy });
  const simulated = [...start.keys()].filter((k) => processor[k] >= 0).sort((x, y) => start[x] - start[y]);
  expect(ran.map(({ name }) => name)).toEqual(simulated.map((task) => taskLabel(graph, task)));
});

it('refuses a seed without the random policy', async () => {
  expect((await run('cholesky a.npy --seed 3')).stderr).toMatch(/--seed needs --policy random/);
});
