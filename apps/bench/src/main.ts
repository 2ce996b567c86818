import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { compactJson, EXPERIMENTS, otherResults } from './experiments.js';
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

type Setting = Pick<Results, 'date' | 'command' | 'machine' | 'packages'>;

/** Runs the named suites in turn, and saves what there is after each. */
async function measure(
  suites: typeof SUITES,
  names: string[],
  flags: GivenFlags,
  setting: Setting,
  save: (results: Results) => Promise<void>,
): Promise<Results> {
  const sections: Section[] = [];
  const soFar = (): Results => ({ version: RESULTS_VERSION, ...setting, ...notes(), sections });
  console.log(machineLine(setting.machine));
  for (const name of names) {
    const start = performance.now();
    try {
      for (const section of await suites[name](flagsFor(name, flags))) {
        if (!section.detail || flags.everyCase) console.log(terminalTable(section));
        sections.push(section);
      }
    } catch (error) {
      noteWarning(`The suite ${name} failed: ${(error as Error).message}`);
      process.exitCode = 1;
    }
    await save(soFar());
    console.error(`\n${name} took ${((performance.now() - start) / 1000).toFixed(0)} s.`);
  }
  return soFar();
}

async function run(flags: GivenFlags): Promise<void> {
  await mkdir(flags.out, { recursive: true });
  const date = new Date().toISOString();
  const setting = { date, command: commandLine(), machine: describeMachine(), packages: packageVersions() };
  if (flags.experiments) {
    const file = join(flags.out, 'results.json');
    const others = await otherResults(file, flags.experiments, setting.machine);
    await measure(EXPERIMENTS, flags.experiments, flags, setting, (fresh) =>
      writeFile(file, compactJson(fresh, others)),
    );
    return console.error(`Results: ${file}`);
  }
  const stem = join(flags.out, date.replace(/[:.]/g, '-'));
  const results = await measure(SUITES, flags.suite, flags, setting, (soFar) =>
    writeFile(`${stem}.json`, `${JSON.stringify(soFar, null, 2)}\n`),
  );
  console.error(`Results: ${stem}.json`);
  await writeReport(`${stem}.html`, [results]);
}

async function redraw(files: string[], { out, markdown, svg, figures }: GivenFlags): Promise<void> {
  const runs = await Promise.all(files.map(readResults));
  for (const warning of runs.flatMap(({ warnings }) => warnings)) noteWarning(warning);
  const { figureFiles, firstPicture } = await import('./report/figure.js');
  if (svg !== undefined) await writeFile(svg, firstPicture(runs));
  if (figures !== undefined) {
    const pictures = figureFiles(runs);
    await mkdir(figures, { recursive: true });
    for (const [name, picture] of pictures) await writeFile(join(figures, name), picture);
    console.error(`Figures in ${figures}: ${[...pictures.keys()].join(', ')}`);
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
