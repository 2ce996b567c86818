import { Command, InvalidArgumentError, Option } from 'commander';
import { CALLS } from './calls/index.js';
import { EXPERIMENTS } from './experiments.js';
import type { Flags } from './flags.js';
import { JOBS } from './jobs.js';
import { PEERS } from './peers/index.js';
import type { GivenShape } from './problem.js';
import { SUITES } from './suites/index.js';
import { CASES_A_CALL, DEFAULT_SEED } from './suites/sweep/cases.js';

export type GivenFlags = Omit<Flags, 'repetitions'> & Partial<Flags>;

const REPETITIONS = 5;
/** Without the flag, these suites choose their own repetitions, by the length of a case. */
const SELF_PACED = ['sweep', 'small', 'targets', ...Object.keys(EXPERIMENTS)];

export function flagsFor(suite: string, given: GivenFlags): Flags {
  return (SELF_PACED.includes(suite) ? given : { repetitions: REPETITIONS, ...given }) as Flags;
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give whole numbers of 1 or more.');
  return Number(text);
}

function seed(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Give a whole number of up to 15 digits.');
  return Number(text);
}

function shape(text: string): GivenShape {
  const [rows, cols = rows, width, ...more] = text.split('x').map(count);
  if (more.length > 0) throw new InvalidArgumentError('Give N, MxN or MxNxK.');
  return width ? { rows, cols, width } : { rows, cols };
}

function oneOf(names: string[]): (text: string) => string {
  return (text) => {
    if (!names.includes(text)) throw new InvalidArgumentError(`Choose from ${names.join(', ')}.`);
    return text;
  };
}

function listOf<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(',').map(parse);
}

function someOf(choices: object): (text: string) => string[] {
  const all = Object.keys(choices);
  return (text) => {
    const names = listOf(oneOf([...all, 'all']))(text);
    return names.includes('all') ? all : [...new Set(names)];
  };
}

export function parseFlags(): GivenFlags {
  const [jobs, peers] = [Object.keys({ ...CALLS, ...JOBS }), Object.keys(PEERS)];
  const measuring = [
    'suite',
    'experiments',
    'jobs',
    'sizes',
    'threads',
    'tiles',
    'backend',
    'peers',
    'repetitions',
    'seed',
    'cases',
    'field',
  ];
  const command = new Command('bench')
    .description('Time Tilewise beside its peers. Lists are separated by commas.')
    .option('--suite <list>', `${Object.keys(SUITES).join(', ')}, or all`, someOf(SUITES), ['sweep'])
    .addOption(
      new Option(
        '--experiments <list>',
        `the thesis's, into results.json: ${Object.keys(EXPERIMENTS).join(', ')}, or all`,
      )
        .argParser(someOf(EXPERIMENTS))
        .conflicts('suite'),
    )
    .option('--jobs <list>', 'what to compute', listOf(oneOf(jobs)), jobs)
    .option('--sizes <list>', "N, MxN or MxNxK (default: each suite's own)", listOf(shape))
    .option('--seed <number>', `of the sweep's cases (default: ${DEFAULT_SEED})`, seed)
    .option('--cases <count>', `how many the sweep draws for each call (default: ${CASES_A_CALL})`, count)
    .option(
      '--field <list>',
      'real, complex: which cases of the sweep to run',
      listOf(oneOf(['real', 'complex'])),
    )
    .option('--every-case', 'print every case of the sweep')
    .option('--threads <list>', 'for Tilewise and OpenBLAS alike (default: all cores)', listOf(count))
    .option('--tiles <list>', 'tile sizes (default: automatic)', listOf(count))
    .option('--backend <list>', 'native, wasm (default: those that load)', listOf(oneOf(['native', 'wasm'])))
    .option('--peers <list>', 'whom to run beside, or none', listOf(oneOf([...peers, 'none'])), peers)
    .option('--repetitions <count>', `timed runs of each contender (default: mostly ${REPETITIONS})`, count)
    .option('--out <folder>', 'where the JSON and the report go', 'bench-results')
    .addOption(
      new Option('--report <files>', 'measure nothing, and draw the report of stored results')
        .argParser(listOf(String))
        .conflicts(measuring),
    )
    .option('--markdown', 'with --report: print the tables as Markdown')
    .option('--svg <file>', 'with --report: write the first chart alone')
    .option('--figures <folder>', 'with --report: write an SVG for the sweep and each experiment')
    .parse();
  const flags = command.opts<GivenFlags>();
  if (!flags.report && (flags.markdown || flags.svg !== undefined))
    command.error('error: --markdown and --svg need --report FILE.json');
  if (!flags.report && flags.figures !== undefined)
    command.error('error: --figures needs --report FILE.json');
  // Some jobs are not the sweep's, and naming one is enough to choose its suite.
  const isDefault = (name: string): boolean => command.getOptionValueSource(name) === 'default';
  if (isDefault('suite') && !isDefault('jobs') && flags.jobs.some((job) => !CALLS[job]))
    flags.suite = ['linalg'];
  return flags;
}
