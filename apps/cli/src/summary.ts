/** What a computing command prints, for people or as JSON. */
import type { FileMatrix } from '@tilewise/io';
import type { Report } from '@tilewise/linalg';
import type { ComputingFlags } from './flags.js';
import { formatFacts, formatMatrix, formatNumber, isSmall } from './format.js';

export interface Result {
  /** The key in JSON, and in capitals the name in print. */
  name: string;
  matrix: FileMatrix;
  /** Where it was written. Without one, it is printed. */
  path?: string;
}

export interface Fact {
  key: string;
  label: string;
  /** Null where it is not defined. */
  value: number | null;
}

/** A result in a form of its own. */
export interface Display {
  lines: string[];
  json: object;
  /** Leaves the facts, and how the work was done, to `--explain`. */
  brief?: boolean;
}

export interface Summary {
  /** The first input. */
  input: FileMatrix;
  report: Report;
  results: Result[];
  display?: Display;
  facts: Fact[];
  json?: object;
  testRatio?: number;
  warnings: string[];
  notices: string[];
}

function gflops({ flops, seconds }: Report): number {
  return seconds > 0 ? flops / seconds / 1e9 : 0;
}

function toJson({ rows, cols, data, imag }: FileMatrix): object {
  return { rows, cols, data: [...data], imag: imag && [...imag] };
}

export function summaryAsJson(summary: Summary, flags: ComputingFlags): string {
  const { input, report, results, display, facts, testRatio, warnings, notices } = summary;
  const { method, backend, instructionSet, threads, tile, tree, seconds } = report;
  const printed = results.filter(({ matrix, path }) => path === undefined && isSmall(matrix));
  return JSON.stringify({
    rows: input.rows,
    cols: input.cols,
    method,
    seconds,
    gflops: gflops(report),
    backend,
    instructionSet,
    threads,
    tile,
    tileRows: tree && report.tileRows,
    tree,
    traffic: report.traffic,
    warnings,
    notices,
    ...display?.json,
    ...summary.json,
    ...Object.fromEntries(facts.map(({ key, value }) => [key, value])),
    testRatio,
    explanation: flags.explain ? report.explanation : undefined,
    ...Object.fromEntries(printed.map(({ name, matrix }) => [name, toJson(matrix)])),
  });
}

function describeResult({ name, matrix, path }: Result): string[] {
  const title = `${name.toUpperCase()}, ${matrix.rows} x ${matrix.cols}${matrix.imag ? ' complex' : ''}`;
  if (path !== undefined) return [`${title}, written to ${path === '-' ? 'standard output' : path}`];
  return [`${title}${isSmall(matrix) ? '' : ', in outline'}:`, ...formatMatrix(matrix), ''];
}

export function summaryAsText(summary: Summary, flags: ComputingFlags): string {
  const { report, results, display, facts, testRatio } = summary;
  const tile =
    report.tree && report.tileRows !== report.tile ? `${report.tileRows} x ${report.tile}` : report.tile;
  const threads = `${report.threads} thread${report.threads === 1 ? '' : 's'}`;
  const brief = display?.brief && !flags.explain;
  const lines = (brief ? [] : facts).map(({ label, value }): [string, string] => [
    label,
    value === null ? 'not defined' : formatNumber(value, 15),
  ]);
  if (testRatio !== undefined)
    lines.push(['test ratio', `${formatNumber(testRatio, 3)} (under 30 is right)`]);
  if (!brief)
    lines.push(
      ['method', report.tree ? `${report.method}, tree ${report.tree}` : report.method],
      ['back end', `${report.backend} (${report.instructionSet}), ${threads}, tile ${tile}`],
      ['time', `${formatNumber(report.seconds, 3)} s, ${gflops(report).toFixed(1)} GFLOP/s`],
    );
  if (report.traffic && !brief)
    lines.push(['sent', `${report.traffic.messages} messages, ${report.traffic.bytes} bytes`]);
  const explanation = flags.explain ? ['', ...report.explanation] : [];
  return [
    ...(display?.lines ?? []),
    ...results.flatMap(describeResult),
    ...formatFacts(lines),
    ...explanation,
  ].join('\n');
}
