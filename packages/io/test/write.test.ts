import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { market, refusal, scratch, toRows } from './fixtures.js';
import { replaceFile } from '../src/bytes/atomic.js';
import { checkWritable, readMatrix, writeMatrix } from '../src/index.js';

const small = { rows: 2, cols: 2, data: Float64Array.of(1, 0.1, -0, Infinity) };
const smallText = market('array real general', '2 2', '1', '-0', '0.1', 'inf');
const contents = (matrix) => [
  matrix.rows,
  matrix.cols,
  toRows(matrix),
  matrix.imag && toRows(matrix, 'imag'),
];

const matrices = fc.tuple(fc.nat(5), fc.nat(5)).chain(([rows, cols]) => {
  const plane = fc.float64Array({ minLength: rows * cols, maxLength: rows * cols });
  const fields = { data: plane, imag: fc.option(plane, { nil: undefined, freq: 2 }) };
  return fc
    .record({ ...fields, order: fc.constantFrom('row', 'column') })
    .map((rest) => ({ rows, cols, ...rest }));
});

it.each(['a.mtx', 'a.npy', 'a.mtx.gz', 'A.NPY.GZ'])('reads back what it wrote to %s', async (name) => {
  const path = join(scratch(), name);
  const roundTrip = async (matrix) => {
    await writeMatrix(path, matrix);
    expect(contents(await readMatrix(path))).toEqual(contents(matrix));
  };
  await fc.assert(fc.asyncProperty(matrices, roundTrip), { seed: 4, numRuns: 40 });
  const values = new Float64Array(new SharedArrayBuffer(8 * 70_002)).map((_, k) => Math.tan(k));
  await roundTrip({ rows: 350, cols: 200, data: values.subarray(1, -1), imag: values.subarray(2) });
  await roundTrip({ rows: 350, cols: 200, data: values.subarray(2) });
});

it('writes the bytes that the formats define', async () => {
  const folder = scratch();
  await writeMatrix(join(folder, 'a.mtx.gz'), small);
  expect(String(gunzipSync(fs.readFileSync(join(folder, 'a.mtx.gz'))))).toBe(smallText);
  await writeMatrix(
    join(folder, 'v.mtx'),
    { rows: 1, cols: 1, data: Float64Array.of(2), vector: true },
    { format: 'npy' },
  );
  const header = "{'descr': '<f8', 'fortran_order': False, 'shape': (1,), }".padEnd(117);
  expect(fs.readFileSync(join(folder, 'v.mtx'), 'latin1')).toBe(
    `\x93NUMPY\x01\0\x76\0${header}\n\0\0\0\0\0\0\0\x40`,
  );
});

it.each(['failure', 'abort'])('leaves the old file and nothing else after %s', async (kind) => {
  const folder = scratch();
  const path = join(folder, 'a.mtx');
  fs.writeFileSync(path, 'old');
  const [controller, reason] = [new AbortController(), new Error('stop')];
  function* chunks() {
    yield Buffer.from('new');
    if (kind === 'failure') throw reason;
    controller.abort(reason);
  }
  await expect(replaceFile(path, chunks(), undefined, controller.signal)).rejects.toBe(reason);
  expect([fs.readdirSync(folder), fs.readFileSync(path, 'utf8')]).toEqual([['a.mtx'], 'old']);
});

it('reports a bad path or matrix, and leaves nothing behind', async () => {
  const folder = scratch();
  const bad = {
    'no/a.mtx': /folder does not exist/,
    '.': /is a folder/,
    'a.xls': /which format/,
    'a.npz': /"npz"/,
  };
  for (const [name, message] of Object.entries(bad)) {
    await expect(checkWritable(join(folder, name))).rejects.toMatchObject(refusal('OPTION', message));
    await expect(writeMatrix(join(folder, name), small)).rejects.toMatchObject(refusal('OPTION', message));
  }
  const path = join(folder, 'a.npy');
  await checkWritable(path);
  await expect(writeMatrix(path, { ...small, rows: 3 })).rejects.toMatchObject(
    refusal('SHAPE', /needs 6 entries/),
  );
  await expect(writeMatrix(path, { ...small, vector: true })).rejects.toMatchObject(
    refusal('SHAPE', /one column/),
  );
  expect(fs.readdirSync(folder)).toEqual([]);
});

