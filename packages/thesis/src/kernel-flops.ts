/**
 * Weighs the kernels by running them. On small tiles they are plain loops, which work on the caller's arrays and read
 * two entries for each multiplication and addition. So up to terms in nb², entries read are flops done.
 */
import { type Graph, locate, tileOf } from '@tilewise/dag';
import { type KernelArgs, loadKernels } from '@tilewise/kernels';
import { View } from '@tilewise/tiles';
import { polynomial } from './formula.js';
import { range, type Rows } from './table.js';

/** Four sizes fix a cubic, and the others check it. Beyond these a product leaves the plain loops. */
const TILE_SIZES = range(1, 6);

/** The thesis's weights leave out the work on T, which is of lower order only if the inner block is fixed. */
const INNER_BLOCK = 1;

function watched(entries: Float64Array, onRead: () => void): Float64Array {
  return new Proxy(entries, {
    get(target, key) {
      if (key !== 'length') onRead();
      return Reflect.get(target, key);
    },
    set: (target, key, value) => Reflect.set(target, key, value),
  });
}

/** Tiles of a positive definite matrix A with no zero in it, and room for the factors T of its reflectors. */
function tileAt(graph: Graph, tile: number, nb: number, onRead: () => void): View {
  const { grid, row, col } = locate(graph, tile);
  const rows = grid === 'A' ? nb : INNER_BLOCK;
  const entries = Float64Array.from({ length: rows * nb }, (_, k) => {
    const [i, j] = [row * nb + (k % rows), col * nb + Math.floor(k / rows)];
    return 1 / (1 + i + j) + Number(i === j);
  });
  return new View({ data: watched(entries, onRead) }, 0, rows, nb, 1, rows);
}

/** Runs the graph on tiles of nb x nb, and gives the most entries that a task of each kernel read. */
function entriesRead(graph: Graph, nb: number): Record<string, number> {
  // This back end keeps to plain loops for longer than the native one, and is on every machine.
  const kernels = loadKernels({ backend: 'wasm' });
  const tiles: View[] = [];
  const most: Record<string, number> = {};
  let reads = 0;
  const viewOf = (tile: number): View => (tiles[tile] ??= tileAt(graph, tile, nb, () => reads++));
  for (let task = 0; task < graph.tasks; task++) {
    const { kernel, args } = graph.operations[graph.operation[task]];
    const handles = graph.operands.subarray(graph.operandStart[task], graph.operandStart[task + 1]);
    const operands = Array.from(handles, (handle) => viewOf(tileOf(handle)));
    reads = 0;
    kernels.run(kernel, operands, args as KernelArgs);
    most[kernel] = Math.max(most[kernel] ?? 0, reads);
  }
  return most;
}

/** A row for each kernel of the graph, with the leading term of its count in units of nb³/3. */
export function countedWeights(graph: Graph): Rows {
  const counts = new Map(TILE_SIZES.map((nb) => [nb, entriesRead(graph, nb)]));
  const points = TILE_SIZES.map((nb) => [nb]);
  const rows = graph.operations.map(({ kernel }) => {
    const terms = polynomial(points, (nb) => 3 * counts.get(nb)![kernel]);
    return [kernel, [terms?.[0].coefficient ?? 'no cubic fits']];
  });
  return Object.fromEntries(rows);
}
