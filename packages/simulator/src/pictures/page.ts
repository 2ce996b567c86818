import { FIGURES, titleTerms } from './terms.js';
import { escapeHtml } from './text.js';

export type Facts = readonly (readonly [name: string, value: string, meaning?: string])[];

/** What a page says before any picture. All three are text. */
export interface Opening {
  readonly title: string;
  readonly verdict: string;
  /** What one unit of time is. */
  readonly time: string;
}

export const MILLISECONDS = 'Times are in milliseconds (ms), as measured in the run.';

const STYLE = `
body { font: 14px/1.45 system-ui, sans-serif; color: #1c2330; background: white; max-width: 1100px; margin: 24px auto; padding: 0 20px; overflow-wrap: anywhere }
h1 { font-size: 24px; margin: 0 0 14px }
h2 { font-size: 17px; margin: 28px 0 2px }
section > svg { margin-top: 8px }
p, dt, small { color: #596273; margin: 0 }
.verdict { font-size: 18px; color: inherit; background: #eef3fb; border-left: 4px solid #1f5fbf; padding: 12px 16px; margin-bottom: 10px }
.term b { color: #1c2330 }
small { font-size: 13px; font-weight: normal }
dl { margin: 8px 0 0 }
dl div { display: grid; grid-template-columns: 2fr 4fr 7fr; gap: 16px; align-items: baseline; padding: 4px 0; border-top: 1px solid #e6e9ef }
dd { margin: 0; font-weight: 600 }
@media (max-width: 640px) { dl div { display: block } }
.legend { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(340px, 100%), 1fr)); gap: 6px 18px; list-style: none; padding: 0; margin: 10px 0 }
.legend .meaning { display: block; margin-left: 20px; color: #1c2330 }
.legend svg + .meaning { margin-left: 32px; color: #596273 }
.legend i { display: inline-block; box-sizing: border-box; width: 14px; height: 14px; margin-right: 6px; vertical-align: -2px }
.legend .critical { border: 2px solid black }
.gantt { display: flex; padding-right: 12px }
.gantt svg { display: block; flex: none }
.gantt text { font-size: 11px; dominant-baseline: central; text-anchor: middle; pointer-events: none }
.gantt .rows text { text-anchor: end; fill: #596273 }
.gantt .axis text { text-anchor: start; fill: #596273 }
.gantt .heading { text-anchor: start; font-size: 13px; font-weight: 600 }
.finish { stroke: #c0392b; stroke-width: 2 }
.axis line { stroke: #dde1e8 }
#scroll { flex: 1; min-width: 0; overflow-x: auto }
.task { stroke: white; stroke-width: 0.6 }
#bars[width="100%"] .thin { stroke: none; shape-rendering: crispEdges }
.task.critical { stroke: black; stroke-width: 1.6 }
.task:hover { filter: brightness(0.8) }
.link { stroke: black; stroke-opacity: 0.45; stroke-dasharray: 2 2; pointer-events: none }
#zoom { margin: 8px 12px 0; text-align: right }
button { font: inherit; margin-left: 4px; border: 1px solid #c5cad4; border-radius: 4px; background: white; cursor: pointer }
button[aria-pressed="true"] { background: #1c2330; color: white }
#tip { position: fixed; width: max-content; max-width: 420px; padding: 6px 10px; border-radius: 5px; background: #1c2330; color: white; white-space: pre-wrap; pointer-events: none }
#tip::first-line { font-weight: 600 }
table { border-collapse: collapse; margin-top: 10px; font-variant-numeric: tabular-nums }
th { font-weight: normal; color: #596273 }
.wide { overflow: auto; max-height: 90vh }
.times th, .times td { padding: 1px 9px; text-align: right; white-space: nowrap; border: 1px solid white }
.trees { width: 100%; table-layout: fixed; text-align: left }
.trees th:first-child { width: 42%; padding: 3px 16px 3px 0 }
.trees tr + tr th { color: inherit }
.trees small { display: block }
.trees i { display: inline-block; height: 14px; margin-right: 6px; vertical-align: -2px; background: #9cc3e6 }
.best { font-weight: 700 }
.best i { background: #1f5fbf }
`;

// Nothing is ever fetched, whatever the page holds.
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/** `heading` and `note` are text; `html` is markup. */
export function section(heading: string, note: string, html: string): string {
  return `<section><h2>${escapeHtml(heading)}</h2><p>${escapeHtml(note)}</p>\n${html}</section>\n`;
}

/** The words that explain a term, as markup to put beside it. */
export const meaningOf = (text?: string): string =>
  text ? `<small class="meaning">${escapeHtml(text)}</small>` : '';

export function figuresSection(facts: Facts): string {
  if (facts.length === 0) return '';
  const rows = facts.map(
    ([name, value, meaning = FIGURES.get(name)]) =>
      `<div><dt>${escapeHtml(name)}</dt><dd>${escapeHtml(value)}</dd>${meaningOf(meaning)}</div>`,
  );
  return `<section><h2>The figures</h2><dl>${rows.join('')}</dl></section>\n`;
}

export function page({ title, verdict, time }: Opening, html: string): string {
  const terms = titleTerms(title).map(
    ([term, meaning]) => `<p class="term"><b>${escapeHtml(term)}:</b> ${escapeHtml(meaning)}</p>`,
  );
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title><style>${STYLE}</style></head>
<body><h1>${escapeHtml(title)}</h1>
<p class="verdict">${escapeHtml(verdict)}</p>
${terms.join('')}<p>${escapeHtml(time)}</p>
${html}</body></html>
`;
}
