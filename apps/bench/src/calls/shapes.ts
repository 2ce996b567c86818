/** The families of shapes that calls are drawn from. */
import type { GivenShape, Shape } from '../problem.js';

/** A is `rows` x `cols`, and B has `width` columns: 0 where there is no B. */
export interface Size extends Shape {
  width: number;
}

/** Uniform in [0, 1). */
export type Random = () => number;

export interface Shapes {
  /** `scale` is uniform in [0, 1), and sets the longest side. */
  draw(scale: number, random: Random): Size;
  /** The case that a shape on the command line means, if it suits the call. */
  fit(given: GivenShape): Size | undefined;
  /** The entries of each matrix, the result included. */
  entries(size: Size): number[];
}

const SMALLEST = 2;
const LARGEST_ORDER = 4000;
const LONGEST_SIDE = 1_000_000;
/** The columns of B, where a given shape does not say and the call wants several. */
const SEVERAL = 16;

const logUniform = (at: number, least: number, most: number): number =>
  Math.round(least * (most / least) ** at);
const order = (at: number): number => logUniform(at, SMALLEST, LARGEST_ORDER);
const longSide = (at: number): number => logUniform(at, SMALLEST + 1, LONGEST_SIDE);
const shortSide = (at: number, long: number): number =>
  logUniform(at, SMALLEST, Math.max(SMALLEST, Math.min(long - 1, LARGEST_ORDER)));

export type Outline = 'square' | 'tall' | 'wide';

function drawOutline(outline: Outline, scale: number, random: Random): Shape {
  if (outline === 'square') return { rows: order(scale), cols: order(scale) };
  const long = longSide(scale);
  const short = shortSide(random(), long);
  return outline === 'tall' ? { rows: long, cols: short } : { rows: short, cols: long };
}

const outlineOf = ({ rows, cols }: Shape): Outline =>
  rows === cols ? 'square' : rows > cols ? 'tall' : 'wide';

/** A has one of these outlines. B has no columns, one, several, or as often one as several. */
export function shapes(outlines: Outline[], columns: 'none' | 'one' | 'several' | 'any' = 'none'): Shapes {
  return {
    draw(scale, random) {
      const shape = drawOutline(outlines[Math.floor(random() * outlines.length)], scale, random);
      if (columns === 'none') return { ...shape, width: 0 };
      if (columns === 'one' || (columns === 'any' && random() < 0.5)) return { ...shape, width: 1 };
      return { ...shape, width: logUniform(random(), SMALLEST, Math.min(shape.rows, shape.cols)) };
    },
    fit({ rows, cols, width = columns === 'several' ? Math.min(SEVERAL, cols) : 1 }) {
      if (!outlines.includes(outlineOf({ rows, cols }))) return undefined;
      if (columns === 'none') return { rows, cols, width: 0 };
      return columns === 'any' || (columns === 'one') === (width === 1) ? { rows, cols, width } : undefined;
    },
    entries: ({ rows, cols, width }) => [rows * cols, rows * width, cols * width],
  };
}

export const ANY_OUTLINE: Outline[] = ['square', 'tall', 'wide'];

const isCube = ({ rows, cols, width = cols }: GivenShape): boolean => rows === cols && cols === width;

export const squareProducts: Shapes = {
  ...shapes(['square']),
  draw: (scale) => ({ rows: order(scale), cols: order(scale), width: order(scale) }),
  fit: (given) => (isCube(given) ? { ...given, width: given.cols } : undefined),
};

/** Any one of the three sides is long, and the others are drawn apart. */
export const oblongProducts: Shapes = {
  ...squareProducts,
  draw(scale, random) {
    const long = longSide(scale);
    const sides = [shortSide(random(), long), shortSide(random(), long)];
    const [rows, cols, width] = sides.toSpliced(Math.floor(3 * random()), 0, long);
    return { rows, cols, width };
  },
  fit: (given) =>
    isCube(given) ? undefined : { ...given, width: given.width ?? Math.min(given.rows, given.cols) },
};
