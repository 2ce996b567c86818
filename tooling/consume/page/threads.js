// A small page that asks for two threads.
import { solve } from '@tilewise/linalg';

async function threads() {
  const a = Array.from({ length: 200 }, (_, i) => Array.from({ length: 200 }, (_, j) => 1 + Math.min(i, j)));
  let report;
  await solve(a, a[0], { threads: 2, tile: 32, trace: true, onReport: (given) => (report = given) });
  return { threads: report.threads, warnings: report.warnings };
}

globalThis.checks = { threads };
