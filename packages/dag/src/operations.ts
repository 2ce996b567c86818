import { show, TilewiseError } from './error.js';
import type { Args, Operation } from './graph.js';

interface Node {
  index?: number;
  readonly next: Map<unknown, Node>;
}

const NO_ARGS: Args = Object.freeze({});

/** Gives equal calls one index. A trie of keys and values finds it without building a string for each task. */
export class OperationTable {
  readonly operations: Operation[] = [];
  private readonly root: Node = { next: new Map() };
  /** By sorted keys, so that the order in which the arguments are written does not matter. */
  private readonly canonical = new Map<string, number>();
  private last?: { kernel: string; args: Args; index: number };

  intern(kernel: string, args: Args = NO_ARGS): number {
    // Inner loops repeat one call, and frozen arguments cannot have changed since the last.
    if (this.last?.args === args && this.last.kernel === kernel) return this.last.index;
    if (typeof args !== 'object' || args === null || Array.isArray(args)) {
      throw new TilewiseError('OPTION', `The args of ${kernel} must be an object; received ${show(args)}.`);
    }
    let node = child(this.root, kernel);
    for (const key in args) node = child(child(node, key), args[key]);
    const index = (node.index ??= this.insert(kernel, args));
    if (Object.isFrozen(args)) this.last = { kernel, args, index };
    return index;
  }

  private insert(kernel: string, args: Args): number {
    if (typeof kernel !== 'string' || kernel === '') {
      throw new TilewiseError('OPTION', `A kernel needs a name; received ${show(kernel)}.`);
    }
    const entries = Object.entries(args).sort(([a], [b]) => (a < b ? -1 : 1));
    for (const [key, value] of entries) {
      if (value === null || typeof value === 'string' || typeof value === 'boolean') continue;
      if (Number.isFinite(value)) continue;
      throw new TilewiseError(
        'OPTION',
        `Argument ${key} of ${kernel} must be a string, a finite number, a boolean or null; received ${show(value)}.`,
      );
    }
    const text = JSON.stringify([kernel, entries]);
    const index = this.canonical.get(text) ?? this.operations.push({ kernel, args: { ...args } }) - 1;
    this.canonical.set(text, index);
    return index;
  }
}

function child(node: Node, key: unknown): Node {
  let next = node.next.get(key);
  if (!next) node.next.set(key, (next = { next: new Map() }));
  return next;
}
