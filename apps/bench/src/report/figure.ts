/** Draws the sweep or an experiment as one SVG that stands alone: a title, the machine, a legend, and panels in pairs. */
import { plot } from '@observablehq/plot';
import type { Results } from '../results.js';
import type { Section } from '../section.js';
import { COLOURS, drawChart, INK_FOR_ANY_PAGE, LINE_HEIGHT, picture, WIDTH } from './chart.js';
import { document, escaped, tag } from './element.js';
import { machineLine } from './facts.js';
import { FIGURES, type Figure } from './figure-list.js';
import { curves, DASHES, groupedBars, ratioDots, type Stroke } from './figure-panels.js';
import { CHARACTER_WIDTH } from './panels.js';

const PANELS = { bar: groupedBars, line: curves, dot: ratioDots };
const [NOTE_HEIGHT, SWATCH_WIDTH] = [18, 26];
/** So many characters of running text fit across, in the widest of the usual fonts. */
const LINE_LENGTH = 124;

const text = (content: string, x: number, y: number, look = ''): string =>
  tag('text', escaped(content), `x="${x}" y="${y}" text-anchor="start" ${look}`.trim());

const wrapped = (line: string): string[] =>
  line.match(new RegExp(`\\S.{0,${LINE_LENGTH}}(?=\\s|$)`, 'g')) ?? [];

/** A tree has one colour with either family of kernels, and dashes with TS. */
function strokesOf(series: string[]): Map<string, Stroke> {
  const family = (name: string): string => name.replace(/(-full|-semi)? T[ST]$/, '');
  const families = [...new Set(series.map(family))];
  return new Map(
    series.map((name) => [
      name,
      {
        colour: COLOURS[families.indexOf(family(name)) % COLOURS.length],
        dashes: name.endsWith(' TS') ? DASHES.series : undefined,
      },
    ]),
  );
}

function legend(
  entries: [string, Stroke][],
  thickness: number,
  top: number,
): { markup: string[]; bottom: number } {
  let [x, y] = [0, top];
  const markup = entries.map(([name, { colour, dashes = 'none' }]) => {
    const width = SWATCH_WIDTH + 20 + CHARACTER_WIDTH * name.length;
    if (x + width > WIDTH) [x, y] = [0, y + LINE_HEIGHT];
    const look = `stroke="${colour}" stroke-width="${thickness}" stroke-dasharray="${dashes}"`;
    const entry =
      tag('path', '', `d="M${x},${y - 4}h${SWATCH_WIDTH}" ${look}`) + text(name, x + SWATCH_WIDTH + 6, y);
    x += width;
    return entry;
  });
  return { markup, bottom: y + NOTE_HEIGHT / 2 };
}

function draw(figure: Figure, [main, ...parts]: Section[], machine: Results['machine'], ink: string): string {
  const { kind, title = main.title, series, names, notes } = figure;
  const panels = figure.panels.flatMap((panel) => {
    const { rows = [] } = (panel.section ? parts.find(({ id }) => id === panel.section) : main) ?? {};
    const cells = Object.entries(panel.where ?? {});
    const own = rows.filter(
      (row) => Number.isFinite(row[panel.y]) && cells.every(([key, cell]) => row[key] === cell),
    );
    return own.length > 0 ? [{ panel, rows: own }] : [];
  });
  const strokes = strokesOf([
    ...new Set(panels.flatMap(({ rows }) => rows.map((row) => String(row[series])))),
  ]);
  const entries = [...strokes].map(([name, stroke]): [string, Stroke] => [names?.[name] ?? name, stroke]);
  if (panels.some(({ panel }) => panel.roof))
    entries.push(['highest roofline of any tree', { colour: 'currentColor', dashes: DASHES.roof }]);

  const lines = [machineLine(machine), ...notes].flatMap(wrapped);
  const key = legend(entries, kind === 'line' ? 2.5 : 12, NOTE_HEIGHT * (lines.length + 3));
  const markup = [
    text(title, 0, NOTE_HEIGHT, 'font-size="16" font-weight="600"'),
    ...lines.map((line, k) => text(line, 0, LINE_HEIGHT + NOTE_HEIGHT * (k + 1))),
    ...key.markup,
  ];
  let [top, bottom] = [0, key.bottom];
  for (const [k, { panel, rows }] of panels.entries()) {
    const options = PANELS[kind](panel, rows, (row) => strokes.get(String(row[series]))!);
    const drawn = plot({
      ...options,
      document,
      width: WIDTH / 2,
      marginBottom: 44,
      color: { type: 'identity' },
      x: { ...options.x, labelOffset: 38, labelAnchor: 'center', labelArrow: 'none' },
      y: { ...options.y, labelArrow: 'none' },
    });
    drawn.querySelector('style')?.remove();
    if (k % 2 === 0) top = bottom + LINE_HEIGHT + 6;
    const place = `transform="translate(${((k % 2) * WIDTH) / 2},${top})" text-anchor="middle"`;
    // Tenths of a pixel are enough, and halve the file. Only attributes are rounded, and never a label.
    const marks = drawn.innerHTML.replace(
      / (?:d|transform|c?[xy][12]?|width|height)="[^"]*"/g,
      (attribute: string) => attribute.replace(/(\.\d)\d+/g, '$1'),
    );
    markup.push(tag('g', [text(panel.title, 0, -2, 'font-weight="600"'), marks], place));
    bottom = Math.max(bottom, top + options.height!);
  }
  return picture(title, markup, bottom, ink);
}

/** The picture of the experiment that starts at this section, if one does. Its other sections follow it directly. */
export function figureAt({ sections, machine }: Results, index: number, ink = 'inherit'): string | undefined {
  const { id } = sections[index];
  if (id === undefined || !Object.hasOwn(FIGURES, id)) return undefined;
  const later = sections.slice(index + 1);
  const end = later.findIndex((section) => !section.id?.startsWith(`${id}/`));
  return draw(FIGURES[id], [sections[index], ...(end < 0 ? later : later.slice(0, end))], machine, ink);
}

/** Pictures by file name. An experiment that was run with several settings gives `trees.svg`, `trees-2.svg` and so on. */
export function figureFiles(runs: Results[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const run of runs) {
    for (const [index, { id }] of run.sections.entries()) {
      const svg = figureAt(run, index, INK_FOR_ANY_PAGE);
      let name = `${id}.svg`;
      for (let count = 2; files.has(name); count++) name = `${id}-${count}.svg`;
      if (svg) files.set(name, `${svg}\n`);
    }
  }
  if (files.size === 0)
    throw new Error(
      'These results hold no sweep and none of the experiments. Run those with --experiments all.',
    );
  return files;
}

/** The first picture that the report has. */
export function firstPicture(runs: Results[]): string {
  for (const run of runs) {
    for (const [index, section] of run.sections.entries()) {
      const charts = (section.charts ?? []).map((chart) => drawChart(section, chart, INK_FOR_ANY_PAGE));
      const svg = figureAt(run, index, INK_FOR_ANY_PAGE) ?? charts.find(Boolean);
      if (svg) return `${svg}\n`;
    }
  }
  throw new Error('These results have no chart to write.');
}
