import type { Comparison, Speed } from './compare.js';
import type { Shape } from './problem.js';
import type { Section } from './section.js';

type Row = Section['rows'][number];

export const sizeOf = ({ rows, cols }: Shape): string => (rows === cols ? `${rows}` : `${rows}x${cols}`);

export function cells({ median, spread, gflops, share }: Speed): Row {
  return { ms: median * 1000, spread: spread * 100, gflops, peak: share === null ? null : share * 100 };
}

function planInWords({ job, plan, rows, cols }: Comparison): string {
  const threads = `${plan.threads} thread${plan.threads === 1 ? '' : 's'}`;
  const words = [plan.instructionSet, threads, `tile ${plan.tree ? `${plan.tileRows}x` : ''}${plan.tile}`];
  if (job === 'strassen') {
    const { levels, workspace } = plan.strassen ?? { levels: 0, workspace: 0 };
    const share = workspace / (rows * cols * Float64Array.BYTES_PER_ELEMENT);
    words.push(`levels ${levels}`, `workspace ${share.toFixed(2)} of a matrix`);
  }
  return words.join(', ');
}

function rowsOf(result: Comparison): Row[] {
  const { ours, classical, peers, dropped } = result;
  const which = { job: result.job, size: sizeOf(result), backend: result.backend };
  const row = (speed: Speed, rival: Speed | undefined, note: string): Row => ({
    ...which,
    contender: speed.contender,
    ...cells(speed),
    ratio: rival ? rival.median / ours.median : null,
    note,
    seconds: speed.seconds,
    worstTestRatio: speed.worstTestRatio,
  });
  const untimed = { ms: null, spread: null, gflops: null, peak: null, ratio: null };
  return [
    { ...row(ours, peers[0], planInWords(result)), tree: result.plan.tree ?? null },
    ...(classical ? [classical, ...peers] : peers).map((speed) => row(speed, speed, '')),
    ...dropped.map(({ name, reason }) => ({ ...which, contender: name, ...untimed, note: reason })),
  ];
}

/** One row for each contender of each case. */
export function comparisonSection(title: string, results: Comparison[]): Section {
  return {
    title,
    method:
      'Whole library calls, in turn with the peers after a warm-up, with every timed result checked. ' +
      'Each side starts from the same rows, and allocates and returns L, R, the whole inverse or the product. ' +
      'Each of a peer’s routines is tried, and dropped if over twice as slow as the best. ' +
      'The ratio is our speed over that of the row, and on our own row over that of the fastest peer. ' +
      'Spread is (slowest − fastest) / median. The peak is that of native FMAs on the cores allowed; ' +
      'Strassen is credited with 2n³ flops.',
    columns: [
      { key: 'job', title: 'job' },
      { key: 'size', title: 'size' },
      { key: 'contender', title: 'contender' },
      { key: 'ms', title: 'median ms', decimals: 1 },
      { key: 'spread', title: 'spread %', decimals: 0 },
      { key: 'gflops', title: 'GFLOP/s', decimals: 1 },
      { key: 'peak', title: '% of peak', decimals: 0 },
      { key: 'ratio', title: 'ratio', decimals: 2 },
      { key: 'note', title: 'note' },
    ],
    rows: results.flatMap(rowsOf),
  };
}
