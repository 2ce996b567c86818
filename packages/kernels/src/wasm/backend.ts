import { addressSpaceLeft, TilewiseError, type Store, type View } from '@tilewise/tiles';
import { MODULES } from '../generated/modules.js';
import { cholesky } from '../loops/cholesky.js';
import { eliminate, exchange } from '../loops/lu.js';
import { factorPanel } from '../loops/panel.js';
import { reflectEach } from '../loops/reflect.js';
import { measure, weigh } from '../loops/sizes.js';
import { writeCall } from '../primitives/call.js';
import { productByPlanes } from '../primitives/planes.js';
import type { Engine, Leaves } from '../primitives/primitives.js';
import { Scratch } from '../primitives/scratch.js';
import { chase, unchase, type ChaseExports } from './chase.js';
import { solveEmbedded } from './complex-solve.js';
import { move } from './move.js';
import { passesByProducts } from './passes.js';
import { stageIn, stageOut } from './staging.js';

interface Exports extends ChaseExports {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  gemm(): void;
  solve(): void;
  combine(): void;
  tally(): number;
  callAddress(): number;
  freeAddress(): number;
}

declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

const PAGE = 65536;
/** The module computes addresses in signed 32-bit integers. */
const MAX_BYTES = 2 ** 31 - PAGE;

/** The module solves up to order 256, and a complex solve doubles the order. The other leaves run in JavaScript. */
const LEAVES: Leaves = {
  solve: 192,
  complexSolve: 48,
  cholesky: 16,
  panel: 8,
  lu: 4,
  reflectedColumns: 0,
  reflectedEntries: 64,
};
/** Every tile is copied in, and every output back. */
const START_COST = 4;

function bytesOf(instructionSet: string): Uint8Array {
  return Uint8Array.from(atob(MODULES[instructionSet]), (letter) => letter.charCodeAt(0));
}

/** The builds that this engine accepts, the best first. */
export function wasmInstructionSets(): string[] {
  if (typeof WebAssembly === 'undefined') return [];
  return Object.keys(MODULES).filter((name) => WebAssembly.validate(bytesOf(name)));
}

/** The engine reports a lack of memory as a RangeError. */
function claimingMemory<T>(claim: () => T): T {
  try {
    return claim();
  } catch (cause) {
    if ((cause as Error).name !== 'RangeError') throw cause;
    const message =
      addressSpaceLeft() === Infinity
        ? 'WebAssembly could not get the memory that it needs. Use smaller tiles or fewer threads.'
        : 'WebAssembly does not fit under the limit on address space (ulimit -v): it reserves 10 GB for each ' +
          'thread. Raise the limit, use the native back end, or start Node with --disable-wasm-trap-handler.';
    throw new TilewiseError('TOO_LARGE', message, { cause });
  }
}

export function wasmPrimitives(instructionSet: string): Engine {
  const { exports } = claimingMemory(
    () => new WebAssembly.Instance(new WebAssembly.Module(bytesOf(instructionSet))),
  );
  const { memory, gemm, solve, combine, tally } = exports;
  const store: Store = { data: new Float64Array(memory.buffer) };
  const call = exports.callAddress() / 8;
  const base = 8 * Math.ceil(exports.freeAddress() / 64);
  const scratch = new Scratch((length) => {
    const bytes = 8 * (base + length);
    if (bytes > MAX_BYTES) {
      throw new TilewiseError(
        'TOO_LARGE',
        "One kernel's tiles pass 2 GiB of WebAssembly memory. Use smaller tiles.",
      );
    }
    claimingMemory(() => memory.grow(Math.max(0, Math.ceil((bytes - memory.buffer.byteLength) / PAGE))));
    store.data = new Float64Array(memory.buffer);
    return { store, base };
  });
  function realProduct(c: View, alpha: number, a: View, b: View, beta: number): void {
    if (c.rowStride === 1) writeCall(store.data, call, c, a, b, alpha, beta);
    else writeCall(store.data, call, c.transpose(), b.transpose(), a.transpose(), alpha, beta);
    gemm();
  }
  function addSizes(a: View, colSums: View, rowSums: View): number {
    writeCall(store.data, call, a, colSums, rowSums, 0, 0);
    return tally();
  }
  const engine: Engine = {
    leaves: LEAVES,
    startCost: START_COST,
    gemm: (c, alpha, a, b, beta) => productByPlanes(realProduct, c, alpha, a, b, beta),
    solve(b, alpha, t) {
      if (t.plane) return solveEmbedded(engine, b, alpha, t);
      writeCall(store.data, call, b, t, t, alpha, 0);
      solve();
      if (b.plane) engine.solve(b.part(true), alpha, t);
    },
    cholesky,
    factorPanel: (top, body, t, single) => factorPanel(passes, scratch, top, body, t, single),
    reflectEach,
    eliminate,
    exchange,
    combine(c, alpha, a, beta, b) {
      writeCall(store.data, call, c, a, b, alpha, beta);
      combine();
    },
    chase: (what) => chase(exports, scratch, what),
    unchase: (x, stored, sweeps) => unchase(exports, scratch, x, stored, sweeps),
    scratch,
    reach(tiles, outputs, work) {
      scratch.release();
      const copies = tiles.map((tile) => stageIn(tile, scratch));
      const result = work(copies);
      for (let k = tiles.length - outputs; k < tiles.length; k++) stageOut(tiles[k], copies[k]);
      return result;
    },
    move: (what, sums) => move(engine, addSizes, what, sums),
    measure,
    weigh,
    prepare: () => 0,
  };
  const passes = passesByProducts(engine);
  return engine;
}
