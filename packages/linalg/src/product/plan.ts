// How a product is cut: where its operands lie, or into tiles of its own, classical or by Strassen-Winograd.
import { cores } from '@tilewise/runtime';
import { choose, type Choice, type Shape } from '@tilewise/strassen';
import { availableMemory } from '@tilewise/tiles';
import type { MultiplyOptions } from '../options.js';
import {
  BRIEF_SECONDS,
  checkTaskCount,
  copySeconds,
  costOf,
  evenSide,
  fastest,
  forecast,
  HOLD_SECONDS,
  ONE_TILE_FLOPS,
  oneTilePlan,
  predict,
  realFlops,
  remembered,
  roughSeconds,
  settleThreads,
  threadChoices,
  type Cost,
  type Machine,
  type Plan,
} from '../plan/plan.js';
import { taskSeconds } from '../plan/speeds.js';

export interface Product extends Shape {
  complex: boolean;
  /** Whether only the lower triangle of the result is needed. */
  half: boolean;
}

export interface ProductPlan extends Plan {
  /** The length of a tile along the terms of the sum. */
  depth: number;
  /** The terms are summed in so many runs, which a tree adds up. */
  runs: number;
}

export interface TiledPlan extends ProductPlan {
  choice: Choice;
}

/** The largest sides of a tile that are tried. */
const LIMITS = [576, 384, 264, 192, 128];

/** Only a product this large has a plan that depends on the memory that is free just now. */
const FRESH_PLAN_FLOPS = 1e11;

/** Strassen's temporaries are given only what is left beside so many of the largest matrix: three tiled, and the result. */
const MATRICES_HELD = 4;

/** The bytes that move on the way in or out, for each real entry. */
const COPY_BYTES = 16;

/** A sum is long if it has so many times more terms than the result has rows or columns. */
const LONG_SUM = 8;

/** A long sum has at most so many runs, which hold at most so many entries in all. Each has at least so many flops. */
const [MOST_RUNS, MOST_PARTIAL_ENTRIES, FLOPS_A_RUN] = [64, 2 ** 21, 2e6];

/** Reading an entry from memory takes about as long as this many flops. */
const FLOPS_AN_ENTRY = 16;

/** An operand is used in place in pieces of at most so many entries, which WebAssembly has to copy; and so long. */
const [MOST_PIECE_ENTRIES, MOST_DEPTH] = [2 ** 19, 4096];

/** A small product is one piece up to so many entries. */
const ONE_PIECE_ENTRIES = 2 ** 15;

/** Threads share pieces evenly if each gets a few, and a piece repays its task if it takes so long. */
const [PIECES_A_THREAD, SECONDS_A_PIECE] = [4, 2e-5];

/** Tiling holds the calling thread while it copies. A product in place may hold it so many times longer. */
const HOLD_OVER_COPY = 2;

const flopsOf = ({ rows, terms, cols, complex, half }: Product): number =>
  realFlops(complex, (half ? 1 : 2) * rows * terms * cols);

const entriesOf = ({ rows, terms, cols, complex, half }: Product): number =>
  (complex ? 2 : 1) * (rows * terms + (half ? 0 : terms * cols) + rows * cols);

/** It depends on the sizes alone, so that the bits of a long sum do not depend on the threads. */
function runsOf(product: Product): number {
  const { rows, terms, cols } = product;
  if (terms < LONG_SUM * Math.max(rows, cols)) return 1;
  const worthwhile = (flopsOf(product) + FLOPS_AN_ENTRY * entriesOf(product)) / FLOPS_A_RUN;
  const most = Math.min(
    MOST_RUNS,
    MOST_PARTIAL_ENTRIES / (rows * cols),
    terms / Math.max(rows, cols),
    2 * worthwhile,
  );
  return 2 ** Math.max(0, Math.floor(Math.log2(most)));
}

function cutInPlace(machine: Machine, product: Product): ProductPlan | undefined {
  const { rows, terms, cols, half } = product;
  const [flops, entries] = [flopsOf(product), entriesOf(product)];
  const wanted = runsOf(product);
  const depth = evenSide(
    terms,
    Math.min(terms / wanted, Math.max(MOST_DEPTH, MOST_PIECE_ENTRIES / Math.max(rows, cols))),
  );
  const runs = Math.min(wanted, Math.ceil(terms / depth));
  const pieces = machine.blocking
    ? 1
    : Math.min(PIECES_A_THREAD * cores, roughSeconds(machine, flops, entries) / SECONDS_A_PIECE);
  let [down, across] = [1, 1];
  const isLarge = (): boolean =>
    Math.max((rows / down) * depth, (cols / across) * depth, (rows * cols) / (down * across)) >
    MOST_PIECE_ENTRIES;
  while (2 * runs * down * across <= (half ? 2 : 1) * pieces || isLarge()) {
    if (half) down = across *= 2;
    else if (rows / down >= cols / across) down *= 2;
    else across *= 2;
  }
  const [tileRows, tile] = [evenSide(rows, rows / down), evenSide(cols, cols / across)];
  const width = runs * Math.ceil(rows / tileRows) * Math.ceil(cols / tile);
  const tasks = (width / runs) * Math.ceil(terms / depth);
  const alone = costOf({ ...machine, blocking: true }, flops, entries, tasks, 1);
  const { threads, seconds } =
    machine.backend === 'native' ? costOf(machine, flops, entries, tasks, width, SECONDS_A_PIECE) : alone;
  // Whether it is tiled must not depend on the threads, or neither would the bits.
  const held =
    alone.seconds / (machine.backend === 'native' && !machine.blocking ? Math.min(cores, width) : 1);
  const brief = machine.backend === 'native' ? BRIEF_SECONDS : HOLD_SECONDS;
  if (
    held >
    brief + HOLD_OVER_COPY * copySeconds(machine, COPY_BYTES * entries, machine.blocking ? 1 : cores)
  )
    return undefined;
  const sum = runs > 1 ? `, summed in ${runs} runs that a tree adds up` : '';
  const explanation = [
    `The classical product of the operands where they lie, in pieces of ${tileRows} x ${depth} x ${tile}${sum}.`,
    forecast({ threads, seconds }),
  ];
  return {
    method: 'classical',
    threads,
    seconds,
    tile,
    tileRows,
    flops,
    explanation,
    tree: undefined,
    depth,
    runs,
  };
}

