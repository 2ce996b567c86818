import { DOMParser } from 'linkedom';
import { expect, it } from 'vitest';
import { drawChart } from '../../src/report/chart.js';
import { firstPicture } from '../../src/report/figure.js';

const section = {
  title: 'Speed',
  method: '',
  columns: [{ key: 'ratio', title: 'ours/peer', decimals: 2 }],
  rows: [
    { job: 'a <b> & c', ratio: 2, n: 30 },
    { job: 'twice', ratio: 0.5, n: 10 },
    { job: 'twice', ratio: 1, n: 20 },
    { job: 'absent', ratio: null, n: 40 },
  ],
};
const parse = (svg) => new DOMParser().parseFromString(svg, 'image/svg+xml');

it('gives each row a bar as long as its value, and puts the rule at its level', () => {
  const svg = parse(drawChart(section, { kind: 'bar', x: 'job', y: 'ratio', rule: 1 }));
  const bars = [...svg.querySelectorAll('rect')];
  const [left, widths] = [+bars[0].getAttribute('x'), bars.map((bar) => +bar.getAttribute('width'))];
  expect(widths.map((width) => (width / widths[2]).toFixed(2))).toEqual(['2.00', '0.50', '1.00']);
  expect(+svg.querySelector('[aria-label=rule] line').getAttribute('x1')).toBeCloseTo(left + widths[2]);
  const texts = [...svg.querySelectorAll('text')].map((text) => text.textContent);
  expect(texts).toEqual(expect.arrayContaining(['a <b> & c', '0.50']));
  expect(texts).not.toContain('absent');
});

it('joins the points of a line from left to right', () => {
  const svg = parse(drawChart(section, { kind: 'line', x: 'n', y: 'ratio' }));
  const path = svg.querySelector('[aria-label=line] path').getAttribute('d');
  const xs = [...path.matchAll(/[ML]([\d.]+)/g)].map((match) => +match[1]);
  expect(xs).toHaveLength(3);
  expect(xs).toEqual(xs.toSorted((a, b) => a - b));
});

it('says so when there is no chart to write', () => {
  expect(() => firstPicture([{ sections: [section] }])).toThrow('no chart');
});
