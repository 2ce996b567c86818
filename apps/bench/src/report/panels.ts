/** One panel of a chart, as options for Observable Plot. */
import * as Plot from '@observablehq/plot';
import type { Chart } from '../section.js';

export const CHARACTER_WIDTH = 8;
const BAR_HEIGHT = 24;
const MOST_TICKS = 8;
/** One bar this many times the rule would squeeze those near it, so the scale turns logarithmic. */
const WIDEST_LINEAR = 6;

export interface Point {
  x: number | string;
  y: number;
  /** `y` as the table prints it. */
  printed: string;
  series: string;
  facet: string;
  colour: string;
}

/** Scales span `all` the chart's points, so that its panels can be compared. */
type Panel = (chart: Chart, points: Point[], all: Point[]) => Plot.PlotOptions;

function extent({ rule, logY }: Chart, all: Point[]): [number, number] {
  const values = [...all.map(({ y }) => y), ...(rule === undefined ? [] : [rule]), ...(logY ? [] : [0])];
  return [Math.min(...values), Math.max(...values)];
}

/** Bars lie flat, a row each, so that long names fit. On a log scale they grow from the rule. */
export const bars: Panel = (chart, points, all) => {
  const repeats = new Set(points.map(({ x }) => x)).size < points.length;
  const name = ({ x, series }: Point): string => (repeats && series ? `${x}, ${series}` : `${x}`);
  const { rule } = chart;
  const wide = !!rule && all.every(({ y }) => y > 0) && all.some(({ y }) => y > WIDEST_LINEAR * rule);
  const logY = chart.logY ?? wide;
  const [least, most] = extent({ ...chart, logY }, all);
  const base = logY ? (rule ?? least / 2) : 0;
  const y = (_: Point, k: number): number => k;
  // Figures stand in a column of their own, where the rule cannot cross them.
  const figures: Plot.TextOptions = { y, text: 'printed', frameAnchor: 'right', dx: 52, fontWeight: 600 };
  return {
    height: BAR_HEIGHT * points.length + 48,
    marginTop: 4,
    marginRight: 60,
    marginLeft: 16 + CHARACTER_WIDTH * Math.max(...all.map((point) => name(point).length)),
    x: {
      type: logY ? 'log' : 'linear',
      domain: [Math.min(least, base), most],
      grid: true,
      ticks: 6,
      tickFormat: logY ? '.6~g' : undefined,
    },
    y: { type: 'band', label: null, tickSize: 0, padding: 0.25, tickFormat: (k: number) => name(points[k]) },
    marks: [
      Plot.barX(points, { y, x1: base, x2: 'y', fill: 'colour' }),
      Plot.ruleX(rule === undefined ? [] : [rule], { strokeWidth: 2 }),
      Plot.text(points, figures),
    ],
  };
};

export const lines: Panel = (chart, points, all) => {
  const xs = [...new Set(points.map(({ x }) => x))];
  const numeric = xs.every((x) => typeof x === 'number');
  const sorted = numeric ? points.toSorted((a, b) => Number(a.x) - Number(b.x)) : points;
  return {
    height: 290,
    marginTop: 28,
    marginLeft: 52,
    x: numeric
      ? {
          type: chart.logX ? 'log' : 'linear',
          ticks: xs.length <= MOST_TICKS ? xs : 6,
          tickFormat: '~f',
          inset: 8,
        }
      : { type: 'point', domain: xs },
    y: {
      type: chart.logY ? 'log' : 'linear',
      domain: extent(chart, all),
      nice: true,
      grid: true,
      ticks: 6,
      tickFormat: '.6~g',
    },
    marks: [
      Plot.ruleY(chart.rule === undefined ? [] : [chart.rule], { strokeDasharray: '4 3' }),
      Plot.line(sorted, { x: 'x', y: 'y', z: 'series', stroke: 'colour', strokeWidth: 2 }),
      Plot.dot(sorted, { x: 'x', y: 'y', fill: 'colour', r: 2.5 }),
    ],
  };
};
