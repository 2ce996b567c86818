/** The HTML report: one file, with no script and nothing to fetch. */
import type { Results } from '../results.js';
import type { Section } from '../section.js';
import { drawChart } from './chart.js';
import { escaped, tag } from './element.js';
import { facts } from './facts.js';
import { figureAt } from './figure.js';
import { grid } from './tables.js';

const STYLE = `
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; }
body { max-width: 1100px; margin: 2rem auto; padding: 0 1rem; }
h2 { margin: 2.5rem 0 0.3rem; }
svg { display: block; max-width: 100%; height: auto; margin: 1rem 0; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.2rem 1rem; margin-top: 2rem; }
dt { font-weight: 600; }
dd { margin: 0; overflow-wrap: anywhere; }
.warning { padding: 0.5rem 0.8rem; border-left: 4px solid #e0861a; background: #e0861a22; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.2rem 0.6rem; border-bottom: 1px solid #8884; text-align: left; }
td { white-space: nowrap; }
.number { text-align: right; }
`;

function table(section: Section): string {
  const { headings, cells, numeric } = grid(section);
  const row = (name: string, line: string[]): string =>
    tag(
      'tr',
      line.map((cell, k) => tag(name, escaped(cell), numeric[k] ? 'class="number"' : '')),
    );
  const rows = [row('th', headings), ...cells.map((line) => row('td', line))];
  return tag('div', tag('table', rows), 'class="scroll"');
}

function sectionMarkup(section: Section, figure = ''): string {
  const charts = (section.charts ?? []).map((chart) => drawChart(section, chart));
  const heading = [tag('h2', escaped(section.title)), tag('p', escaped(section.method))];
  return tag('section', [...heading, figure, ...charts, table(section)]);
}

export function htmlReport(runs: Results[]): string {
  const warnings = [...new Set(runs.flatMap((run) => run.warnings))];
  const body = [
    tag('h1', 'Tilewise benchmarks'),
    ...warnings.map((text) => tag('p', `<strong>Warning:</strong> ${escaped(text)}`, 'class="warning"')),
    ...runs.flatMap((run) => [
      tag(
        'dl',
        facts(run).map(([name, value]) => tag('dt', escaped(name)) + tag('dd', escaped(value))),
      ),
      ...run.sections.map((section, k) => sectionMarkup(section, figureAt(run, k))),
    ]),
  ];
  const head = [
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    tag('title', 'Tilewise benchmarks'),
    tag('style', STYLE),
  ];
  return `<!doctype html>\n${tag('html', [tag('head', head), tag('body', body.join('\n'))], 'lang="en"')}\n`;
}
