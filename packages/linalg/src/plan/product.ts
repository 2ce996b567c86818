import { choose, type Choice, type Shape } from '@tilewise/strassen';
import { availableMemory, TilewiseError } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import type { MultiplyOptions } from '../options.js';
import { checkTaskCount, fastest, predict, remembered, threadChoices } from './plan.js';
import { taskSeconds } from './speeds.js';

const LIMITS = [576, 384, 264, 192, 128];

const FRESH_PLAN_FLOPS = 1e11;

interface Candidate {
  choice: Choice;
  threads: number;
  seconds: number;
}

function best(call: Call, size: Shape, planes: number, flops: number): Candidate {
  const { strassen: levels = 0, layout, tile, maxWorkspace } = call.options as MultiplyOptions;
  const entries = [size.rows * size.terms, size.terms * size.cols, size.rows * size.cols];
  const largest = Math.max(...entries);
  const bytes = 16 * planes * (entries[0] + entries[1] + entries[2]);
  // Left to itself, the workspace is one matrix at most, and only what the tiles and the result leave free.
  const spare =
    levels === 'auto' && largest > 2 ** 20 ? availableMemory() / (8 * planes) - 4 * largest : Infinity;
  // Named levels and layouts are not refused for a limit that nobody set.
  const unlimited = maxWorkspace === undefined && levels !== 'auto';
  const automatic = unlimited ? Infinity : Math.max(0, Math.min(largest, spare));
  const productSeconds = ({ rows, terms, cols }: Shape): number =>
    planes ** 2 *
    taskSeconds(call.speeds, 'gemm', 2 * rows * terms * cols, 3 / (1 / rows + 1 / terms + 1 / cols));

  const counts = threadChoices(call, flops, tile ? Math.ceil(Math.max(size.rows, size.cols) / tile) : 1);
  const candidate = (limit: number, threads: number): Candidate => {
    const choice = choose(size, {
      levels,
      layout: layout ?? (unlimited ? 'low-memory' : undefined),
      tile: limit,
      // With a given tile the scheme must not depend on the threads, or neither would the bits.
      threads: tile ? 1 : Math.max(1, threads),
      maxWorkspace: maxWorkspace === undefined ? automatic : maxWorkspace / (8 * planes),
      productSeconds,
      numberSeconds: (8 * planes) / call.speeds.bytesPerSecond,
    });
    const load = {
      work: choice.work,
      path: choice.work / choice.chains,
      ramp: () => productSeconds(choice.tile),
    };
    return { choice, threads, seconds: predict(call, load, bytes, threads) };
  };
  return fastest(
    (tile ? [tile] : LIMITS).flatMap((limit) => counts.map((threads) => candidate(limit, threads))),
  );
}

export function planProduct(call: Call, size: Shape, complex: boolean): Choice {
  const { strassen: asked = 0, layout, maxWorkspace } = call.options as MultiplyOptions;
  if (asked && call.cluster)
    throw new TilewiseError('OPTION', 'Across ranks, the product is classical: leave out strassen.');
  const planes = complex ? 2 : 1;
  const flops = 2 * planes ** 2 * size.rows * size.terms * size.cols;
  const make = (): Candidate => best(call, size, planes, flops);
  // Only a large product's plan depends on the memory that is free just now.
  const lasting = asked !== 'auto' || flops < FRESH_PLAN_FLOPS;
  const key = `product ${size.rows} ${size.terms} ${size.cols} ${complex} ${asked} ${layout} ${maxWorkspace}`;
  const { choice, threads, seconds } = lasting ? remembered(call, key, make) : make();
  const { tile, tiles, levels } = choice;
  checkTaskCount(choice.tasks, tile.cols);

  const workspace = 8 * planes * choice.workspace;
  const explain = (): string[] => [
    `${tiles.rows} x ${tiles.terms} x ${tiles.cols} tiles of ${tile.rows} x ${tile.terms} x ${tile.cols}.`,
    levels === 0
      ? `The classical product${asked === 'auto' ? ': recursion would not pay within the memory allowed' : ''}.`
      : `Strassen-Winograd at depth ${levels}, with ${choice.layout} buffers of ${Math.round(workspace / 1e6)} MB.`,
  ];
  const method = levels > 0 ? 'strassen' : 'classical';
  call.follow({
    method,
    threads,
    tile: tile.cols,
    tileRows: tile.rows,
    flops,
    seconds,
    explain,
    strassen: { levels, workspace },
  });
  return choice;
}
