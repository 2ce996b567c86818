import { failure } from './error.js';

/**
 * Where the temporaries live. `shared`: 15 buffers a level for all its calls, as in the thesis. `private`: 15 for
 * each call, which gives the shortest critical path. `low-memory`: two or three a level.
 */
export type Layout = 'shared' | 'private' | 'low-memory';

export const LAYOUTS: readonly Layout[] = ['low-memory', 'shared', 'private'];

/** A product of `rows` x `terms` by `terms` x `cols`. */
export interface Shape {
  rows: number;
  terms: number;
  cols: number;
}

export interface Scheme {
  levels: number;
  /** `'low-memory'` unless given. */
  layout?: Layout;
  /** Says that the tiles of A, B and C have one shape, so that they can share buffers. True unless given. */
  squareTiles?: boolean;
}

export type Resolved = Required<Omit<Scheme, 'squareTiles'>> & { square: boolean };

/** Checks a scheme against a shape in tiles. */
export function resolve(
  { rows, terms, cols }: Shape,
  { levels, layout = 'low-memory', squareTiles = true }: Scheme,
): Resolved {
  if (!Number.isInteger(levels) || levels < 0 || levels > 30) {
    throw failure('OPTION', `levels must be a whole number from 0 to 30, not ${levels}.`);
  }
  if (!LAYOUTS.includes(layout))
    throw failure('OPTION', `layout must be ${LAYOUTS.join(' or ')}, not ${layout}.`);
  if (![rows, terms, cols].every((size) => size >= 0 && size % 2 ** levels === 0)) {
    const shape = `${rows} x ${terms} x ${cols}`;
    throw failure(
      'SHAPE',
      `${levels} levels need tile counts that are multiples of ${2 ** levels}, not ${shape}.`,
    );
  }
  return { levels, layout, square: squareTiles && rows === terms && terms === cols };
}

/** How many buffers one call has that are shaped like a quadrant of A, of B and of C. */
export function bufferCounts({ layout, square }: Resolved, last: boolean): Record<'A' | 'B' | 'C', number> {
  return layout === 'low-memory' ? { A: 1, B: 1, C: last || square ? 0 : 1 } : { A: 4, B: 4, C: 7 };
}