it('reads back an .npy of several batches', async () => {
  const path = join(scratch(), 'a.npy');
  const values = new Float64Array(600_001).map((_, k) => k);
  for (const imag of [undefined, values.subarray(1)]) {
    await writeMatrix(path, { rows: 600, cols: 1000, data: values.subarray(0, -1), imag });
    const read = await readMatrix(path);
    expect(read.data.findIndex((value, k) => value !== k || (imag && read.imag[k] !== k + 1))).toBe(-1);
  }
});

describe.runIf(process.platform === 'linux')('special files', () => {
  it('writes through a link, dangling or not, and keeps permissions', async () => {
    const folder = scratch();
    const [link, real] = [join(folder, 'link.mtx'), join(folder, 'real')];
    fs.symlinkSync('real', link);
    await writeMatrix(link, { rows: 0, cols: 0, data: new Float64Array() });
    fs.chmodSync(real, 0o600);
    await writeMatrix(link, small);
    expect([fs.readlinkSync(link), fs.readFileSync(real, 'utf8')]).toEqual(['real', smallText]);
    expect(fs.statSync(real).mode & 0o777).toBe(0o600);
  });

  it('writes to a device without replacing it', async () => {
    await writeMatrix('/dev/null', small);
    expect(fs.statSync('/dev/null').isCharacterDevice()).toBe(true);
  });

  it('reports a full disk', async () => {
    await expect(writeMatrix('/dev/full', small)).rejects.toMatchObject(refusal('OPTION', /no space left/));
  });

  it('passes a matrix through a named pipe, and aborts when nobody is at the other end', async () => {
    const pipe = join(scratch(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    await checkWritable(pipe);
    const [read] = await Promise.all([readMatrix(pipe), writeMatrix(pipe, small)]);
    expect(contents(read)).toEqual(contents(small));
    const timeout = { name: 'TimeoutError' };
    await expect(writeMatrix(pipe, small, { signal: AbortSignal.timeout(30) })).rejects.toMatchObject(
      timeout,
    );
    await expect(readMatrix(pipe, { signal: AbortSignal.timeout(30) })).rejects.toMatchObject(timeout);
  });
});

function run(body, options) {
  const script = `import * as io from '${new URL('../dist/index.js', import.meta.url)}'; ${body}`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8', ...options });
}

it('copies standard input to standard output', () => {
  const result = run(`await io.writeMatrix('-', await io.readMatrix('-'))`, { input: smallText });
  expect(result).toMatchObject({ status: 0, stdout: smallText, stderr: '' });
});

it('removes its temporary file when the process exits in the middle', () => {
  const cwd = scratch();
  const script = `import { readdirSync } from 'node:fs';
    setInterval(() => readdirSync('.').length && process.exit(7), 1);
    await io.writeMatrix('a.mtx', { rows: 3000, cols: 3000, data: new Float64Array(9e6) });`;
  expect([run(script, { cwd }).status, fs.readdirSync(cwd)]).toEqual([7, []]);
});

it.each([
  ['a Float64Array', Float64Array.of(1, 2), { rows: 2, cols: 1, vector: true }],
  ['a list', [1, 2], { rows: 2, cols: 1, vector: true }],
  ['the JSON of a vector', { 0: 1, 1: 2 }, { rows: 2, cols: 1, vector: true }],
  ['rows', [[1, 2]], { rows: 1, cols: 2 }],
  ['complex entries', [[1, { re: 2, im: 3 }]], { rows: 1, cols: 2, imag: Float64Array.of(0, 3) }],
  ['plain data', { rows: 1, cols: 2, data: [1, 2], order: 'column' }, { rows: 1, cols: 2 }],
  ["another library's matrix", { rows: 1, columns: 2, get: (_, j) => j + 1 }, { rows: 1, cols: 2 }],
  ['a source', { rows: 1, cols: 2, read: () => ({ rows: 1, cols: 2, data: [1, 2] }) }, { rows: 1, cols: 2 }],
])('writes %s', async (_, given, expected) => {
  const path = join(scratch(), 'a.npy');
  await writeMatrix(path, given);
  expect(await readMatrix(path)).toMatchObject({ ...expected, data: Float64Array.of(1, 2) });
});
