import { noteAbout, noteWarning } from '../record.js';
import { blis } from './blis.js';
import { mathjs } from './mathjs.js';
import { mlMatrix } from './ml-matrix.js';
import { numpyTs } from './numpy-ts.js';
import { openblas } from './openblas.js';
import type { LoadedPeer, Peer } from './peer.js';

export const PEERS: Record<string, Peer> = {
  openblas,
  blis,
  'numpy-ts': numpyTs,
  'ml-matrix': mlMatrix,
  mathjs,
};

const loaded = new Map<string, LoadedPeer[]>();

async function load(name: string): Promise<LoadedPeer[]> {
  try {
    const peer = await PEERS[name].load();
    noteAbout(name, peer.about);
    for (const warning of peer.warnings) noteWarning(warning);
    return [{ ...peer, name, optional: PEERS[name].optional }];
  } catch (error) {
    noteWarning(`${name} is left out: ${(error as Error).message}`);
    return [];
  }
}

/** Those of the named peers that belong there and that load. Each is loaded and recorded once. */
export async function peersBeside(
  place: Peer['beside'][number],
  names: string[] = Object.keys(PEERS),
): Promise<LoadedPeer[]> {
  const wanted = names.filter((name) => PEERS[name]?.beside.includes(place));
  for (const name of wanted) if (!loaded.has(name)) loaded.set(name, await load(name));
  return wanted.flatMap((name) => loaded.get(name)!);
}

/** Notes that a peer broke down. It is loaded afresh when next wanted, since its memory may be corrupt. */
export function retire(name: string, where: string, error: Error): void {
  noteWarning(`${name} is left out of ${where}: ${error.message}`);
  loaded.delete(name);
}
