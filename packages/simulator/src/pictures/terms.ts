/** The plain meanings that pages print beside their terms. */
import { counted } from '../verdict.js';

/** By the name of a figure. */
export const FIGURES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    tasks: 'The pieces of the computation. Each runs on one processor, without a break.',
    weights: "A task's weight is the time that it takes at speed 1.",
    work: 'The time of all the tasks together: what one processor of speed 1 would take.',
    'critical path': 'The time of the longest chain of tasks that each wait for the one before, at speed 1.',
    processors: 'Each runs one task at a time.',
    speeds: 'A task takes its weight divided by the speed of its processor.',
    barriers:
      'At a barrier, all earlier tasks must end before any later one starts. The critical path and the bounds in ' +
      'this table leave the barriers out, to show what they cost. The path in the chart keeps them.',
    makespan: 'The time from the start of the first task to the end of the last.',
    'speed-up': 'Work over makespan: how many times faster this is than one processor of speed 1.',
    efficiency: 'The share of what the processors could have done in that time that was used.',
    'rooftop bound':
      'No schedule is shorter than the critical path at top speed, or than the work with every processor always busy.',
    'ALAP bound':
      'A tighter floor. Even if every task runs as late as possible (ALAP), too few are left near the end to keep ' +
      'all processors busy. That idle time is the lost area.',
    'two-ended bound':
      'The tightest floor. It also counts idle time near the start, where too few tasks are ready even if each ' +
      'runs as soon as possible (ASAP).',
    guarantee:
      'A ceiling for every list schedule: one that never leaves a processor idle while a task is ready.',
    'fewest processors':
      'How many it takes to finish in the time of the critical path. More would be of no use.',
    threads: 'Those that the trace shows. Each runs one task at a time.',
    elapsed: 'From the start of the first task to the end of the last, in milliseconds.',
    'time in tasks': 'The time of all the tasks, added up over the threads.',
    busy: "The share of the threads' time that went into tasks.",
  }),
);

/** By the name of an elimination tree, without the number that # stands for. */
const TREES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    flat: 'The tile on the diagonal zeroes those below it, one after another.',
    binary: 'Rows pair off, as in a knockout tournament.',
    greedy: 'Each step zeroes as many tiles as it can.',
    fibonacci: 'Each step zeroes one more tile of a column than the step before.',
    asap: 'A tile is zeroed as soon as two rows are free.',
    grasap: 'Greedy, but in the last # columns a tile is zeroed as soon as two rows are free.',
    plasma:
      'Groups of # rows, counted from the diagonal, are each zeroed in order; then the groups pair off.',
    'hadri-semi': 'Fixed groups of # rows are each zeroed in order, as full tiles; then the groups pair off.',
    'hadri-full': 'Fixed groups of # rows are each zeroed in order, as triangles; then the groups pair off.',
    hierarchical: 'Rows pair off within each of # nodes, and then the nodes pair off.',
  }),
);

export function treeMeaning(name: string): string | undefined {
  const [family, size = '1'] = name.split(':');
  return TREES.get(family)?.replace(/# (\w+)s\b/, (_, noun: string) => counted(Number(size), noun));
}

export const TREE = 'A tree is the order in which the tiles below the diagonal are zeroed.';

const TITLE_WORDS: [RegExp, string][] = [
  [/\bCholesky\b/i, 'Factors a symmetric, positive definite matrix into a triangle times its transpose.'],
  [
    /\bInverse(?= on)/,
    'Inverts a positive definite matrix in three steps: Cholesky, inverting the triangle, a product.',
  ],
  [/\bLU\b/i, 'Factors a matrix into a lower triangle times an upper one.'],
  [/\bQR\b/i, 'Makes a matrix triangular by reflections, which zero the tiles below the diagonal.'],
  [/\bHermitian\b/, 'Symmetric, or for complex entries equal to its conjugate transpose.'],
  [/\bto a band\b/, 'Zeroes all but a few diagonals: the first step to eigenvalues or singular values.'],
  [/\bStrassen(-Winograd)?/i, 'Multiplies matrices with 7 products of half the size in place of 8.'],
  [/\bdepth \d+/, 'How many times the matrices are halved.'],
  [/\btiles\b/, 'The blocks into which the matrix is cut. A task works on a few of them.'],
  [/\b[\w-]+ buffers\b/, 'Room for partial results. Tasks that share it must take turns.'],
  [
    /\bflat domains\b/,
    'Groups of tile rows that are each zeroed in order, before the tree joins the groups.',
  ],
  [
    /\bTT kernels\b/,
    '“Triangle on triangle”: each tile is made a triangle before it is zeroed, so more can run at once.',
  ],
  [
    /\bTS kernels\b/,
    '“Triangle on square”: a full tile is zeroed directly. That takes fewer tasks, but longer chains.',
  ],
  [/\bright-looking\b/, 'Each finished column of tiles at once updates all those to its right.'],
  [
    /\bleft-looking\b/,
    'Each column of tiles gets the updates from those to its left just before it is finished.',
  ],
  [/\bbordered\b/, 'The factor grows by one row of tiles at a time.'],
  [/\bfork-join\b/, 'A barrier follows each step: all its tasks must end before the next step starts.'],
  [/\bsync1\b/, 'A barrier follows each kind of task in a step: all must end before the next kind starts.'],
  [
    /\bsync2\b/,
    "Two barriers in each step. The next tile on the diagonal is factored beside the step's updates.",
  ],
  [
    /\bin place\b/,
    'Results overwrite their inputs, so a task may have to wait for others to finish reading.',
  ],
  [/\bout of place\b/, 'Results go to spare tiles, so no task waits for others to finish reading.'],
  [/\bvariant \d/, 'Which of three equivalent ways inverts the triangle.'],
  [
    /\bloops (?:[UD]{3}|auto)\b/,
    'The order of the updates in each of the three steps: up (U), down (D), or as they are ready (auto).',
  ],
  [
    /\bsums by trees\b/,
    'The updates of a tile are added up in pairs, in spare tiles, not one after another.',
  ],
  [/\bnot pipelined\b/, 'Each of the three steps ends before the next starts.'],
];

/** The words of a title that need explaining, in the order in which they stand there. */
export function titleTerms(title: string): [term: string, meaning: string][] {
  const tree = /\btree ([a-z-]+(?::\d+)?)/.exec(title);
  const named = tree && treeMeaning(tree[1]);
  return TITLE_WORDS.map(([pattern, meaning]) => ({ match: pattern.exec(title), meaning }))
    .concat({ match: tree, meaning: named ? `${TREE} ${named}` : TREE })
    .flatMap(({ match, meaning }) => (match ? [{ match, meaning }] : []))
    .sort((a, b) => a.match.index - b.match.index)
    .map(({ match, meaning }) => [match[0], meaning]);
}
