import { activityChart } from './charts.js';
import { kernelColours } from './colours.js';
import { section } from './page.js';
import { escapeHtml, formatNumber, percent, printable } from './text.js';
import { kernelTotals, type Timeline } from './timeline.js';

// Beyond these, a browser takes many seconds over the page.
const MAX_BARS = 50_000;
const MAX_ROWS = 2000;
const MAX_LEGEND = 24;

const ZOOMS = [1, 4, 16, 64];
const NOMINAL_WIDTH = 1000;
const AXIS_HEIGHT = 22;

/** The legend, the Gantt chart where it is small enough, and the busy processors over time. */
export async function timelineSections(timeline: Timeline): Promise<string> {
  const { start, processor, worker, makespan } = timeline;
  if (makespan === 0) return section('Schedule', 'No task takes any time, so there is nothing to draw.', '');
  const colours = kernelColours(timeline.kernels);
  const used = processor.reduce((most, row) => Math.max(most, row + 1), 0);
  const drawn = start.length <= MAX_BARS && used <= MAX_ROWS;
  const idle = timeline.processors - used;
  const rows = idle > 64 ? used : timeline.processors;
  const note = drawn
    ? `One row for each ${worker}; white is idle. Point at a task for its details.` +
      (rows < timeline.processors ? ` The ${idle} that get no task are left out.` : '')
    : `${start.length} tasks on ${used} ${worker}s are too many to draw one by one ` +
      `(the limits are ${MAX_BARS} and ${MAX_ROWS}). The chart below sums them up.`;
  const key = legend(timeline, colours, drawn);
  return (
    section('Schedule', note, key + (drawn ? gantt(timeline, colours, rows) : '')) +
    section(
      `Busy ${worker}s`,
      'The mean over each slice of time, by kernel.',
      await activityChart(timeline, colours),
    )
  );
}

function legend(timeline: Timeline, colours: string[], drawn: boolean): string {
  const totals = kernelTotals(timeline);
  const work = totals.reduce((sum, { time }) => sum + time, 0);
  const items = totals.flatMap(({ tasks, time }, k) => {
    if (time === 0) return [];
    const name = escapeHtml(printable(timeline.kernels[k], 40));
    const share = `${tasks} ${tasks === 1 ? 'task' : 'tasks'}, ${percent(time, work)} of work`;
    return `<li><i style="background:${colours[k]}"></i><b>${name}</b> <small>${share}</small></li>`;
  });
  const shown = items.slice(0, MAX_LEGEND);
  if (items.length > shown.length) shown.push(`<li>and ${items.length - shown.length} more</li>`);
  if (drawn && timeline.critical.length > 0) shown.push('<li><i class="critical"></i>critical path</li>');
  return `<ul class="legend">${shown.join('')}</ul>`;
}

/** Horizontal positions are percentages, so zooming only has to widen the drawing. */
function gantt(timeline: Timeline, colours: string[], rows: number): string {
  const { start, end, processor, kernel, makespan, unit, worker } = timeline;
  const pitch = Math.max(3, Math.min(36, Math.floor(600 / rows)));
  const gap = pitch >= 20 ? 4 : pitch >= 8 ? 1 : 0;
  const height = rows * pitch + AXIS_HEIGHT;
  const x = (time: number): string => `${Number(((100 * time) / makespan).toFixed(5))}%`;
  const middle = (row: number): number => AXIS_HEIGHT + (row + 0.5) * pitch;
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
    const pixels = (NOMINAL_WIDTH * length) / makespan;
    const caption = pitch >= 16 && [details[0], name].find((text) => 7 * text.length + 4 < pixels);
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
  const axes = ZOOMS.map((zoom) => {
    const marks = ticks(makespan, 10 * zoom).map(
      (time) =>
        `<line x1="${x(time)}" x2="${x(time)}" y1="4" y2="${height}"/>` +
        `<text x="${x(time)}" dx="4" y="11">${formatNumber(time)}${unit}</text>`,
    );
    return `<g class="axis" data-zoom="${zoom}"${zoom > 1 ? ' display="none"' : ''}>${marks.join('')}</g>`;
  });
  const every = Math.ceil(12 / pitch);
  const names = Array.from({ length: Math.ceil(rows / every) }, (_, k) => k * every).map(
    (row) => `<text x="42" y="${middle(row)}">${escapeHtml(timeline.rowName(row))}</text>`,
  );
  const buttons = ZOOMS.map(
    (zoom) => `<button value="${zoom}" aria-pressed="${zoom === 1}">${zoom}×</button>`,
  );
  return `<div class="gantt"><svg class="rows" width="50" height="${height}">${names.join('')}</svg>
<div id="scroll"><svg id="bars" width="100%" height="${height}" aria-label="Gantt chart">
${[...axes, ...others.map(bar), ...links, ...critical.map(bar)].join('\n')}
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
