// A ranked graph as one run of integers, so that it can be copied into a mailbox. Both sides remember their work,
// since most graphs run many times.
import type { Graph } from '@tilewise/dag';
import type { BackendChoice } from '@tilewise/kernels';
import type { Ranked } from '../ranked.js';
import { singleton } from '../singleton.js';

const MOST_REMEMBERED = 128;

const GRAPH_ARRAYS = [
  'operation',
  'operandStart',
  'operands',
  'access',
  'successorStart',
  'successors',
  'predecessorCount',
  'spares',
  'sources',
] as const;
const RANK_ARRAYS = ['order', 'rank', 'reach', 'roots'] as const;

export function fromText(text: string): Int32Array {
  const codes = new Int32Array(text.length);
  for (let k = 0; k < text.length; k++) codes[k] = text.charCodeAt(k);
  return codes;
}

export const toText = (codes: Int32Array): string =>
  codes.reduce((text, code) => text + String.fromCharCode(code), '');

interface Encoded {
  id: number;
  code: Int32Array;
  instructionSet?: string;
}

const encoded = new WeakMap<Ranked, Encoded>();
const ids = singleton('graph ids', () => ({ last: 0 }));

/** Each part is its length and then its entries. The first is JSON, with whatever is not an array. */
export function encodeGraph(ranked: Ranked, backend: BackendChoice): Encoded {
  const known = encoded.get(ranked);
  if (known && known.instructionSet === backend.instructionSet) return known;
  const { tasks, operations, grids } = ranked.graph;
  const parts = [
    fromText(JSON.stringify({ tasks, operations, grids, backend })),
    ...GRAPH_ARRAYS.map((name) => ranked.graph[name] ?? []),
    ...RANK_ARRAYS.map((name) => ranked[name]),
  ];
  const code = new Int32Array(parts.reduce((sum, { length }) => sum + 1 + length, 0));
  let at = 0;
  for (const part of parts) {
    code[at] = part.length;
    code.set(part, at + 1);
    at += 1 + part.length;
  }
  const result = { id: (ids.last = (ids.last + 1) | 0), code, instructionSet: backend.instructionSet };
  encoded.set(ranked, result);
  return result;
}

interface Decoded {
  ranked: Ranked;
  backend: BackendChoice;
}

const decoded = new Map<number, Decoded>();

export function decodeGraph(id: number, read: () => Int32Array): Decoded {
  const known = decoded.get(id);
  if (known) return known;
  const code = read();
  let at = 0;
  const next = (): Int32Array => code.subarray(at + 1, (at += 1 + code[at]));
  const { backend, ...rest } = JSON.parse(toText(next()));
  const arrays = Object.fromEntries(GRAPH_ARRAYS.map((name) => [name, next()]));
  const sources = arrays.sources.length > 0 ? arrays.sources : undefined;
  const graph: Graph = { ...rest, ...arrays, access: Uint8Array.from(arrays.access), sources };
  const ranked = { graph, order: next(), rank: next(), reach: next(), roots: next() };
  if (decoded.size === MOST_REMEMBERED) decoded.clear();
  decoded.set(id, { ranked, backend });
  return { ranked, backend };
}
