import { readTable } from '@tilewise/io';
import { lstsq, testRatio, type LeastSquares } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import { Option, type Command } from 'commander';
import { inputName, readOptions, shapedLike, showNotices } from '../files.js';
import {
  computingCommand,
  outputFlag,
  positiveInteger,
  refineFlag,
  qrFlags,
  type ComputingFlags,
} from '../flags.js';
import { runJob } from '../job.js';
import type { ModelFlags } from '../regression/columns.js';
import { designOf, type Design } from '../regression/design.js';
import { coefficientTable, goodnessOfFit } from '../regression/statistics.js';
import type { Fact } from '../summary.js';

type Flags = ComputingFlags & ModelFlags;

function factsOf({ rank, rcond, residualNorm }: LeastSquares<unknown>): Fact[] {
  return [
    { key: 'residualNorm', label: 'residual norm', value: residualNorm },
    { key: 'rank', label: 'rank', value: rank },
    { key: 'rcond', label: '1 / condition', value: Number(rcond.toPrecision(3)) },
  ];
}

function fitMatrices(paths: string[], flags: ComputingFlags): Promise<void> {
  return runJob(flags, {
    label: 'fitting',
    inputs: paths,
    outputs: { x: flags.output },
    async compute([a, b], observed, plain) {
      const fit = await lstsq(a, b, { ...observed, refine: flags.refine });
      return {
        results: { x: shapedLike(b, fit.x) },
        facts: factsOf(fit),
        check: () => testRatio.leastSquares(a, fit.x, b, plain),
      };
    },
  });
}

function fitTable(path: string, flags: Flags): Promise<void> {
  const name = inputName(path);
  let design: Design;
  return runJob(flags, {
    label: 'fitting',
    table: path,
    async inputs() {
      const table = await readTable(path, readOptions(flags));
      // The reader's come first, since they may explain an error in the design.
      showNotices(table.notices);
      design = designOf(name, table, flags);
      showNotices(design.notices);
      const notices = [...table.notices, ...design.notices];
      return [{ ...design.a, notices }, design.b].map((matrix) => ({ name, matrix }));
    },
    outputs: { x: flags.output },
    async compute([a, b], observed, plain) {
      const fit = await lstsq(a, b, { ...observed, refine: flags.refine ?? true, standardErrors: true });
      const tooFew = `${a.rows} rows cannot fix ${a.cols} coefficients, so the answer is the shortest of many.`;
      return {
        results: { x: shapedLike(b, fit.x) },
        display: coefficientTable(design, fit),
        facts: [...goodnessOfFit(design, fit), ...factsOf(fit)],
        warnings: a.rows < a.cols ? [tooFew] : [],
        check: () => testRatio.leastSquares(a, fit.x, b, plain),
      };
    },
  });
}

function run(
  path: string,
  pathOfB: string | undefined,
  flags: Omit<Flags, 'target'> & Partial<Flags>,
): Promise<void> {
  const { target, columns, degree, intercept, dropMissing } = flags;
  if (pathOfB === undefined) {
    if (target !== undefined) return fitTable(path, { ...flags, target });
    throw new TilewiseError('OPTION', 'give a second file, B, or name the column to fit with --target.');
  }
  if (target === undefined && !columns && !degree && intercept && !dropMissing)
    return fitMatrices([path, pathOfB], flags);
  const tableFlags = '--target, --columns, --degree, --no-intercept and --drop-missing';
  throw new TilewiseError('OPTION', `${tableFlags} are for one table, but two files were given.`);
}

export function lstsqCommand(): Command {
  return computingCommand('lstsq', [
    outputFlag('X, or the coefficients,'),
    new Option('--target <column>', 'the column of a table to fit, by name or position'),
    new Option(
      '--columns <list>',
      'the predictors, between commas (default: all other numeric columns)',
    ).argParser((list: string, earlier?: string) => (earlier === undefined ? list : `${earlier},${list}`)),
    new Option('--degree <power>', 'fit the powers of each predictor up to this one').argParser(
      positiveInteger,
    ),
    new Option('--no-intercept', 'fit no constant term'),
    new Option('--drop-missing', 'leave out the rows that lack a value in a column of the fit'),
    refineFlag(),
    new Option('--no-refine', 'do not refine the fit to a table'),
    ...qrFlags(),
  ])
    .description('minimise ‖B − A·X‖, or fit one column of a table to others')
    .argument('<A>', 'a matrix file, or with --target a table; - for standard input')
    .argument('[B]', 'a file with one right-hand side in each column')
    .action(run);
}
