/** One panel of an experiment's picture, as options for Observable Plot. */
import * as Plot from '@observablehq/plot';
import { geometricMean } from '../measure.js';
import type { Section } from '../section.js';
import type { FigurePanel } from './figure-list.js';
import { CHARACTER_WIDTH } from './panels.js';
import { format } from './tables.js';

const BAR_HEIGHT = 15;
/** In bars. */
const GROUP_GAP = 0.6;
const [CURVE_PANEL_HEIGHT, DOT_PANEL_HEIGHT, AXIS_HEIGHT] = [280, 360, 44];
/** On a logarithmic axis of widths, these are far enough apart to read. */
const LOG_TICKS = [1, 2, 3, 5, 10, 20, 40];

export const DASHES = { series: '7 4', roof: '1 4' };

export interface Stroke {
  colour: string;
  dashes?: string;
}

type Row = Section['rows'][number];
type Draw = (panel: FigurePanel, rows: Row[], strokeOf: (row: Row) => Stroke) => Plot.PlotOptions;

export const groupedBars: Draw = ({ x, y, yTitle, rule }, rows, strokeOf) => {
  const groups = [...new Set(rows.map((row) => String(row[x])))];
  const bars = rows
    .map((row) => ({ row, group: groups.indexOf(String(row[x])), value: Number(row[y]) }))
    .sort((a, b) => a.group - b.group)
    .map((bar, k) => ({ ...bar, at: k + GROUP_GAP * bar.group + 0.5 }));
  const middles = groups.map((_, group) => {
    const own = bars.filter((bar) => bar.group === group);
    return (own[0].at + own.at(-1)!.at) / 2;
  });
  const ranges = y === 'gflops' ? bars.filter(({ row }) => Number(row.runs) > 1) : [];
  const length = bars.at(-1)!.at + 0.5 + GROUP_GAP / 2;
  const most = Math.max(
    rule ?? 0,
    ...bars.map(({ value }) => value),
    ...ranges.map(({ row }) => Number(row.most)),
  );
  return {
    height: Math.ceil(BAR_HEIGHT * length) + AXIS_HEIGHT + 8,
    marginTop: 8,
    marginRight: 56,
    marginLeft: 12 + CHARACTER_WIDTH * Math.max(...groups.map((name) => name.length)),
    x: { domain: [0, most], nice: true, grid: true, ticks: 5, label: yTitle },
    y: {
      domain: [length, 0],
      label: null,
      ticks: middles,
      tickSize: 0,
      tickFormat: (at: number) => groups[middles.indexOf(at)],
    },
    marks: [
      Plot.rect(bars, {
        x1: 0,
        x2: 'value',
        y1: ({ at }) => at - 0.44,
        y2: ({ at }) => at + 0.44,
        fill: ({ row }) => strokeOf(row).colour,
      }),
      Plot.ruleY(ranges, {
        y: 'at',
        x1: ({ row }) => row.least,
        x2: ({ row }) => row.most,
        strokeWidth: 1.5,
      }),
      Plot.ruleX(rule === undefined ? [] : [rule], { strokeWidth: 1.5 }),
      Plot.text(bars, {
        y: 'at',
        text: ({ value }) => format(value, { key: y, title: yTitle }),
        frameAnchor: 'right',
        dx: 36,
        fontSize: 12,
      }),
    ],
  };
};

/** The rows of one curve have the same stroke. */
export const curves: Draw = ({ x, y, xTitle, yTitle, logX, rule, roof, zoom }, rows, strokeOf) => {
  const sorted = rows.toSorted((a, b) => Number(a[x]) - Number(b[x]));
  const xs = [...new Set(sorted.map((row) => Number(row[x])))];
  const highest = (at: number): number =>
    Math.max(...rows.filter((row) => row[x] === at).map((row) => Number(row[roof!])));
  const roofline = roof ? xs.map((at) => [at, highest(at)]) : [];
  return {
    height: CURVE_PANEL_HEIGHT,
    marginTop: 30,
    marginLeft: 48,
    marginRight: 28,
    x: {
      type: logX ? 'log' : 'linear',
      ticks: logX && xs.length > LOG_TICKS.length ? LOG_TICKS : xs,
      tickFormat: '~f',
      inset: 8,
      label: xTitle,
    },
    y: { zero: !zoom, nice: true, grid: true, ticks: 5, tickFormat: '.6~g', label: yTitle },
    marks: [
      Plot.ruleY(rule === undefined ? [] : [rule]),
      Plot.line(roofline, { strokeDasharray: DASHES.roof, strokeWidth: 2 }),
      ...[...new Set(rows.map(strokeOf))].flatMap((stroke) => {
        const own = sorted.filter((row) => strokeOf(row) === stroke);
        return [
          Plot.line(own, { x, y, stroke: stroke.colour, strokeDasharray: stroke.dashes, strokeWidth: 1.7 }),
          Plot.dot(own, { x, y, fill: stroke.colour, r: 2 }),
        ];
      }),
    ],
  };
};

/** Ratios by size. Both axes are logarithmic, so that a loss looks as large as the same win. */
export const ratioDots: Draw = ({ x, y, xTitle, yTitle }, rows, strokeOf) => {
  const ratios = rows.map((row) => Number(row[y]));
  const [least, most] = [Math.min(1 / 2, ...ratios), Math.max(2, ...ratios)];
  const steps = most / least > 1000 ? [10, 100, 1000] : [2, 5, 10, 20];
  const ticks = [1, ...steps, ...steps.map((step) => 1 / step)].filter((at) => at >= least && at <= most);
  const decadeOf = (row: Row): number => Math.floor(Math.log10(Number(row[x])));
  const decades = [...new Set(rows.map(decadeOf))].sort((a, b) => a - b);
  const means = decades.map((decade) =>
    [x, y].map((key) =>
      geometricMean(rows.filter((row) => decadeOf(row) === decade).map((row) => Number(row[key]))),
    ),
  );
  return {
    height: DOT_PANEL_HEIGHT,
    marginTop: 30,
    marginLeft: 56,
    marginRight: 28,
    x: {
      type: 'log',
      ticks: decades.slice(1).map((decade) => 10 ** decade),
      tickFormat: '~s',
      inset: 8,
      label: xTitle,
    },
    y: {
      type: 'log',
      domain: [least, most],
      inset: 6,
      grid: true,
      ticks,
      tickFormat: (ratio: number) => (ratio === 1 ? 'level' : ratio > 1 ? `${ratio}×` : `1/${1 / ratio}`),
      label: yTitle,
    },
    marks: [
      Plot.ruleY([1]),
      Plot.dot(rows, { x, y, fill: (row) => strokeOf(row).colour, fillOpacity: 0.8, r: 3 }),
      Plot.line(means, { strokeWidth: 3 }),
    ],
  };
};
