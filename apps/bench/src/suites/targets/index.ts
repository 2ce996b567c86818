import { info } from '@tilewise/linalg';
import { compare, type Comparison, type Speed } from '../../compare.js';
import { cells, comparisonSection, sizeOf } from '../../comparison-section.js';
import type { Flags } from '../../flags.js';
import { JOBS } from '../../jobs.js';
import { peersBeside } from '../../peers/index.js';
import { noteWarning } from '../../record.js';
import type { Section } from '../../section.js';
import { compareOnAvx2 } from './avx2.js';
import { compareCompilers } from './compilers.js';
import { TARGETS, type Target } from './list.js';
import { outsideGraphs } from './outside.js';

const nameOf = ({ job, backend, avx2, clang }: Target): string =>
  `${job}${avx2 ? ', AVX2' : clang ? ', Clang' : backend === 'wasm' ? ', wasm' : ''}`;

const canRun = ({ backend }: Target): boolean => backend === 'wasm' || info().backend === 'native';

/** Elsewhere, a row that is held to AVX2 would repeat another, or could not run. */
const hasAvx512 = (): boolean =>
  info().backends.some(({ instructionSets }) => instructionSets.includes('avx512'));

/** With `--sizes`, each kind of case runs once at each size. */
function chosen({ jobs, backend, sizes }: Flags): Target[] {
  const wanted = TARGETS.filter(
    (target) =>
      jobs.includes(target.job) &&
      (backend?.includes(target.backend) ?? true) &&
      (!target.avx2 || hasAvx512()),
  );
  if (!wanted.every(canRun)) noteWarning(`Some targets are left out: ${info().reason}.`);
  const runnable = wanted.filter(canRun);
  if (!sizes) return runnable;
  return runnable
    .filter((target, k) => runnable.findIndex((other) => nameOf(other) === nameOf(target)) === k)
    .flatMap((target) => sizes.filter(JOBS[target.job].accepts).map((shape) => ({ ...target, ...shape })));
}

function line(
  target: Target,
  ours: Speed,
  rival: Speed | undefined,
  goal: number,
  judged: boolean,
): Section['rows'][number] {
  const ratio = rival ? rival.median / ours.median : null;
  const [job, size] = [nameOf(target), sizeOf(target)];
  return {
    case: `${job} ${size}${rival?.contender.startsWith('Tilewise') ? ' over classical' : ''}`,
    job,
    size,
    ...cells(ours),
    peer: rival?.contender ?? null,
    peerMs: rival ? rival.median * 1000 : null,
    peerSpread: rival ? rival.spread * 100 : null,
    ratio,
    target: goal,
    met: ratio === null || !judged ? 'not judged' : ratio >= goal ? 'yes' : 'no',
  };
}

const SUMMARY: Omit<Section, 'rows'> = {
  title: 'Speed targets',
  method:
    'Whole library calls with default options on all cores, against the fastest routine of the peers; numpy-ts has one thread. ' +
    'The ratio is our speed over the peer’s, from the medians. An AVX2 row holds both sides to AVX2, and has its own peak. ' +
    'A row is not judged at sizes given by hand, or where OpenBLAS runs below its best.',
  columns: [
    { key: 'job', title: 'job' },
    { key: 'size', title: 'size' },
    { key: 'ms', title: 'ms', decimals: 1 },
    { key: 'gflops', title: 'GFLOP/s', decimals: 1 },
    { key: 'peak', title: '% of peak', decimals: 0 },
    { key: 'peer', title: 'peer' },
    { key: 'peerMs', title: 'peer ms', decimals: 1 },
    { key: 'spread', title: 'spread %', decimals: 0 },
    { key: 'peerSpread', title: 'peer spread %', decimals: 0 },
    { key: 'ratio', title: 'our speed ÷ the peer’s', decimals: 2 },
    { key: 'target', title: 'target', decimals: 2 },
    { key: 'met', title: 'met' },
  ],
  charts: [{ kind: 'bar', x: 'case', y: 'ratio', rule: 1 }],
};

/** Measures each case that has a speed target, and says whether it is met. */
export async function targets(flags: Flags): Promise<Section[]> {
  const rows: Section['rows'] = [];
  const results: Comparison[] = [];
  for (const target of chosen(flags)) {
    console.error(`targets: ${nameOf(target)} ${sizeOf(target)}`);
    const { overPeer, overClassical, avx2, clang } = target;
    const repetitions = flags.repetitions ?? target.repetitions;
    const peers = overPeer && !clang ? await peersBeside(target.backend, flags.peers) : [];
    if (avx2 && peers.length === 0) continue;
    const result = await (clang
      ? compareCompilers(target, repetitions)
      : avx2
        ? compareOnAvx2({ which: target, repetitions, peers: peers.map(({ name }) => name) })
        : compare(target, peers, repetitions));
    if (!result) continue;
    results.push(result);
    const hasMainPeer = clang || peers.some(({ optional }) => !optional);
    const fair = hasMainPeer && (avx2 || peers.every(({ warnings }) => warnings.length === 0));
    if (overPeer) rows.push(line(target, result.ours, result.peers[0], overPeer, fair && !flags.sizes));
    if (overClassical) rows.push(line(target, result.ours, result.classical, overClassical, !flags.sizes));
  }
  if (rows.length === 0) throw new Error('Nothing to run: no target suits these flags.');
  const outside = results.some(({ backend }) => backend === 'native') ? await outsideGraphs(flags) : [];
  return [{ ...SUMMARY, rows }, comparisonSection('Speed targets: every contender', results), ...outside];
}
