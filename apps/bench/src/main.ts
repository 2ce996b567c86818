import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { flagsFor, parseFlags, type GivenFlags } from './parse-flags.js';
import { commandLine, describeMachine, packageVersions } from './machine.js';
import { notes, noteWarning } from './record.js';
import { machineLine } from './report/facts.js';
import { markdownReport } from './report/markdown.js';
import { terminalTable } from './report/tables.js';
import { readResults, RESULTS_VERSION, type Results } from './results.js';
import type { Section } from './section.js';
import { SUITES } from './suites/index.js';

/** Plot is loaded only now, so that it takes no memory while anything is measured. */
async function writeReport(file: string, runs: Results[]): Promise<void> {
  const { htmlReport } = await import('./report/page.js');
  await writeFile(file, htmlReport(runs));
  console.error(`Report: ${file}`);
}

async function run(flags: GivenFlags): Promise<void> {
  await mkdir(flags.out, { recursive: true });
  const date = new Date().toISOString();
  const stem = join(flags.out, date.replace(/[:.]/g, '-'));
  const setting = { date, command: commandLine(), machine: describeMachine(), packages: packageVersions() };
  const sections: Section[] = [];
  const soFar = (): Results => ({ version: RESULTS_VERSION, ...setting, ...notes(), sections });
  console.log(machineLine(setting.machine));

  for (const name of flags.suite) {
    try {
      for (const section of await SUITES[name](flagsFor(name, flags))) {
        if (!section.detail || flags.everyCase) console.log(terminalTable(section));
        sections.push(section);
      }
    } catch (error) {
      noteWarning(`The suite ${name} failed: ${(error as Error).message}`);
      process.exitCode = 1;
    }
    await writeFile(`${stem}.json`, `${JSON.stringify(soFar(), null, 2)}\n`);
  }
  console.error(`\nResults: ${stem}.json`);
  await writeReport(`${stem}.html`, [soFar()]);
}

async function redraw(files: string[], { out, markdown, svg }: GivenFlags): Promise<void> {
  const runs = await Promise.all(files.map(readResults));
  for (const warning of runs.flatMap(({ warnings }) => warnings)) noteWarning(warning);
  if (svg !== undefined) {
    const { firstChart } = await import('./report/chart.js');
    await writeFile(svg, firstChart(runs.flatMap(({ sections }) => sections)));
  }
  if (markdown) console.log(markdownReport(runs));
  await mkdir(out, { recursive: true });
  await writeReport(join(out, 'report.html'), runs);
}

const flags = parseFlags();
await (flags.report ? redraw(flags.report, flags) : run(flags)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
