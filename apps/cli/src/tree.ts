import type { Tree } from '@tilewise/dag';
import type { QrOptions } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import type { ComputingFlags } from './flags.js';
import { readJson } from './json-file.js';

/** `--tree` is a file if it looks like a path, and otherwise a name. The library checks either. */
export function isTreeFile(tree: string): boolean {
  return /\.json$|[/\\]/i.test(tree);
}

export async function readTree(tree: string): Promise<Tree> {
  if (!isTreeFile(tree)) return tree as Tree;
  const list = await readJson(tree);
  if (typeof list === 'object' && list !== null) return list as Tree;
  throw new TilewiseError('FORMAT', `${tree}: an elimination list must be a JSON object.`);
}

export async function treeOptions(flags: ComputingFlags): Promise<QrOptions> {
  const { tree, kernels, domain, tileRows, innerBlock } = flags;
  return {
    tree: tree === undefined ? undefined : await readTree(tree),
    kernels,
    domain,
    tileRows,
    innerBlock,
  };
}
