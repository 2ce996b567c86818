import { info } from '@tilewise/linalg';
import { compare, type Case, type Comparison } from '../compare.js';
import type { Flags } from '../flags.js';
import { JOBS } from '../jobs.js';
import { PEERS } from '../peers/index.js';
import type { LoadedPeer } from '../peers/peer.js';
import type { Backend } from '../problem.js';
import { HEADER, tableRows } from '../table.js';

function* cases(flags: Flags, backends: Backend[]): Generator<Case> {
  for (const backend of backends) {
    for (const job of flags.jobs) {
      for (const shape of (flags.sizes ?? JOBS[job].sizes[backend]).filter(JOBS[job].accepts)) {
        for (const threads of flags.threads ?? [undefined]) {
          for (const tile of flags.tiles ?? [undefined]) yield { job, ...shape, backend, threads, tile };
        }
      }
    }
  }
}

async function loadPeers(names: string[], warnings: string[]): Promise<[string, LoadedPeer][]> {
  const loaded: [string, LoadedPeer][] = [];
  for (const name of names) {
    try {
      const peer = await PEERS[name].load();
      loaded.push([name, peer]);
      warnings.push(...peer.warnings);
    } catch (error) {
      warnings.push(`${name} is left out: ${(error as Error).message}`);
    }
  }
  return loaded;
}

/** Times the library's calls beside its peers'. */
export async function linalg(flags: Flags): Promise<object> {
  const { backend: best, reason } = info();
  const backends = flags.backend ?? [...new Set<Backend>([best, 'wasm'])];
  const todo = [...cases(flags, backends)];
  if (todo.length === 0) throw new Error('Nothing to run: give --sizes that suit the jobs.');

  const warnings = best === 'native' ? [] : [`The native back end is not in use: ${reason}`];
  const wanted = flags.peers.filter((name) => backends.includes(PEERS[name]?.beside));
  const peers = await loadPeers(wanted, warnings);
  for (const [name, { about }] of peers) console.log(`${name}: ${Object.values(about).join('; ')}`);
  for (const warning of warnings) console.error(`warning: ${warning}`);

  console.log(`\n${HEADER}`);
  const results: Comparison[] = [];
  for (const which of todo) {
    const beside = peers.filter(([name]) => PEERS[name].beside === which.backend).map(([, peer]) => peer);
    const result = await compare(which, beside, flags.repetitions);
    results.push(result);
    console.log(tableRows(result).join('\n'));
  }

  const about = Object.fromEntries(peers.map(([name, peer]) => [name, peer.about]));
  return { peers: about, warnings, results };
}
