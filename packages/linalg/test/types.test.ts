import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const PROGRAM = `
import { add, choleskySync, gramSync, identity, solveTriangularSync, transpose, type MultiplyOptions } from '../dist/index.js';
import { array } from 'numpy-ts';
import { cholesky, inverseSync, lstsqSync, multiplySync, qrSync, solveSync, type Matrix } from '../dist/index.js';
const data = new Float64Array(1);
const [rows, entries] = [[[1]], [[{ re: 1, im: 1 }]]];
const [flat, planes] = [{ rows: 1, cols: 1, data }, { rows: 1, cols: 1, data, imag: data }];
export const vectors: Float64Array[] = [
  solveSync(rows, [1]), solveSync(flat, data), solveSync<number[]>(rows, [1]), solveSync(inverseSync(rows), data),
  solveSync(JSON.parse(''), data), lstsqSync(rows, [1]).x, qrSync(rows).solveSync([1]),
];
export const matrices: Matrix[] = [
  solveSync(entries, [1]), solveSync(planes, data), multiplySync(planes, data), lstsqSync(entries, [1]).x,
  qrSync(planes).applyQSync([1]), await (await cholesky(planes)).solve([1]), solveSync(rows, rows),
  solveSync(inverseSync(planes), data), solveSync(rows, [{ re: 1, im: 1 }]),
];
const [factor, out, options] = [choleskySync(rows), identity(1), {} as MultiplyOptions];
vectors.push(
  multiplySync(rows, data, options), multiplySync(rows, data, JSON.parse('')), multiplySync<number[]>(rows, [1], { threads: 1 }),
  multiplySync(rows, rows, { out: data }), multiplySync(data, data, { adjointA: true }), gramSync(rows, { out: data }),
  add(data, [1]), add(rows, rows, { out: data }), solveTriangularSync(rows, [1], { triangle: 'upper' }),
  factor.solveLowerSync(data), factor.updateSync(data).downdateSync(rows).applyLowerSync([1]),
);
matrices.push(
  multiplySync(rows, data, { out }), multiplySync(rows, data, { adjointB: true }), multiplySync(rows, rows, options),
  gramSync(data), transpose(data), add(rows, rows, { beta: -1 }), add(data, data, { out }), solveTriangularSync(planes, data),
  factor.updateSync(planes).solveSync(data), factor.updateSync(entries[0]).solveSync(data), inverseSync(array([[1]])),
);
import { luSync, type CholeskyFactor, type LuFactor, type MatrixInput, type QrFactor } from '../dist/index.js';
for (const a of [rows as MatrixInput]) {
  const [l, q, u]: [CholeskyFactor, QrFactor, LuFactor] = [choleskySync(a), qrSync(a), luSync(a)];
  vectors.push(l.solveSync([1]), q.solveSync([1]), u.solveSync([1]));
}
export const factors: [CholeskyFactor[], QrFactor[]] = [[factor, choleskySync(planes)], [qrSync(flat), qrSync(planes)]];
export const imag: Float64Array = solveSync(planes, data).imag;
import type { RunOptions, RunSyncOptions } from '@tilewise/runtime';
export const rowsOf = ({ tiles }: RunOptions | RunSyncOptions): number => tiles.A.rows;
`;

it('types a real solution as a vector, and a complex one as a matrix', () => {
  const file = fileURLToPath(new URL('program.mts', import.meta.url));
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === file ? PROGRAM : readFile(name));
  const problems = ts.getPreEmitDiagnostics(ts.createProgram([file], options, host));
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([]);
});
