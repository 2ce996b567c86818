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
  value: number;
}

export interface Summary {
  /** The first input. */
  input: FileMatrix;
  report: Report;
  results: Result[];
  facts: Fact[];
  testRatio?: number;
  warnings: string[];
}

function gflops({ flops, seconds }: Report): number {
  return seconds > 0 ? flops / seconds / 1e9 : 0;
}

function toJson({ rows, cols, data, imag }: FileMatrix): object {
  return { rows, cols, data: [...data], imag: imag && [...imag] };
}

export function summaryAsJson(summary: Summary, flags: ComputingFlags): string {
  const { input, report, results, facts, testRatio, warnings } = summary;
  const { method, backend, instructionSet, threads, tile, seconds } = report;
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
    warnings,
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

export function summaryAsText({ report, results, facts, testRatio }: Summary, flags: ComputingFlags): string {
  const threads = `${report.threads} thread${report.threads === 1 ? '' : 's'}`;
  const lines = facts.map(({ label, value }): [string, string] => [label, formatNumber(value, 15)]);
  if (testRatio !== undefined)
    lines.push(['test ratio', `${formatNumber(testRatio, 3)} (under 30 is right)`]);
  lines.push(
    ['method', report.method],
    ['back end', `${report.backend} (${report.instructionSet}), ${threads}, tile ${report.tile}`],
    ['time', `${formatNumber(report.seconds, 3)} s, ${gflops(report).toFixed(1)} GFLOP/s`],
  );
  const explanation = flags.explain ? ['', ...report.explanation] : [];
  return [...results.flatMap(describeResult), ...formatFacts(lines), ...explanation].join('\n');
}
