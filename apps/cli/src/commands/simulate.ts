import { Command, InvalidArgumentError, Option } from 'commander';
import {
  choleskyFlags,
  inverseFlags,
  jsonFlag,
  layoutFlag,
  processGrid,
  positiveInteger,
  treeFlags,
  wholeNumber,
} from '../flags.js';
import type { SimulateFlags, Tiles } from '../simulate/request.js';

const MOST_PROCESSORS = 1_000_000;

function tileCounts(text: string): Tiles {
  const match = /^0*([1-9]\d{0,14})(?: ?[x×] ?0*([1-9]\d{0,14}))?$/i.exec(text);
  if (!match)
    throw new InvalidArgumentError('Give P or PxQ, in whole numbers of 1 or more, such as 8 or 15x6.');
  return { rows: Number(match[1]), cols: Number(match[2] ?? match[1]) };
}

function processorCount(text: string): number {
  const count = positiveInteger(text);
  if (count <= MOST_PROCESSORS) return count;
  throw new InvalidArgumentError(
    `Give at most ${MOST_PROCESSORS}, or leave it out for unlimited processors.`,
  );
}

/** Such as 1,1,0.5, or 4x1,4x0.4 for four of each. */
function speedList(text: string): number[] {
  const groups = text.split(',').map((group) => {
    const [, count = '1', speed] = /^\s*(?:(\d+) ?[x×] ?)?([\d.]+(?:e[+-]?\d+)?)\s*$/i.exec(group) ?? [];
    if (Number(count) > 0 && Number(speed) > 0 && Number(speed) < Infinity)
      return [Number(count), Number(speed)];
    throw new InvalidArgumentError(
      'Give a speed above 0 for each processor, such as 1,1,0.5, or 4x1,4x0.4 for four of each.',
    );
  });
  if (groups.reduce((sum, [count]) => sum + count, 0) > MOST_PROCESSORS) {
    throw new InvalidArgumentError(`Give at most ${MOST_PROCESSORS} processors.`);
  }
  return groups.flatMap(([count, speed]) => new Array<number>(count).fill(speed));
}

function seconds(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1e6) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds, above 0 and at most 1000000.');
}

function positiveNumber(text: string): number {
  if (Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError('Give a positive number.');
}

const choice = (flags: string, description: string, choices: string[]): Option =>
  new Option(flags, description).choices(choices);

function groups(): Record<string, Option[]> {
  return {
    'Options:': [
      new Option('--tiles <PxQ>', 'rows and columns of tiles; one number for a square').argParser(tileCounts),
      new Option('--processors <count>', 'processors to schedule on (default: unlimited)').argParser(
        processorCount,
      ),
      new Option('--speeds <list>', 'processors of unequal speed, such as 1,1,0.5 or 4x1,4x0.4').argParser(
        speedList,
      ),
      choice('--schedule <kind>', 'by default list, or asap on unlimited processors', [
        'list',
        'asap',
        'alap',
        'sync1',
        'sync2',
      ]),
      choice('--policy <priority>', 'which ready task goes first, by its path to the end', [
        'max',
        'min',
        'random',
      ]),
      new Option('--seed <number>', 'the seed of --policy random').argParser(wholeNumber),
      choice('--weights <kind>', "what tasks cost; by default flops, or a file's own", [
        'flops',
        'unit',
        'measured',
      ]),
      new Option('--tile <size>', 'the tile size of --weights measured and of --grid').argParser(
        positiveInteger,
      ),
      choice('--backend <name>', 'the kernels of --weights measured', ['native', 'wasm']),
      new Option('--beside <trace>', "compare with a real run's --trace, and weigh tasks by its times"),
    ],
    'For qr, eigh and svd (unless given, the tree is greedy, or hierarchical:P with --grid):':
      treeFlags(', all'),
    'For cholesky:': choleskyFlags(),
    'For inverse:': inverseFlags(),
    'For strassen (shared buffers and the level r_min of the thesis unless given):': [
      new Option('--levels <count>', 'the depth of the recursion').argParser(wholeNumber),
      layoutFlag(),
    ],
    'On several nodes, each with --processors:': [
      new Option('--grid <PxQ>', 'rows and columns of nodes').argParser(processGrid),
      new Option('--latency <seconds>', 'of a message (default: 2e-6)').argParser(positiveNumber),
      new Option('--bandwidth <bytes>', 'a second, between two nodes (default: 1e10)').argParser(
        positiveNumber,
      ),
      new Option('--gflops <rate>', 'of one processor, unless weights are measured (default: 50)').argParser(
        positiveNumber,
      ),
    ],
    'The best schedule:': [
      new Option('--optimal', 'search for it; for qr over all trees, unless --tree names one'),
      new Option('--time-limit <seconds>', 'when to give up the proof (default: 60)').argParser(seconds),
      choice('--solver <name>', 'a direct search, or for qr the integer program', ['search', 'highs']),
    ],
    'Outputs:': [
      new Option('--html <file>', 'write a page with the Gantt chart and the speed-up'),
      new Option('--dot <file>', 'write the graph as DOT, or as SVG if the name ends in .svg'),
      new Option('--lp <file>', 'write the integer program of qr in LP format'),
      jsonFlag(),
    ],
  };
}

export function simulateCommand(): Command {
  const command = new Command('simulate')
    .description('schedule a task graph on any number of processors, and say how good that is')
    .argument(
      '<what>',
      'cholesky, inverse, lu, qr, eigh, svd, strassen, or a .json file with a weighted graph or a trace',
    );
  for (const [heading, options] of Object.entries(groups())) {
    for (const option of options) command.addOption(option.helpGroup(heading));
  }
  return command.action(async (what: string, flags: SimulateFlags) => {
    const { simulate } = await import('../simulate/simulate.js');
    await simulate(what, flags);
  });
}
