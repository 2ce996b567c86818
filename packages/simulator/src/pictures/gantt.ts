import { counted, rounded } from '../verdict.js';
import { activityChart } from './charts.js';
import { kernelColours } from './colours.js';
import { kernelMeaning } from './kernel-meanings.js';
import { meaningOf, section } from './page.js';
import { escapeHtml, formatNumber, percent, printable } from './text.js';
import { kernelTotals, type Timeline } from './timeline.js';

// Beyond these, a browser takes many seconds over the page.
const MAX_BARS = 50_000;
const MAX_ROWS = 2000;
/** Room for every built-in kernel. */
const MAX_LEGEND = 64;
/** More processors than this without a task get no rows. */
const MAX_IDLE_ROWS = 64;

const TILES =
  'A tile is a block of the matrix: A(2,1) is the tile of A in row 2 and column 1, counted from 0.';

const ZOOMS = [1, 4, 16, 64];
const NOMINAL_WIDTH = 1000;
const AXIS_HEIGHT = 22;
const HEADING_HEIGHT = 30;
/** Of a character in a caption or a row's name, at most. */
const CHARACTER_WIDTH = 7;

/** Where a timeline stands in the chart, in pixels. `span` is the time that the whole width stands for. */
interface Band {
  readonly timeline: Timeline;
  readonly rows: number;
  readonly top: number;
  readonly pitch: number;
  readonly span: number;
}

const usedRows = ({ processor }: Timeline): number =>
  processor.reduce((most, row) => Math.max(most, row + 1), 0);

function shownRows(timeline: Timeline): number {
  const used = usedRows(timeline);
  return timeline.processors - used > MAX_IDLE_ROWS ? used : timeline.processors;
}

const across = (time: number, span: number): string => `${Number(((100 * time) / span).toFixed(5))}%`;

/**
 * The legend, the Gantt chart where it is small enough, and the busy processors over time. Several timelines of
 * the same tasks share one axis.
 */
export async function timelineSections(...timelines: Timeline[]): Promise<string> {
  const [first] = timelines;
  const span = Math.max(...timelines.map(({ makespan }) => makespan));
  if (span === 0) return section('Schedule', 'No task takes any time, so there is nothing to draw.', '');
  const total = (count: (timeline: Timeline) => number): number =>
    timelines.reduce((sum, each) => sum + count(each), 0);
  const worker = [...new Set(timelines.map((each) => each.worker))].join(' or ');
  const colours = kernelColours(first.kernels);
  const [tasks, used] = [total(({ start }) => start.length), total(usedRows)];
  const drawn = tasks <= MAX_BARS && used <= MAX_ROWS;
  const hidden = total((each) => each.processors - shownRows(each));
  const note = drawn
    ? `Time runs to the right, with one row for each ${worker}. A bar is a task, and white is idle. Its colour ` +
      'gives its kernel: the kind of work that it does. Point at a task for its details.' +
      (hidden > 0 ? ` The ${hidden} that get no task are left out.` : '')
    : `${tasks} tasks on ${used} ${worker}s are too many to draw one by one ` +
      `(the limits are ${MAX_BARS} and ${MAX_ROWS}). The chart below sums them up by kernel: the kind of work that a task does.`;
  const busy = timelines
    .filter(({ makespan }) => makespan > 0)
    .map((each) => activityChart(each, colours, span));
  return (
    section(
      'Schedule',
      note,
      legend(first, colours, drawn) + (drawn ? gantt(timelines, colours, span) : ''),
    ) +
    section(
      `Busy ${first.worker}s`,
      'How many are at work at each time, in the colours of the kernels above.',
      (await Promise.all(busy)).join(''),
    )
  );
}

