import type * as Plot from '@observablehq/plot';
import type { CurvePoint } from '../scaling.js';
import { meaningOf } from './page.js';
import type { Timeline } from './timeline.js';

const SLICES = 500;

/** Draws to SVG text here, so that the page needs no library. No user's text passes through Plot. */
async function draw(options: (plot: typeof Plot) => Plot.PlotOptions): Promise<string> {
  const [library, { parseHTML }] = await Promise.all([
    import('@observablehq/plot'),
    import('linkedom/worker'),
  ]);
  const { document } = parseHTML('<html></html>');
  const frame = { width: 1100, marginLeft: 50, marginTop: 26, marginBottom: 40, style: { fontSize: '12px' } };
  return library.plot({ document, ...frame, ...options(library) }).outerHTML;
}

/** The mean number of processors that run each colour's kernels, in equal slices of time. */
export function activity(timeline: Timeline, colours: string[], slices: number): Map<string, Float64Array> {
  const { start, end, kernel, makespan } = timeline;
  const busy = new Map([...new Set(colours)].map((colour) => [colour, new Float64Array(slices)]));
  for (let task = 0; task < start.length; task++) {
    const [from, to] = [(start[task] / makespan) * slices, (end[task] / makespan) * slices];
    const row = busy.get(colours[kernel[task]])!;
    for (let k = Math.floor(from); k < Math.min(to, slices); k++)
      row[k] += Math.min(to, k + 1) - Math.max(from, k);
  }
  return busy;
}

/** The axis of time runs to `span`. */
export function activityChart(timeline: Timeline, colours: string[], span: number): Promise<string> {
  const { makespan, worker, unit } = timeline;
  // Whole times fall on the edges of slices, so their steps stay sharp.
  const slices = Number.isInteger(makespan) && makespan <= SLICES ? makespan : SLICES;
  const points = [...activity(timeline, colours, slices)].flatMap(([colour, busy]) =>
    [...busy, busy[slices - 1]].map((y, k) => ({ x: (makespan * k) / slices, y, colour })),
  );
  return draw(({ areaY, ruleY }) => ({
    height: 210,
    marginRight: 12,
    ariaLabel: `Busy ${worker}s over time`,
    x: { label: unit ? `time (${unit.trim()})` : 'time', domain: [0, span] },
    y: {
      label: timeline.heading ? `${timeline.heading}: ${worker}s` : `${worker}s`,
      grid: true,
      ticks: Math.min(5, timeline.processors),
    },
    color: { type: 'identity' },
    marks: [areaY(points, { x: 'x', y: 'y', fill: 'colour', curve: 'step-after' }), ruleY([0])],
  }));
}

interface Series {
  name: string;
  meaning: string;
  stroke: string;
  dash?: string;
  time: (point: CurvePoint) => number;
}

const SERIES: Series[] = [
  {
    name: 'rooftop bound',
    meaning: 'No schedule rises above it. It counts the work and the longest chain of tasks.',
    stroke: '#777777',
    dash: '6 4',
    time: ({ bounds }) => bounds.rooftop,
  },
  {
    name: 'ALAP bound',
    meaning: 'It also counts the idle time at the end, with tasks run as late as possible.',
    stroke: '#e08a00',
    time: ({ bounds }) => bounds.alap,
  },
  {
    name: 'two-ended bound',
    meaning: 'It also counts the idle time at the start, so it is the tightest.',
    stroke: '#c0392b',
    dash: '3 3',
    time: ({ bounds }) => bounds.twoEnded,
  },
  {
    name: 'list schedule',
    meaning: 'What you get if no processor idles while a task is ready.',
    stroke: '#1f5fbf',
    time: ({ makespan }) => makespan,
  },
  {
    name: 'guarantee',
    meaning: 'No list schedule falls below it.',
    stroke: '#2e8b57',
    dash: '1 3',
    time: ({ bounds }) => bounds.guarantee,
  },
];

/** Speed-up is work over time, so a lower bound on the makespan is a ceiling here. */
export async function speedupChart(
  curve: readonly CurvePoint[],
  shown: { x: number; y: number },
): Promise<string> {
  const points = [...curve].sort((a, b) => a.processors - b.processors);
  const chart = await draw(({ dot, line, ruleY }) => ({
    height: 380,
    ariaLabel: 'Speed-up against processors',
    x: { label: 'processors', tickFormat: (value: number) => (Number.isInteger(value) ? String(value) : '') },
    y: { label: 'speed-up', grid: true, nice: true },
    marks: [
      ruleY([0]),
      SERIES.map(({ name, stroke, dash, time }) =>
        line(points, {
          x: 'processors',
          y: (point: CurvePoint) => point.bounds.work / time(point),
          stroke,
          strokeWidth: 2,
          strokeDasharray: dash,
          ariaDescription: name,
          marker: points.length === 1 ? 'dot' : undefined,
        }),
      ),
      dot([shown], { x: 'x', y: 'y', r: 5, fill: 'black', stroke: 'white' }),
    ],
  }));
  const items = SERIES.map(({ name, meaning, stroke, dash = 'none' }) => {
    const sample = `<path d="M0 5H26" stroke="${stroke}" stroke-width="2" stroke-dasharray="${dash}"/>`;
    return `<li><svg width="32" height="10">${sample}</svg>${name}${meaningOf(meaning)}</li>`;
  });
  return `<ul class="legend">${items.join('')}<li>● the schedule above</li></ul>${chart}`;
}
