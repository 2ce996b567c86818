import { statSync } from 'node:fs';
import { lstsq, testRatio } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { shapedLike } from '../files.js';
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
import { factsOf } from '../regression/print.js';

type Flags = ComputingFlags & ModelFlags;

function fitMatrices(paths: string[], flags: ComputingFlags & { ridge?: number }): Promise<void> {
  return runJob(flags, {
    label: 'fitting',
    inputs: paths,
    outputs: { x: flags.output },
    async compute([a, b], observed, plain) {
      const fit = await lstsq(a, b, { ...observed, refine: flags.refine, ridge: flags.ridge });
      return {
        results: { x: shapedLike(b, fit.x) },
        facts: factsOf(fit),
        check: () => testRatio.leastSquares(a, fit.x, b, plain),
      };
    },
  });
}

async function run(
  path: string,
  pathOfB: string | undefined,
  flags: Omit<Flags, 'target'> & Partial<Flags>,
): Promise<void> {
  const { target, columns, categorical, weights, degree, intercept, dropMissing } = flags;
  if (pathOfB === undefined) {
    if (target === undefined)
      throw new TilewiseError('OPTION', 'give a second file, B, or name the column to fit with --target.');
    // Node 20 stops resolving symbolic links if its last stat was of a pipe or socket, as it is under --mpi.
    // The dependencies of a package that pnpm installed are then not found.
    statSync(process.execPath);
    // The distributions are slow to load, and no other command needs them.
    const { fitTable } = await import('../regression/fit-table.js');
    return fitTable(path, { ...flags, target });
  }
  if (
    !intercept ||
    [target, columns, categorical, weights, degree, dropMissing].some((flag) => flag !== undefined)
  ) {
    const tableFlags =
      '--target, --columns, --categorical, --weights, --degree, --no-intercept and --drop-missing';
    throw new TilewiseError('OPTION', `${tableFlags} are for one table, but two files were given.`);
  }
  if (flags.ridge && flags.check)
    throw new TilewiseError(
      'OPTION',
      '--check tests a fit of two files without a penalty, so it cannot go with --ridge.',
    );
  return fitMatrices([path, pathOfB], flags);
}

const joinLists = (list: string, earlier?: string): string =>
  earlier === undefined ? list : `${earlier},${list}`;

function penalty(text: string): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (value >= 0 && value < Infinity) return value;
  throw new InvalidArgumentError('It must be a number of 0 or more.');
}

export function lstsqCommand(): Command {
  return computingCommand('lstsq', [
    outputFlag('X, or the coefficients,'),
    new Option('--target <column>', 'the column of a table to fit, by name or position'),
    new Option(
      '--columns <list>',
      'the predictors, between commas (default: all other numeric columns)',
    ).argParser(joinLists),
    new Option('--categorical <list>', 'predictors to code by dummies, between commas').argParser(joinLists),
    new Option('--weights <column>', 'the column that weighs the squared residuals'),
    new Option(
      '--ridge <lambda>',
      'penalise the squares of the coefficients, but not the intercept',
    ).argParser(penalty),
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