function legend(timeline: Timeline, colours: string[], drawn: boolean): string {
  const totals = kernelTotals(timeline);
  const work = totals.reduce((sum, { time }) => sum + time, 0);
  const items = totals.flatMap(({ tasks, time, example }, k) => {
    if (time === 0) return [];
    const name = escapeHtml(printable(timeline.kernels[k], 40));
    const share = `${counted(tasks, 'task')}, ${percent(time, work)} of busy time`;
    const meaning = meaningOf(kernelMeaning(timeline.kernels[k], timeline.label(example)));
    return `<li><i style="background:${colours[k]}"></i><b>${name}</b> <small>${share}</small>${meaning}</li>`;
  });
  const shown = items.slice(0, MAX_LEGEND);
  if (items.length > shown.length) shown.push(`<li>and ${items.length - shown.length} more</li>`);
  if (drawn && timeline.critical.length > 0) {
    const meaning = meaningOf('The longest chain of tasks that each wait for the one before.');
    shown.push(`<li><i class="critical"></i>critical path${meaning}</li>`);
  }
  const tiled = totals.some(({ example }, k) =>
    kernelMeaning(timeline.kernels[k], timeline.label(example))?.includes('tile'),
  );
  return `${tiled ? `<p>${TILES}</p>` : ''}<ul class="legend">${shown.join('')}</ul>`;
}

/** The tasks of one timeline and the links of its critical path, with its heading and the line of its end. */
function bars({ timeline, rows, top, pitch, span }: Band, colours: string[]): string[] {
  const { start, end, processor, kernel, makespan, unit, worker, heading } = timeline;
  const gap = pitch >= 20 ? 4 : pitch >= 8 ? 1 : 0;
  const x = (time: number): string => across(time, span);
  const middle = (row: number): number => top + (row + 0.5) * pitch;
  const critical = timeline.critical.filter((task) => processor[task] >= 0);
  const isCritical = new Set(critical);

  const bar = (task: number): string => {
    const [row, length] = [processor[task], end[task] - start[task]];
    const name = printable(timeline.kernels[kernel[task]], 40);
    const details = [
      timeline.label(task),
      `${name} on ${worker} ${timeline.rowName(row)}`,
      `from ${formatNumber(start[task])} to ${formatNumber(end[task])}${unit}, taking ${formatNumber(length)}${unit}`,
      ...(isCritical.has(task) ? ['on the critical path'] : []),
    ];
    const pixels = (NOMINAL_WIDTH * length) / span;
    const caption =
      pitch >= 16 && [details[0], name].find((text) => CHARACTER_WIDTH * text.length + 4 < pixels);
    return (
      `<rect class="task${isCritical.has(task) ? ' critical' : pixels < 4 ? ' thin' : ''}" x="${x(start[task])}" ` +
      `y="${middle(row) - (pitch - gap) / 2}" width="${x(length)}" height="${pitch - gap}" ` +
      `fill="${colours[kernel[task]]}" aria-label="${escapeHtml(details.join('\n'))}"/>` +
      (caption
        ? `<text x="${x(start[task] + length / 2)}" y="${middle(row)}">${escapeHtml(caption)}</text>`
        : '')
    );
  };
  const others = [...start.keys()].filter((task) => processor[task] >= 0 && !isCritical.has(task));
  const links = critical.slice(1).map((task, k) => {
    const from = `x1="${x(end[critical[k]])}" y1="${middle(processor[critical[k]])}"`;
    return `<line class="link" ${from} x2="${x(start[task])}" y2="${middle(processor[task])}"/>`;
  });
  const frame = heading
    ? `<text class="heading" x="4" y="${top - HEADING_HEIGHT / 3}">${heading}: ${rounded(makespan)}${unit}</text>` +
      `<line class="finish" x1="${x(makespan)}" x2="${x(makespan)}" y1="${top - 6}" y2="${top + rows * pitch}"/>`
    : '';
  return [...others.map(bar), ...links, ...critical.map(bar), frame];
}

