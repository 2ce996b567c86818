import { parseHTML } from 'linkedom';
import { expect, it } from 'vitest';
import { listSchedule, speedupCurve } from '../../src/index.js';
import { schedulePage, tracePage } from '../../src/pictures.js';
import { choleskyGraph } from './fixtures.test-support.js';

const graph = choleskyGraph(5);
const schedule = listSchedule(graph, { processors: 3 });
const event = (name, cat, ts, tid) => ({ name, cat, ph: 'X', ts, dur: 1000, tid });
const open = async (html) => parseHTML(await html).document;
const all = (document, selector) => [...document.querySelectorAll(selector)];

const TREES = [
  'greedy',
  'grasap',
  'asap',
  'fibonacci',
  'binary',
  'flat',
  'plasma:2',
  'hadri-semi:2',
  'hadri-full:2',
  'hierarchical:2',
];
const comparison = TREES.map((name) => ({ name, criticalPath: 1, makespan: 2 }));
const curve = speedupCurve(graph, { processors: [1, 2] });

it.each([
  [
    'schedule',
    () => schedulePage({ title: 't', graph, schedule, curve, comparison }),
    /takes 47 .* at most 2\.17%/,
  ],
  [
    'run beside its simulation',
    () => schedulePage({ title: 't', graph, schedule, run: schedule }),
    /real run took 47 ms/,
  ],
  [
    'trace',
    () => tracePage([event('a', 'gemm', 0, 0), event('b', 'gemm', 1000, 1)]),
    /took 2 ms, .* at most 100% .* Waiting limits it/,
  ],
])('opens the page of a %s with its verdict, and explains every name', async (_, page, verdict) => {
  const document = await open(page());
  expect(document.querySelector('h1').nextElementSibling.textContent).toMatch(verdict);
  const named = all(document, 'dl div, .legend li, .trees th').filter(
    ({ textContent }) => !/^(tree$|●)/.test(textContent),
  );
  expect(named.length).toBeGreaterThan(5);
  expect(named.filter((each) => !each.querySelector('.meaning')).map((each) => each.textContent)).toEqual([]);
});

it("explains a title's terms in their order", async () => {
  const document = await open(
    schedulePage({ title: 'QR on 4 x 2 tiles, tree plasma:2, TS kernels', graph, schedule }),
  );
  expect(all(document, '.term b').map((term) => term.textContent)).toEqual([
    'QR:',
    'tiles:',
    'tree plasma:2:',
    'TS kernels:',
  ]);
});

it("does not take a user's kernel for ours of the same name", async () => {
  const document = await open(tracePage([event('the branches', 'merge', 0, 0)]));
  expect(all(document, '.legend .meaning')).toEqual([]);
});

it('names the speed of each row', async () => {
  const unequal = listSchedule(graph, { speeds: [1, 0.5] });
  const document = await open(schedulePage({ title: 't', graph, schedule: unequal }));
  expect(all(document, '.rows text').map((row) => row.textContent)).toEqual(['0 (speed 1)', '1 (speed 0.5)']);
  expect(all(document, 'dd').map((value) => value.textContent)).toContain('125');
});

it('draws a run and its simulation on one axis', async () => {
  const run = listSchedule(graph, { processors: 1 });
  const document = await open(schedulePage({ title: 't', graph, schedule, run }));
  expect(all(document, '#bars .task')).toHaveLength(2 * 35);
  expect(all(document, '.finish').map((line) => line.getAttribute('x1'))).toEqual([
    '100%',
    `${(100 * 47) / 125}%`,
  ]);
});
