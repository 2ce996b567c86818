import { getEventListeners } from 'node:events';
import { GraphBuilder } from '@tilewise/dag';
import { createTiles } from '@tilewise/tiles';
import { expect, it } from 'vitest';
import { run } from '../src/index.js';

const kernels = new URL('./kernels.js', import.meta.url);

function start(steps, options) {
  const builder = new GraphBuilder();
  const tile = builder.grid('X', 1, 1).at(0, 0);
  for (let k = 0; k < steps; k++) builder.add('slow', { updates: tile, args: { milliseconds: 5 } });
  const tiles = { X: createTiles({ rows: 1, cols: 1, tileRows: 1 }) };
  return run(builder.build(), { tiles, kernels, threads: 2, ...options });
}

it('aborts fifty graphs through one listener, which outlasts a graph that ends and goes with the last', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const short = start(1, { signal });
  const long = Array.from({ length: 50 }, () => start(2000, { signal }).catch((reason) => reason));
  await short;
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  controller.abort('enough');
  expect(await Promise.all(long)).toEqual(Array(50).fill('enough'));
  expect(getEventListeners(signal, 'abort')).toHaveLength(0);
});