/** Horizontal positions are percentages, so zooming only has to widen the drawing. */
function gantt(timelines: Timeline[], colours: string[], span: number): string {
  const counts = timelines.map(shownRows);
  const pitch = Math.max(3, Math.min(36, Math.floor(600 / counts.reduce((sum, rows) => sum + rows))));
  let height = AXIS_HEIGHT;
  const bands = timelines.map((timeline, k): Band => {
    const top = height + (timeline.heading ? HEADING_HEIGHT : 0);
    height = top + counts[k] * pitch;
    return { timeline, rows: counts[k], top, pitch, span };
  });
  const [{ unit }] = timelines;
  const x = (time: number): string => across(time, span);
  const axes = ZOOMS.map((zoom) => {
    const marks = ticks(span, 10 * zoom).map(
      (time) =>
        `<line x1="${x(time)}" x2="${x(time)}" y1="4" y2="${height}"/>` +
        `<text x="${x(time)}" dx="4" y="11">${formatNumber(time)}${unit}</text>`,
    );
    return `<g class="axis" data-zoom="${zoom}"${zoom > 1 ? ' display="none"' : ''}>${marks.join('')}</g>`;
  });
  const every = Math.ceil(12 / pitch);
  const named = bands.flatMap(({ timeline, rows, top }) =>
    Array.from({ length: Math.ceil(rows / every) }, (_, k) => ({
      name: timeline.rowName(k * every),
      y: top + (k * every + 0.5) * pitch,
    })),
  );
  const margin = Math.max(42, ...named.map(({ name }) => CHARACTER_WIDTH * name.length));
  const names = named.map(({ name, y }) => `<text x="${margin}" y="${y}">${escapeHtml(name)}</text>`);
  const buttons = ZOOMS.map(
    (zoom) => `<button value="${zoom}" aria-pressed="${zoom === 1}">${zoom}×</button>`,
  );
  return `<div class="gantt"><svg class="rows" width="${margin + 8}" height="${height}">${names.join('')}</svg>
<div id="scroll"><svg id="bars" width="100%" height="${height}" aria-label="Gantt chart">
${[...axes, ...bands.flatMap((band) => bars(band, colours))].join('\n')}
</svg></div></div><p id="zoom">Zoom ${buttons.join('')}</p><div id="tip" role="tooltip" hidden></div>
<script>${SCRIPT}</script>`;
}

/** About `count` round times from 0, leaving room for the last one's text. */
function ticks(span: number, count: number): number[] {
  const power = 10 ** Math.floor(Math.log10(span / count));
  const step = power * ([1, 2, 5].find((factor) => factor * power * count * 1.4 >= span) ?? 10);
  if (!(step > 0)) return [0];
  return Array.from({ length: Math.ceil(span / step - 0.4) }, (_, k) => k * step);
}

// The script is constant: it reads the details from the bars, and shows them as text.
const SCRIPT = `{
const [bars, view, tip, zoom] = ['bars', 'scroll', 'tip', 'zoom'].map((id) => document.getElementById(id));
bars.onpointermove = bars.onpointerdown = ({ target, clientX, clientY }) => {
  tip.hidden = !target.matches('.task');
  if (tip.hidden) return;
  tip.textContent = target.getAttribute('aria-label');
  tip.style.left = Math.max(0, Math.min(clientX + 14, innerWidth - tip.offsetWidth - 20)) + 'px';
  tip.style.top = Math.min(clientY + 16, innerHeight - tip.offsetHeight - 4) + 'px';
};
bars.onpointerleave = () => (tip.hidden = true);
zoom.onclick = ({ target }) => {
  if (!target.value) return;
  const centre = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth;
  bars.setAttribute('width', 100 * target.value + '%');
  view.scrollLeft = centre * view.scrollWidth - view.clientWidth / 2;
  for (const button of zoom.children) button.setAttribute('aria-pressed', button === target);
  for (const axis of bars.querySelectorAll('.axis')) {
    axis.setAttribute('display', axis.dataset.zoom === target.value ? 'inline' : 'none');
  }
};
}`;
