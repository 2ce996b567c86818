import { info } from '@tilewise/linalg';
import { compare, type Case, type Comparison } from '../compare.js';
import { comparisonSection, sizeOf } from '../comparison-section.js';
import type { Flags } from '../flags.js';
import { isJob, JOBS } from '../jobs.js';
import { peersBeside } from '../peers/index.js';
import type { Backend } from '../problem.js';
import { noteWarning } from '../record.js';
import type { Section } from '../section.js';

const REPETITIONS = 5;

function* cases(flags: Flags, backends: Backend[]): Generator<Case> {
  for (const backend of backends) {
    for (const job of flags.jobs.filter(isJob)) {
      for (const shape of (flags.sizes ?? JOBS[job].sizes[backend]).filter(JOBS[job].accepts)) {
        for (const threads of flags.threads ?? [undefined]) {
          for (const tile of flags.tiles ?? [undefined]) yield { job, ...shape, backend, threads, tile };
        }
      }
    }
  }
}

/** Times the library's calls beside its peers'. */
export async function linalg(flags: Flags): Promise<Section[]> {
  const { backend: best, reason } = info();
  if (best !== 'native') noteWarning(`The native back end is not in use: ${reason}`);
  const todo = [...cases(flags, flags.backend ?? [...new Set<Backend>([best, 'wasm'])])];
  if (todo.length === 0) throw new Error('Nothing to run: give --sizes that suit the jobs.');

  const results: Comparison[] = [];
  for (const which of todo) {
    console.error(`linalg: ${which.job} ${sizeOf(which)} ${which.backend}`);
    const peers = await peersBeside(which.backend, flags.peers);
    results.push(await compare(which, peers, flags.repetitions ?? REPETITIONS));
  }
  const section = comparisonSection('Tilewise beside its peers', results);
  for (const row of section.rows) row.case = `${row.job} ${row.size} ${row.backend}`;
  return [{ ...section, charts: [{ kind: 'bar', x: 'contender', y: 'gflops', facet: 'case' }] }];
}
