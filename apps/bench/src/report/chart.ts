/** Draws a chart as one SVG: a legend, then a panel for each facet; or a heat map. */
import { plot } from '@observablehq/plot';
import type { Chart, Column, Section } from '../section.js';
import { document, escaped, tag } from './element.js';
import { heatMap } from './heat-map.js';
import { bars, CHARACTER_WIDTH, lines, type Point } from './panels.js';
import { format } from './tables.js';

export const WIDTH = 880;
export const LINE_HEIGHT = 22;
/** Mid-tones, which show on white and on black. An image cannot learn the colours of its page. */
export const INK_FOR_ANY_PAGE = '#737d89';
export const COLOURS =
  '#3b82d6 #e0861a #2fa36b #d6504a #9a6fd0 #1fa8b8 #d160a8 #97951f #a0714f #808890'.split(' ');

const distinct = (points: Point[], key: 'series' | 'facet'): string[] => [
  ...new Set(points.map((point) => point[key])),
];

function columnOf({ columns }: Section, key: string): Column {
  return columns.find((column) => column.key === key) ?? { key, title: key };
}

/** Rows with nothing to draw, such as those of an absent peer, are left out. */
function pointsOf(section: Section, chart: Chart): Point[] {
  const points = section.rows.flatMap((row): Point[] => {
    const [x, y] = [row[chart.x], row[chart.y]];
    if (typeof y !== 'number' || !Number.isFinite(y) || (chart.logY && y <= 0)) return [];
    if (typeof x !== 'number' && typeof x !== 'string') return [];
    const [series, facet] = [chart.series, chart.facet].map((key) => {
      const value = key === undefined ? '' : (row[key] ?? '');
      return typeof value === 'number' ? `${columnOf(section, key!).title} ${value}` : `${value}`;
    });
    return [{ x, y, printed: format(y, columnOf(section, chart.y)), series, facet, colour: '' }];
  });
  const names = distinct(points, 'series');
  return points.map((point) => ({ ...point, colour: COLOURS[names.indexOf(point.series) % COLOURS.length] }));
}

function legend(points: Point[]): { markup: string[]; height: number } {
  let [x, y] = [0, 0];
  const names = distinct(points, 'series').filter(Boolean);
  const markup = names.map((name) => {
    const width = 36 + CHARACTER_WIDTH * name.length;
    if (x + width > WIDTH) [x, y] = [0, y + LINE_HEIGHT];
    const { colour } = points.find(({ series }) => series === name)!;
    const swatch = tag('rect', '', `x="${x}" y="${y + 4}" width="12" height="12" fill="${colour}"`);
    const label = tag('text', escaped(name), `x="${x + 17}" y="${y + 14}"`);
    x += width;
    return swatch + label;
  });
  return { markup, height: names.length > 0 ? y + LINE_HEIGHT + 4 : 0 };
}

function panels(section: Section, chart: Chart, all: Point[]): { markup: string[]; height: number } {
  const facets = distinct(all, 'facet');
  const across = chart.kind === 'line' && facets.length > 1 ? 2 : 1;
  const [xTitle, yTitle] = [chart.x, chart.y].map((key) => columnOf(section, key).title);
  const { markup, height: legendHeight } = legend(all);

  let [top, bottom] = [0, legendHeight];
  for (const [k, facet] of facets.entries()) {
    const points = all.filter((point) => point.facet === facet);
    const options = (chart.kind === 'bar' ? bars : lines)(chart, points, all);
    const panel = plot({
      ...options,
      document,
      width: WIDTH / across,
      marginBottom: 44,
      color: { type: 'identity' },
      x: { ...options.x, label: chart.kind === 'bar' ? yTitle : xTitle, labelOffset: 38 },
      y: { label: yTitle, ...options.y },
    });
    panel.querySelector('style')?.remove();
    if (k % across === 0) top = bottom + (facet ? LINE_HEIGHT : 0);
    const heading = tag('text', escaped(facet), 'y="-4" text-anchor="start" font-weight="600"');
    const place = `transform="translate(${((k % across) * WIDTH) / across},${top})" text-anchor="middle"`;
    markup.push(tag('g', [facet && heading, panel.innerHTML], place));
    bottom = top + options.height!;
  }
  return { markup, height: bottom };
}

/** Empty when no row has anything to draw. */
export function drawChart(section: Section, chart: Chart, ink = 'inherit'): string {
  const all = pointsOf(section, chart);
  if (all.length === 0) return '';
  const [xTitle, yTitle] = [chart.x, chart.y].map((key) => columnOf(section, key).title);
  const { markup, height } =
    chart.kind === 'heat' ? heatMap(all, WIDTH, xTitle) : panels(section, chart, all);
  return picture(`${section.title}: ${yTitle} by ${xTitle}`, markup, height, ink);
}

export function picture(title: string, markup: string[], height: number, ink: string): string {
  const frame = `width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img"`;
  const look = `color="${ink}" fill="currentColor" font-family="system-ui, sans-serif" font-size="13"`;
  return tag(
    'svg',
    [tag('title', escaped(title)), ...markup],
    `xmlns="http://www.w3.org/2000/svg" ${frame} ${look}`,
  );
}
