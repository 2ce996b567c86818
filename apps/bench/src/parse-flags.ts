import { Command, InvalidArgumentError, Option } from 'commander';
import type { Flags } from './flags.js';
import { JOBS } from './jobs.js';
import { PEERS } from './peers/index.js';
import type { Shape } from './problem.js';
import { QUICK_SET, SUITES } from './suites/index.js';

export type GivenFlags = Omit<Flags, 'repetitions'> & Partial<Flags>;

const REPETITIONS = 5;
/** Without the flag, these suites choose their own repetitions, by the length of a case. */
const SELF_PACED = ['small', 'targets'];

export function flagsFor(suite: string, given: GivenFlags): Flags {
  return (SELF_PACED.includes(suite) ? given : { repetitions: REPETITIONS, ...given }) as Flags;
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give whole numbers of 1 or more.');
  return Number(text);
}

function shape(text: string): Shape {
  const [rows, cols = rows, ...more] = text.split('x').map(count);
  if (more.length > 0) throw new InvalidArgumentError('Give N or MxN.');
  return { rows, cols };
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

function suites(text: string): string[] {
  const all = Object.keys(SUITES);
  const names = listOf(oneOf([...all, 'all']))(text);
  return names.includes('all') ? all : [...new Set(names)];
}

export function parseFlags(): GivenFlags {
  const [jobs, peers] = [Object.keys(JOBS), Object.keys(PEERS)];
  const measuring = ['suite', 'jobs', 'sizes', 'threads', 'tiles', 'backend', 'peers', 'repetitions'];
  const command = new Command('bench')
    .description('Time Tilewise beside its peers. Lists are separated by commas.')
    .option('--suite <list>', `${Object.keys(SUITES).join(', ')}, or all`, suites, QUICK_SET)
    .option('--jobs <list>', 'what to compute', listOf(oneOf(jobs)), jobs)
    .option('--sizes <list>', "N or MxN (default: each suite's own)", listOf(shape))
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
    .parse();
  const flags = command.opts<GivenFlags>();
  if (!flags.report && (flags.markdown || flags.svg !== undefined))
    command.error('error: --markdown and --svg need --report FILE.json');
  return flags;
}
