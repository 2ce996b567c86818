// Factors A(i,j) = ρ^|i-j| on two threads, and prints how. Its factor is known in closed form:
// L(i,j) = ρ^(i-j), times √(1-ρ²) after the first column. Usage: node factor.mjs [BACKEND]
import { cholesky, info } from '@tilewise/linalg';

const n = 403;
const rho = 0.99;
const a = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => rho ** Math.abs(i - j)));
const exact = (i, j) => (j > i ? 0 : rho ** (i - j) * (j > 0 ? Math.sqrt(1 - rho * rho) : 1));

async function factor(tile) {
  let report;
  const onReport = (given) => (report ??= given);
  const result = await cholesky(a, { backend: process.argv[2], threads: 2, tile, trace: true, onReport });
  const lower = await result.lower();
  const errors = a.flatMap((row, i) => row.map((_, j) => Math.abs(lower.get(i, j) - exact(i, j))));
  const error = errors.reduce((x, y) => Math.max(x, y));
  if (!(error < 1e-12)) throw new Error(`With tile ${tile} the factor is wrong by ${error}.`);
  const { backend, instructionSet, warnings, trace } = report;
  return {
    backend,
    instructionSet,
    warnings,
    threads: new Set(trace.traceEvents.map(({ tid }) => tid)).size,
  };
}

// A CommonJS bundle cannot await at the top level.
async function main() {
  // Small tiles make the call long enough to go to the pool. Even so, one thread may start too late to help.
  let outcome = await factor(8);
  for (let tries = 0; tries < 20 && outcome.threads < 2 && outcome.warnings.length === 0; tries++) {
    outcome = await factor(8);
  }
  await factor(96);
  console.log(JSON.stringify({ ...outcome, reason: info().reason }));
}

main();
