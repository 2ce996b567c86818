import type { Comparison } from './compare.js';

/** Titles and widths, fixed so that rows can be printed as they are measured. Negative aligns left. */
const COLUMNS = {
  job: -9,
  size: -11,
  contender: -42,
  'median ms': 10,
  spread: 7,
  'GFLOP/s': 8,
  'ours/peer': 10,
};

export function line(cells: string[], columns: Record<string, number> = COLUMNS): string {
  return Object.values(columns)
    .map((width, k) => (width < 0 ? cells[k].padEnd(-width) : cells[k].padStart(width)))
    .join(' ')
    .trimEnd();
}

export const HEADER = line(Object.keys(COLUMNS));

export function tableRows({ job, rows, cols, plan, timings, fastest }: Comparison): string[] {
  const threads = `${plan.threads} thread${plan.threads === 1 ? '' : 's'}`;
  const tile = plan.tree ? `${plan.tileRows}x${plan.tile}` : plan.tile;
  const lines = timings.map(({ contender, median, spread, gflops, ratio }, k) =>
    line([
      ...(k === 0
        ? [job, `${rows}x${cols}`, `${contender} ${plan.instructionSet}, ${threads}, tile ${tile}`]
        : ['', '', contender]),
      (median * 1000).toFixed(2),
      `${(spread * 100).toFixed(0)}%`,
      gflops.toFixed(1),
      ratio?.toFixed(2) ?? '',
    ]),
  );
  if (fastest)
    lines.push(line(['', '', `fastest peer: ${fastest.contender}`, '', '', '', fastest.ratio.toFixed(2)]));
  return lines;
}
