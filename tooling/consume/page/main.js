// What the browser checks call. A(i,j) = ρ^|i-j| has a factor and an inverse that are known in closed form.
import { cholesky as choleskyGraph, GraphBuilder } from '@tilewise/dag';
import { cholesky, eigh, info, inverse, lstsq, multiply, solveSync, svd } from '@tilewise/linalg';
import { run } from '@tilewise/runtime';
import { listSchedule } from '@tilewise/simulator';
import { optimalQr, solveIntegerProgram } from '@tilewise/simulator/optimum';
import { toSvg } from '@tilewise/simulator/pictures';
import { fromTiles, toTiles } from '@tilewise/tiles';

const n = 903;
const rho = 0.9;
const table = (rows, cols, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => entry(i, j)));
const a = table(n, n, (i, j) => rho ** Math.abs(i - j));

function distance(matrix, entry) {
  let worst = 0;
  for (let j = 0; j < matrix.cols; j++)
    for (let i = 0; i < matrix.rows; i++) worst = Math.max(worst, Math.abs(matrix.get(i, j) - entry(i, j)));
  return worst;
}

const failure = (promise) =>
  promise.then(
    () => 'none',
    ({ name, code, index }) => (name === 'AbortError' ? name : [code, index].join(' ').trim()),
  );

async function factor(options) {
  let report;
  const onReport = (given) => (report ??= given);
  const lower = await (await cholesky(a, { tile: 48, trace: true, onReport, ...options })).lower();
  const digest = await crypto.subtle.digest('SHA-256', Float64Array.from(lower.data));
  return {
    error: distance(lower, (i, j) => (j > i ? 0 : rho ** (i - j) * (j > 0 ? Math.sqrt(1 - rho * rho) : 1))),
    bits: new Uint8Array(digest).join(),
    backend: report.backend,
    threads: new Set(report.trace.traceEvents.map(({ tid }) => tid)).size,
    warnings: report.warnings,
  };
}

/** Several calls at once, with default options. */
async function errors() {
  const tall = table(20000, 8, (i, j) => Math.cos((i + 1) * (j + 1)));
  const b = tall.map((row) => row.reduce((sum, entry, j) => sum + (j + 1) * entry, 0));
  const [product, { x }] = await Promise.all([
    inverse(a).then((inverted) => multiply(a, inverted)),
    lstsq(tall, b),
  ]);
  const part = table(260, 260, (i, j) => a[i][j]);
  const [pairs, triplets] = [await eigh(part), await svd(part)];
  const rebuilt = async (u, values, v) =>
    distance(
      await multiply(
        table(260, 260, (i, j) => u.get(i, j) * values[j]),
        v,
        { adjointB: true },
      ),
      (i, j) => a[i][j],
    );
  return {
    eigh: await rebuilt(pairs.vectors, pairs.values, pairs.vectors),
    svd: await rebuilt(triplets.u, triplets.values, triplets.v),
    inverse: distance(product, (i, j) => Number(i === j)),
    lstsq: Math.max(...x.map((entry, i) => Math.abs(entry - i - 1))),
    solveSync: Math.max(...solveSync(a, a[0]).map((entry, i) => Math.abs(entry - Number(i === 0)))),
  };
}

async function failures() {
  const controller = new AbortController();
  const aborted = failure(inverse(a, { signal: controller.signal }));
  controller.abort();
  return [await aborted, await failure(cholesky(a.with(699, a[699].with(699, -1))))];
}

async function ownKernels(kernel) {
  const A = toTiles({ rows: 2, cols: 2, data: Float64Array.of(1, 2, 3, 4) }, { tileRows: 1 });
  const builder = new GraphBuilder();
  const grid = builder.grid('A', 2, 2);
  for (let k = 0; k < 4; k++) builder.add(kernel, { updates: grid.at(k & 1, k >> 1) });
  const running = run(builder.build(), { tiles: { A }, kernels: new URL('./kernels.js', import.meta.url) });
  return kernel === 'explode' ? failure(running) : running.then(() => [...fromTiles(A).data]);
}

async function simulate() {
  const builder = new GraphBuilder();
  choleskyGraph(builder, builder.grid('A', 5, 5));
  const graph = builder.build();
  return {
    makespan: listSchedule(graph, { processors: 4 }).makespan,
    optimum: (await optimalQr({ rows: 5, cols: 5, processors: 2 })).makespan,
    program: (await solveIntegerProgram({ rows: 2, cols: 1, processors: 1 })).makespan,
    drawn: (await toSvg(graph)).includes('<svg'),
  };
}

globalThis.checks = { info, factor, errors, failures, ownKernels, simulate };
