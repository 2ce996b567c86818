import { show, TilewiseError } from '../error.js';
import { CoarseClock, TiledClock } from './clocks.js';
import { checkDomain, checkShape, type Elimination, type EliminationList } from './list.js';
import { binary, domains, eager, fibonacci, flat, type Zero } from './reductions.js';
import { normalised } from './validate.js';

const PLAIN = ['flat', 'binary', 'fibonacci', 'greedy', 'asap', 'grasap'] as const;
const SIZED = ['plasma', 'hadri-semi', 'hadri-full', 'grasap', 'hierarchical'] as const;

type Family = (typeof PLAIN)[number] | (typeof SIZED)[number];

export type TreeName = (typeof PLAIN)[number] | `${(typeof SIZED)[number]}:${number}`;
export type Tree = TreeName | EliminationList;

export interface EliminationOptions {
  /** The height of flat TS domains, counted from the diagonal row, whose first rows the tree joins. 1 by default. */
  domain?: number;
}

/** Throws unless `name` names a tree. */
export function checkTree(name: unknown): asserts name is TreeName {
  parse(name);
}

/** The list of a named tree, or a checked copy of a given list. Every pivot in it lies above its row. */
export function eliminationList(
  tree: Tree,
  rows: number,
  cols: number,
  { domain = 1 }: EliminationOptions = {},
): EliminationList {
  checkShape(rows, cols);
  checkDomain(domain);
  if (typeof tree !== 'object' || tree === null) {
    return { version: 1, rows, cols, eliminations: generate(...parse(tree), rows, cols, domain) };
  }
  const list = normalised(tree);
  if (list.rows !== rows || list.cols !== cols) {
    throw new TilewiseError(
      'OPTION',
      `The elimination list is for ${list.rows} x ${list.cols} tiles, but the matrix has ${rows} x ${cols}. Change the list or the tile size.`,
    );
  }
  if (domain > 1) {
    throw new TilewiseError(
      'OPTION',
      `domain needs a named tree: an elimination list already fixes every pivot. Mark its entries with "ts": true instead.`,
    );
  }
  return list;
}

function parse(name: unknown): [family: Family, size: number] {
  const plain = PLAIN.find((family) => family === name);
  if (plain) return [plain, 1];
  const [, prefix, digits] = (typeof name === 'string' && /^(.+):(\d+)$/.exec(name)) || [];
  const sized = SIZED.find((family) => family === prefix);
  if (sized && Number(digits) >= 1) return [sized, Math.min(Number(digits), Number.MAX_SAFE_INTEGER)];
  const names = [...PLAIN, ...SIZED.map((family) => `${family}:N`)].map(show).join(', ');
  throw new TilewiseError(
    'OPTION',
    `tree must be one of ${names}, where N is a whole number, 1 or more; received ${show(name)}.`,
  );
}

function generate(family: Family, size: number, p: number, q: number, domain: number): Elimination[] {
  const eliminations: Elimination[] = [];
  const [coarse, tiled] = [new CoarseClock(p), new TiledClock(p)];
  const panels = Math.min(p, q);
  for (let col = 0; col < panels; col++) {
    const zeroing =
      (ts: boolean): Zero =>
      (row, pivot) => {
        eliminations.push(ts ? { row, pivot, col, ts } : { row, pivot, col });
        coarse.eliminate(row, pivot);
        tiled.eliminate(row, pivot, ts);
      };
    const [tt, ts] = [zeroing(false), zeroing(true)];
    const rows = Array.from({ length: p - col }, (_, i) => col + i);
    if (family === 'hierarchical') {
      // Rows that are `size` apart live on one rank. Each rank reduces its own to a triangle, and then those meet.
      const ranks = rows.slice(0, size).map((first) => rows.filter((row) => (row - first) % size === 0));
      for (const own of ranks) binary(domains(own, domain, 0, ts), tt);
      binary(rows.slice(0, size), tt);
      continue;
    }
    rows.forEach((row, i) => tiled.enter(row, i % domain !== 0));
    const heads = domains(rows, domain, 0, ts);

    if (family === 'flat') flat(heads, tt);
    else if (family === 'binary') binary(heads, tt);
    else if (family === 'fibonacci') fibonacci(heads, tt);
    else if (family === 'greedy') eager(heads, coarse.free, tt);
    else if (family === 'asap') eager(heads, tiled.free, tt);
    else if (family === 'grasap') eager(heads, col < panels - size ? coarse.free : tiled.free, tt);
    else if (family === 'plasma') binary(domains(heads, size, 0, tt), tt);
    // Hadri's domains stay where they are as the diagonal moves down, so the top one shrinks.
    else binary(domains(heads, size, Math.floor(col / domain) % size, family === 'hadri-semi' ? ts : tt), tt);
  }
  return eliminations;
}