const keyOf = ({ rows, terms, cols, complex, half }: Product): string =>
  `${rows} ${terms} ${cols} ${complex} ${half}`;

/** Gives nothing unless the product is brief, or reads its operands so seldom that copying them would not pay. */
export function planInPlace(machine: Machine, product: Product): ProductPlan | undefined {
  const { rows, terms, cols } = product;
  const flops = flopsOf(product);
  if (flops === 0 || (flops < ONE_TILE_FLOPS && entriesOf(product) <= ONE_PIECE_ENTRIES)) {
    const { method, tile, tileRows, explanation } = oneTilePlan('classical', rows, cols, flops);
    return {
      method,
      threads: 0,
      seconds: 0,
      tile,
      tileRows,
      flops,
      explanation,
      tree: undefined,
      depth: terms || 1,
      runs: 1,
    };
  }
  return remembered(machine, `in place ${keyOf(product)}`, () => cutInPlace(machine, product));
}

function cutTiles(machine: Machine, product: Product, options: MultiplyOptions): TiledPlan {
  const { strassen: asked = 0, layout, tile: given, maxWorkspace } = options;
  const { rows, terms, cols } = product;
  const [flops, planes] = [flopsOf(product), product.complex ? 2 : 1];
  const largest = Math.max(rows * terms, terms * cols, rows * cols);
  // Left to itself, the workspace is one matrix at most, and only what the tiles and the result leave free.
  const spare =
    asked === 'auto' && largest > MOST_PIECE_ENTRIES
      ? availableMemory() / (8 * planes) - MATRICES_HELD * largest
      : Infinity;
  // Named levels and layouts are not refused for a limit that nobody set.
  const unlimited = maxWorkspace === undefined && asked !== 'auto';
  const automatic = unlimited ? Infinity : Math.max(0, Math.min(largest, spare));
  const productSeconds = (tile: Shape): number =>
    planes ** 2 *
    taskSeconds(
      machine.speeds,
      'gemm',
      2 * tile.rows * tile.terms * tile.cols,
      3 / (1 / tile.rows + 1 / tile.terms + 1 / tile.cols),
    );
  const mostRuns = given || machine.grid ? 1 : runsOf(product);

  function candidate(limit: number, threads: number): Cost & { choice: Choice; runs: number } {
    const choice = choose(product, {
      levels: asked,
      layout: layout ?? (unlimited ? 'low-memory' : undefined),
      tile: limit,
      // With a given tile the scheme must not depend on the threads, or neither would the bits.
      threads: given ? 1 : Math.max(1, threads),
      maxWorkspace: maxWorkspace === undefined ? automatic : maxWorkspace / (8 * planes),
      productSeconds,
      numberSeconds: (8 * planes) / machine.speeds.bytesPerSecond,
    });
    const runs =
      choice.levels > 0 ? 1 : Math.max(1, Math.min(mostRuns, Math.ceil(terms / choice.tile.terms)));
    const work = product.half ? choice.work / 2 : choice.work;
    const load = {
      work,
      path: choice.work / (choice.chains * runs),
      ramp: () => productSeconds(choice.tile),
    };
    return {
      choice,
      runs,
      threads,
      seconds: predict(machine, load, COPY_BYTES * entriesOf(product), threads),
    };
  }
  const counts = threadChoices(machine, roughSeconds(machine, flops, entriesOf(product)));
  const best = fastest(
    (given ? [given] : LIMITS).flatMap((limit) => counts.map((threads) => candidate(limit, threads))),
  );
  const { choice, runs, seconds } = best;
  const { tile, tiles, levels } = choice;
  checkTaskCount(choice.tasks, tile.cols);

  const [threads, workspace] = [settleThreads(machine, best, choice.tasks), 8 * planes * choice.workspace];
  const explanation = [
    `${tiles.rows} x ${tiles.terms} x ${tiles.cols} tiles of ${tile.rows} x ${tile.terms} x ${tile.cols}.`,
    levels === 0
      ? `The classical product${asked === 'auto' ? ': recursion would not pay within the memory allowed' : ''}.`
      : `Strassen-Winograd at depth ${levels}, with ${choice.layout} buffers of ${Math.round(workspace / 1e6)} MB.`,
    forecast({ threads, seconds }),
  ];
  const [method, strassen] = levels > 0 ? ['strassen', { levels, workspace }] : ['classical', undefined];
  return {
    method,
    threads,
    seconds,
    tile: tile.cols,
    tileRows: tile.rows,
    flops,
    explanation,
    strassen,
    depth: tile.terms,
    runs,
    choice,
  };
}

export function planTiled(machine: Machine, product: Product, options: MultiplyOptions): TiledPlan {
  const { strassen, layout, tile, maxWorkspace } = options;
  const make = (): TiledPlan => cutTiles(machine, product, options);
  if (strassen === 'auto' && flopsOf(product) >= FRESH_PLAN_FLOPS) return make();
  return remembered(machine, `product ${keyOf(product)} ${strassen} ${layout} ${tile} ${maxWorkspace}`, make);
}
