import type { TextOptions } from '@tilewise/io';
import type { CholeskyOptions } from '@tilewise/linalg';
import { Command, InvalidArgumentError, Option } from 'commander';

export interface ComputingFlags
  extends TextOptions, Pick<CholeskyOptions, 'order' | 'barriers' | 'policy' | 'seed'> {
  threads?: number;
  tile?: number;
  backend?: 'native' | 'wasm';
  triangle?: 'lower' | 'upper';
  method?: 'auto' | 'cholesky' | 'lu' | 'qr';
  tree?: string;
  kernels?: 'tt' | 'ts';
  domain?: number;
  tileRows?: number;
  innerBlock?: number;
  refine?: boolean;
  largest?: number;
  output?: string;
  check?: boolean;
  trace?: string;
  explain?: boolean;
  json?: boolean;
  mpi?: boolean;
  grid?: [number, number];
}

export function positiveInteger(text: string): number {
  if (!/^0*[1-9]\d{0,14}$/.test(text)) throw new InvalidArgumentError('Give a whole number of 1 or more.');
  return Number(text);
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError('Give a whole number of 0 or more.');
  return Number(text);
}

/** Bytes, with an optional K, M, G or T for a power of 1024. */
export function byteCount(text: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([KMGT])i?)?B?$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Give a number of bytes, such as 500000, 64M or 2G.');
  return Math.floor(Number(match[1]) * 1024 ** ' KMGT'.indexOf(match[2]?.toUpperCase() ?? ' '));
}

export function processGrid(text: string): [number, number] {
  const match = /^([1-9]\d{0,5})x([1-9]\d{0,5})$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Give rows and columns of processes, such as 2x3.');
  return [Number(match[1]), Number(match[2])];
}

export function outputFlag(result: string): Option {
  return new Option('-o, --output <file>', `write ${result} to a file, or with - to standard output`);
}

export function triangleFlag(): Option {
  const description = 'read only this triangle of A, and take the other to mirror it';
  return new Option('--triangle <half>', description).choices(['lower', 'upper']);
}

export function methodFlag(): Option {
  const description =
    'by default Cholesky where it applies, and otherwise LU, or QR if one of its options is given';
  return new Option('--method <name>', description).choices(['auto', 'cholesky', 'lu', 'qr']);
}

export function refineFlag(): Option {
  return new Option('--refine', 'refine the answer with residuals of twice the precision');
}

export function largestFlag(): Option {
  return new Option('--largest <count>', 'find only so many of the largest values').argParser(
    positiveInteger,
  );
}

export function layoutFlag(): Option {
  return new Option('--layout <buffers>', "where Strassen's temporaries live").choices([
    'shared',
    'private',
    'low-memory',
  ]);
}

export function qrFlags(): Option[] {
  return [
    ...treeFlags(),
    new Option('--tile-rows <size>', 'rows in each tile below R; at least --tile').argParser(positiveInteger),
    new Option('--inner-block <count>', 'reflectors that the QR kernels apply at a time').argParser(
      positiveInteger,
    ),
  ];
}

export function treeFlags(more = ''): Option[] {
  const names =
    'flat, binary, fibonacci, greedy, plasma:BS, hadri-semi:BS, hadri-full:BS, asap, grasap[:I], hierarchical:P, auto';
  return [
    new Option('--tree <tree>', `the elimination tree of QR: ${names}${more}, or a .json file with a list`),
    new Option('--kernels <family>', 'zero tiles as triangles or as squares').choices(['tt', 'ts']),
    new Option('--domain <count>', 'put the tree on flat domains of so many tile rows').argParser(
      positiveInteger,
    ),
  ];
}

function variantNumber(text: string): number {
  if (!/^[123]$/.test(text)) throw new InvalidArgumentError('Give 1, 2 or 3.');
  return Number(text);
}

function loopDirections(text: string): string {
  if (text === 'auto') return text;
  if (!/^[UD]{3}$/i.test(text))
    throw new InvalidArgumentError('Give three letters, each U or D, such as UDU, or auto.');
  return text.toUpperCase();
}

/** The choices among the graphs of a Cholesky factorization. */
export function choleskyFlags(): Option[] {
  return [
    new Option('--order <order>', "the order of Cholesky's steps; it matters with --barriers").choices([
      'bordered',
      'left-looking',
      'right-looking',
    ]),
    new Option('--barriers <kind>', "where all threads wait for each other between Cholesky's steps").choices(
      ['none', 'fork-join', 'sync1', 'sync2'],
    ),
  ];
}

/** The choices among the graphs of the inverse. */
export function inverseFlags(): Option[] {
  return [
    new Option('--placement <where>', 'out of place spends memory to run more tasks at once').choices([
      'in-place',
      'out-of-place',
    ]),
    new Option('--variant <number>', 'variant of the triangular inverse: 1, 2 or 3').argParser(variantNumber),
    new Option('--loops <directions>', 'up or down for each inner loop, such as UDU; or auto').argParser(
      loopDirections,
    ),
    new Option('--sums <shape>', "add up a tile's updates in a chain, or by a tree in spare tiles").choices([
      'chain',
      'tree',
    ]),
    new Option('--no-pipeline', 'finish each of the three steps before the next begins'),
  ];
}

/** Adds the options that settle how delimited text is read. */
export function withTextFlags(command: Command): Command {
  return command
    .optionsGroup('Text files (each is worked out from the content unless given):')
    .option('--delimiter <mark>', 'what separates cells: a character, tab or space')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
    .option('--header', 'the first row holds names')
    .option('--no-header', 'the first row holds data')
    .option('--encoding <name>', 'such as utf-8 or windows-1252')
    .option('--skip <lines>', 'lines to pass over at the start', wholeNumber);
}

export function backendFlag(): Option {
  return new Option('--backend <name>', 'the kernels to use').choices(['native', 'wasm']);
}

export function jsonFlag(): Option {
  return new Option('--json', 'print one JSON object and nothing else on standard output');
}

/** A command with its own options, followed by those that every computing command takes. */
export function computingCommand(name: string, own: Option[]): Command {
  const command = new Command(name);
  for (const option of own) command.addOption(option);
  command
    .option(
      '--threads <count>',
      'threads to use (default: chosen from the size and the cores)',
      positiveInteger,
    )
    .option('--tile <size>', 'rows and columns in a tile (default: chosen from the size)', positiveInteger)
    .addOption(backendFlag())
    .addOption(
      new Option('--policy <priority>', 'which ready task goes first, by its path to the end').choices([
        'max',
        'min',
        'random',
      ]),
    )
    .option('--seed <number>', 'the seed of --policy random', wholeNumber)
    .option('--check', "print LAPACK's test ratio; under 30 is right")
    .option(
      '--trace <file>',
      'write the schedule in Chrome trace format, or as a page if the name ends in .html',
    )
    .option('--mpi', 'share the work among the ranks that mpirun started')
    .option('--grid <PxQ>', 'the process grid of --mpi', processGrid)
    .option('--explain', 'say how the work was planned')
    .addOption(jsonFlag());
  return withTextFlags(command);
}
