import { choose, type Choice, type Shape } from '@tilewise/strassen';
import { availableMemory } from '@tilewise/tiles';
import type { Call } from '../call/call.js';
import type { MultiplyOptions } from '../options.js';
import { checkTaskCount, chooseThreads } from './plan.js';
import { speedsOf, taskSeconds } from './speeds.js';

/** The largest tiles tried, and then smaller ones in case the threads need more of them. */
const TILES = [576, 384, 264, 192, 128];

export function planProduct(call: Call, size: Shape, complex: boolean): Choice {
  const options = call.options as MultiplyOptions;
  const { strassen: levels = 0, layout } = options;
  const { rows, terms, cols } = size;
  const planes = complex ? 2 : 1;
  const flops = 2 * planes ** 2 * rows * terms * cols;
  const threads = chooseThreads(
    call,
    flops,
    options.tile ? Math.ceil(Math.max(rows, cols) / options.tile) : 1,
  );
  const speeds = speedsOf(call.kernels);

  const largest = Math.max(rows * terms, terms * cols, rows * cols);
  // Left to itself, the workspace is one matrix at most, and only what the tiles and the result leave free.
  const spare =
    levels === 'auto' && largest > 2 ** 20 ? availableMemory() / (8 * planes) - 4 * largest : Infinity;
  const automatic = Math.max(0, Math.min(largest, spare));
  const choices = (options.tile ? [options.tile] : TILES).map((tile) => {
    const conditions = {
      levels,
      layout,
      tile,
      // With a given tile the scheme must not depend on the threads, or neither would the bits.
      threads: options.tile ? 1 : Math.max(1, threads),
      maxWorkspace: options.maxWorkspace === undefined ? automatic : options.maxWorkspace / (8 * planes),
      productSeconds: (t: Shape) =>
        planes ** 2 *
        taskSeconds(
          speeds,
          'gemm',
          2 * t.rows * t.terms * t.cols,
          3 / (1 / t.rows + 1 / t.terms + 1 / t.cols),
        ),
      numberSeconds: (8 * planes) / speeds.bytesPerSecond,
    };
    // Named levels and layouts are not refused for a limit that nobody set.
    const unlimited = options.maxWorkspace === undefined && levels !== 'auto';
    return choose(
      size,
      unlimited ? { ...conditions, layout: layout ?? 'low-memory', maxWorkspace: Infinity } : conditions,
    );
  });
  // The last task of a graph leaves the other threads idle for about one chain of products.
  const time = (each: Choice): number =>
    each.seconds *
    (1 + (0.5 * Math.max(0, threads - 1) * each.tiles.terms) / 2 ** each.levels / Math.max(1, each.tasks));
  const choice = choices.reduce((best, each) => (time(each) < time(best) ? each : best));
  const { tile, tiles } = choice;
  checkTaskCount(choice.tasks, tile.cols);

  const explain = (): string[] => [
    `${tiles.rows} x ${tiles.terms} x ${tiles.cols} tiles of ${tile.rows} x ${tile.terms} x ${tile.cols}.`,
    choice.levels === 0
      ? `The classical product${levels === 'auto' ? ': recursion would not pay within the memory allowed' : ''}.`
      : `Strassen-Winograd to ${choice.levels} levels, with ${choice.layout} buffers of ${Math.round((8 * planes * choice.workspace) / 1e6)} MB.`,
  ];
  const method = choice.levels > 0 ? 'strassen' : 'classical';
  const extra = { levels: choice.levels, workspace: 8 * planes * choice.workspace };
  call.follow({
    method,
    threads,
    tile: tile.cols,
    tileRows: tile.rows,
    flops,
    explain,
    ...(choice.levels > 0 && { strassen: extra }),
  });
  return choice;
}
