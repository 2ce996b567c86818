import { expect, it } from 'vitest';
import { CALLS } from '../../src/calls/index.js';
import { drawChart } from '../../src/report/chart.js';
import { figureAt } from '../../src/report/figure.js';
import { entriesOf, sweepCases } from '../../src/suites/sweep/cases.js';
import { sweep } from '../../src/suites/sweep/index.js';
import { bandSection, everyCaseSection, worstSection } from '../../src/suites/sweep/summary.js';

const jobs = Object.keys(CALLS);

it('draws the same cases from a seed, whichever part is asked for', () => {
  const part = sweepCases({ jobs: ['qr'], seed: 5, cases: 3 });
  expect(
    sweepCases({ jobs, seed: 5 })
      .filter(({ name }) => name === 'qr')
      .slice(0, 3),
  ).toEqual(part);
  expect(sweepCases({ jobs: ['qr'], seed: 6, cases: 3 })).not.toEqual(part);
});

it('reaches from order 2 to thousands and to very long sides, within the cap on memory', () => {
  const cases = sweepCases({ jobs, cases: 300 });
  const orders = cases.filter(({ name }) => name === 'cholesky').map(({ size }) => size.rows);
  expect(Math.min(...orders)).toBe(2);
  expect(Math.max(...orders)).toBeGreaterThan(3500);
  for (const side of ['rows', 'cols'])
    expect(Math.max(...cases.map(({ size }) => size[side]))).toBeGreaterThan(9e5);
  expect(Math.max(...cases.map(entriesOf))).toBeLessThanOrEqual(2 ** 24);
  for (const { name, size } of cases) expect(CALLS[name].shapes.fit(size)).toEqual(size);
});

const outcome = (n, ratio) => ({
  name: 'cholesky',
  size: { rows: n, cols: n, width: 0 },
  field: 'real',
  ours: { median: 1, spread: 0 },
  peer: ratio && { name: 'peer', median: ratio, spread: 0 },
});
const outcomes = [
  outcome(64, 0.8),
  outcome(100, 5),
  outcome(63, 0.9),
  outcome(16, undefined),
  outcome(15, 0.6),
];

it('judges each band by its own targets, and does not count a case without a peer', () => {
  expect(bandSection(outcomes, '', () => true).rows).toMatchObject([
    { cases: 2, mean: expect.closeTo(2), least: 0.8, met: 'yes' },
    { cases: 1, alone: 1, under: 1, met: 'no' },
    { cases: 1, least: 0.6, met: 'yes' },
  ]);
  expect(worstSection(outcomes).rows.map(({ shape }) => shape)).toEqual(['63', '64', '15', '100']);
});

it('draws a cell for each size, with its mean and its worst', () => {
  const section = everyCaseSection(outcomes);
  const svg = drawChart(section, section.charts[0]);
  expect(svg.match(/<rect/g)).toHaveLength(3);
  expect(svg).toMatch(/>2\.0<.*>0\.80</);
});

it('draws a dot for each race, under a title and the machine', () => {
  const both = { ...outcome(200, 0.5), npm: outcome(200, 30) };
  const machine = { cpu: 'Some CPU', cores: 2, peakGflops: null };
  const svg = figureAt({ machine, sections: [everyCaseSection([...outcomes, both])] }, 0);
  expect(svg).toMatch(/<title>The speed of Tilewise.*Some CPU, 2 cores/);
  const [npm, openblas] = svg.split('Beside OpenBLAS').map((half) => half.match(/<circle/g).length);
  expect([npm, openblas]).toEqual([3, 3]);
});

it('races the npm libraries on a large case that they can finish', async () => {
  const sizes = [
    { rows: 64, cols: 64 },
    { rows: 1001, cols: 1001 },
  ];
  const flags = { jobs: ['transpose'], sizes, field: ['real'], peers: ['ml-matrix'], repetitions: 1 };
  expect((await sweep(flags)).at(-1).rows).toMatchObject([
    { npm: expect.stringMatching(/^ml-matrix/), overNpm: expect.any(Number), overOpenblas: null },
    { npm: null, overNpm: null },
  ]);
});

it('runs given sizes, says where there is no peer, and tries each option', async () => {
  const sizes = [{ rows: 4, cols: 4 }];
  const [, , options, cases] = await sweep({
    jobs: ['cholesky'],
    sizes,
    peers: ['ml-matrix'],
    repetitions: 1,
  });
  expect(cases.rows).toMatchObject([
    { field: 'real', peer: 'ml-matrix Cholesky' },
    { field: 'complex', peer: 'no peer', ratio: null },
  ]);
  expect(options.rows.map((row) => row.cases)).toEqual([2, 2, 2, 2, 2, 2]);
});
