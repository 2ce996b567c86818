/** The course of every computing command: check the outputs, read, compute, check, write, print. */
import { checkWritable, writeMatrix, type FileMatrix } from '@tilewise/io';
import {
  multiplySync,
  type CholeskyOptions,
  type MatrixSink,
  type Options,
  type QrOptions,
  type Report,
} from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import { withFileNames } from './failure.js';
import { protectArchives, readInputs, splitMember, type Input } from './files.js';
import type { ComputingFlags } from './flags.js';
import { printable } from './format.js';
import { interruption } from './interrupt.js';
import { withProgress } from './progress.js';
import { checkSameInputs, checkSharedFolders, clusterFor, isLeader, Sinks } from './ranks.js';
import { checkReportFiles, writeReport } from './report-files.js';
import { identity, protect } from './same-file.js';
import { summaryAsJson, summaryAsText, type Display, type Fact, type Summary } from './summary.js';
import { isTreeFile, treeOptions } from './tree.js';

const RATIO_LIMIT = 30;

interface Answer<Name extends string> {
  results: Partial<Record<Name, FileMatrix>>;
  /** Printed in place of the results that have no file. */
  display?: Display;
  facts?: Fact[];
  /** More keys for `--json`. */
  json?: object;
  warnings?: string[];
  /** LAPACK's test ratio. Called only for `--check`. */
  check(): Promise<number>;
}

interface Job<Name extends string> {
  label: string;
  /** Matrix files, or another way to come by the matrices. */
  inputs: string[] | (() => Promise<Input[]>);
  /** The file that `inputs` reads, if that is a function. No output may replace it. */
  table?: string;
  /** Whether the errors of `compute` already name their file. */
  namesFiles?: boolean;
  /** Each result's name, and its file if it has one. */
  outputs: Record<Name, string | undefined>;
  /**
   * Gives `observed` to the one library call that is timed and traced, and `plain` to any other.
   * `into` gives the option of that name, for a result that may be too large for one rank.
   */
  compute(
    matrices: FileMatrix[],
    observed: Options,
    plain: Options,
    into: (name: Name) => MatrixSink | undefined,
  ): Promise<Answer<Name>>;
}

export const asVector = (data: Float64Array): FileMatrix => ({
  rows: data.length,
  cols: 1,
  data,
  vector: true,
});

async function checkOutputs(paths: (string | undefined)[], flags: ComputingFlags): Promise<void> {
  if (flags.json && paths.includes('-')) {
    throw new TilewiseError('OPTION', '--json needs standard output to itself. Write the result to a file.');
  }
  const files = paths.filter((path) => path !== undefined);
  if (new Set(files.map(identity)).size < files.length) {
    throw new TilewiseError('OPTION', 'two results cannot go to the same file.');
  }
  for (const path of files) await checkWritable(path);
  checkSharedFolders(files);
  await checkReportFiles([flags.trace], files);
}

function protectInputs(
  { inputs, table, outputs }: Omit<Job<string>, 'compute'>,
  { trace, tree }: ComputingFlags,
): void {
  const matrices = Array.isArray(inputs) ? inputs : [];
  const written = [...Object.values(outputs), trace];
  protect([table], 'the table to be fitted', written);
  protect([tree !== undefined && isTreeFile(tree) ? tree : undefined], 'the file of --tree', written);
  protect(
    matrices.map((argument) => splitMember(argument).path),
    'an input',
    [trace],
  );
  protectArchives(matrices, written);
}

/** Has the library judge the flags before a large file is read. It checks options before it notices the abort. */
function checkLimits({ threads, tile, backend, seed, innerBlock }: ComputingFlags): void {
  try {
    const options: QrOptions = { threads, tile, backend, seed, innerBlock, signal: AbortSignal.abort() };
    multiplySync([], [], options);
  } catch (error) {
    if (error instanceof TilewiseError) throw error;
  }
}

async function summarize<Name extends string>(
  job: Job<Name>,
  matrices: FileMatrix[],
  flags: ComputingFlags,
  tree: QrOptions,
  sinks: Sinks,
): Promise<Summary> {
  const { threads, tile, backend, triangle, order, barriers, policy, seed } = flags;
  const plain: CholeskyOptions = {
    threads,
    tile,
    backend,
    triangle,
    signal: interruption,
    cluster: clusterFor(flags, matrices[0]),
  };
  const reports: Report[] = [];
  const observed: CholeskyOptions = {
    ...plain,
    ...tree,
    order,
    barriers,
    policy,
    seed,
    trace: flags.trace !== undefined,
    onReport: (r) => reports.push(r),
  };
  const answer = await withProgress(job.label, (onProgress) =>
    job.compute(matrices, { ...observed, onProgress }, plain, sinks.into),
  );
  const report = reports[reports.length - 1];
  const warnings = [...report.warnings, ...(answer.warnings ?? [])];
  const testRatio = flags.check ? await answer.check() : undefined;
  if (testRatio !== undefined && !(testRatio < RATIO_LIMIT)) {
    warnings.push(`the test ratio is not under ${RATIO_LIMIT}: do not trust this result.`);
  }
  const names = Object.keys(job.outputs) as Name[];
  const results = names.flatMap((name) => {
    const [matrix, path] = [answer.results[name], job.outputs[name]];
    return matrix && (path !== undefined || !(answer.display || sinks.has(name)))
      ? [{ name, matrix, path }]
      : [];
  });
  const notices = matrices.flatMap((matrix) => matrix.notices ?? []);
  const { display, facts = [], json } = answer;
  return { input: matrices[0], report, results, display, facts, json, testRatio, warnings, notices };
}

async function writeTrace(path: string, { input, report }: Summary): Promise<void> {
  if (!/\.html?$/i.test(path)) return writeReport(path, JSON.stringify(report.trace));
  const { tracePage } = await import('@tilewise/simulator/pictures');
  const title = `A ${input.rows} x ${input.cols} matrix by ${report.method}, in tiles of ${report.tile}`;
  return writeReport(path, await tracePage(report.trace ?? { traceEvents: [] }, { title }));
}

export async function runJob<Name extends string>(flags: ComputingFlags, job: Job<Name>): Promise<void> {
  if (flags.grid && !flags.mpi) throw new TilewiseError('OPTION', '--grid needs --mpi.');
  if (flags.seed !== undefined && flags.policy !== 'random')
    throw new TilewiseError('OPTION', '--seed needs --policy random.');
  const paths = Object.values<string | undefined>(job.outputs);
  protectInputs(job, flags);
  await checkOutputs(paths, flags);
  const tree = await treeOptions(flags);
  checkLimits(flags);
  const inputs = await (Array.isArray(job.inputs) ? readInputs(job.inputs, flags) : job.inputs());
  checkSameInputs(inputs);
  const matrices = inputs.map(({ matrix }) => matrix);
  const sinks = new Sinks(job.outputs, flags, matrices[0].rows * matrices[0].cols);
  const summary = await summarize(job, matrices, flags, tree, sinks).catch((error: unknown) => {
    throw job.namesFiles ? error : withFileNames(error, inputs);
  });
  sinks.commit();
  if (!isLeader()) return;
  for (const warning of summary.warnings) console.error(`warning: ${printable(warning)}`);
  for (const { name, matrix, path } of summary.results) {
    if (path !== undefined && !sinks.has(name)) await writeMatrix(path, matrix, { signal: interruption });
  }
  if (flags.trace !== undefined) await writeTrace(flags.trace, summary);
  const print = paths.includes('-') ? console.error : console.log;
  print((flags.json ? summaryAsJson : summaryAsText)(summary, flags));
}
