import { expect, it } from 'vitest';
import { FLOPS } from '../../../dag/src/weights.js';
import { DEFINITIONS } from '../../../kernels/src/table.js';
import { tracePage } from '../../src/pictures.js';

it('explains every built-in kernel in the legend, each in its own words', async () => {
  const kernels = [
    ...new Set([...DEFINITIONS.keys(), ...Object.keys(FLOPS), 'barrier', 'send', 'receive', 'synchronize']),
  ];
  const html = await tracePage(
    kernels.map((cat, ts) => ({ name: `${cat} A(0,0)`, cat, ph: 'X', ts, dur: 1, tid: 0 })),
  );
  const explained = [...html.matchAll(/<b>(\w+)<\/b> <small>[^<]*<\/small><small class="meaning">([^<]+)</g)];
  expect(explained.map(([, kernel]) => kernel)).toEqual(kernels);
  expect(new Set(explained.map(([, , meaning]) => meaning)).size).toBe(kernels.length);
});
