/** The course of every computing command: check the outputs, read, compute, check, write, print. */
import { writeFile } from 'node:fs/promises';
import { checkWritable, writeMatrix, type FileMatrix } from '@tilewise/io';
import type { CholeskyOptions, Options, Report } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import { withFileNames } from './failure.js';
import { checkReportFile, readInputs } from './files.js';
import type { ComputingFlags } from './flags.js';
import { interruption } from './interrupt.js';
import { withProgress } from './progress.js';
import { summaryAsJson, summaryAsText, type Fact, type Summary } from './summary.js';

const RATIO_LIMIT = 30;

interface Answer<Name extends string> {
  results: Record<Name, FileMatrix>;
  facts?: Fact[];
  /** LAPACK's test ratio. Called only for `--check`. */
  check(): Promise<number>;
}

interface Job<Name extends string> {
  label: string;
  inputs: string[];
  /** Each result's name, and its file if it has one. */
  outputs: Record<Name, string | undefined>;
  /** Gives `observed` to the one library call that is timed and traced, and `plain` to any other. */
  compute(matrices: FileMatrix[], observed: Options, plain: Options): Promise<Answer<Name>>;
}

async function checkOutputs(paths: (string | undefined)[], flags: ComputingFlags): Promise<void> {
  if (flags.json && paths.includes('-')) {
    throw new TilewiseError('OPTION', '--json needs standard output to itself. Write the result to a file.');
  }
  for (const path of paths) if (path !== undefined) await checkWritable(path);
  if (flags.trace !== undefined) await checkReportFile(flags.trace);
}

async function summarize<Name extends string>(
  job: Job<Name>,
  matrices: FileMatrix[],
  flags: ComputingFlags,
): Promise<Summary> {
  const { threads, tile, backend, triangle } = flags;
  const plain: CholeskyOptions = { threads, tile, backend, triangle, signal: interruption };
  const reports: Report[] = [];
  const observed: Options = { ...plain, trace: flags.trace !== undefined, onReport: (r) => reports.push(r) };
  const answer = await withProgress(job.label, (onProgress) =>
    job.compute(matrices, { ...observed, onProgress }, plain),
  );
  const report = reports[reports.length - 1];
  const warnings = [...report.warnings];
  const testRatio = flags.check ? await answer.check() : undefined;
  if (testRatio !== undefined && !(testRatio < RATIO_LIMIT)) {
    warnings.push(`the test ratio is not under ${RATIO_LIMIT}: do not trust this result.`);
  }
  const names = Object.keys(job.outputs) as Name[];
  const results = names.map((name) => ({ name, matrix: answer.results[name], path: job.outputs[name] }));
  return { input: matrices[0], report, results, facts: answer.facts ?? [], testRatio, warnings };
}

export async function runJob<Name extends string>(flags: ComputingFlags, job: Job<Name>): Promise<void> {
  const paths = Object.values<string | undefined>(job.outputs);
  await checkOutputs(paths, flags);
  const inputs = await readInputs(job.inputs);
  const matrices = inputs.map(({ matrix }) => matrix);
  const summary = await summarize(job, matrices, flags).catch((error: unknown) => {
    throw withFileNames(error, inputs);
  });
  for (const warning of summary.warnings) console.error(`warning: ${warning}`);
  for (const { matrix, path } of summary.results) {
    if (path !== undefined) await writeMatrix(path, matrix, { signal: interruption });
  }
  if (flags.trace !== undefined) await writeFile(flags.trace, JSON.stringify(summary.report.trace));
  const stream = paths.includes('-') ? process.stderr : process.stdout;
  stream.write(`${(flags.json ? summaryAsJson : summaryAsText)(summary, flags)}\n`);
}
