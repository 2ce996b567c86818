import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { createBlocks, readMatrix } from '../src/index.js';

let folder;
beforeEach(() => void (folder = fs.mkdtempSync(join(tmpdir(), 'tilewise-parts-'))));
afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
  fs.rmSync(folder, { recursive: true });
});

/** Process k writes k + 1 down column k of a matrix with two rows. The last is the leader. */
function writeColumns(paths, more = {}) {
  return paths.map((path, k) => {
    const writer = createBlocks(path, { token: 5, leader: k === paths.length - 1, ...more });
    writer.open({ rows: 2, cols: paths.length, complex: false });
    writer.write(
      { row: 0, col: k, rows: 2, cols: 1 },
      { rows: 2, cols: 1, data: Float64Array.of(k + 1, k + 1) },
    );
    return writer;
  });
}

const onOwnDisks = () => ['a', 'b'].map((node) => join(fs.mkdtempSync(join(folder, node)), 'x.npy'));

it('never has a file open twice, so that close-to-open consistency is enough', async () => {
  const [open, close, held, clashes] = [fs.openSync, fs.closeSync, new Map(), []];
  vi.spyOn(fs, 'openSync').mockImplementation((path, ...rest) => {
    const file = open(path, ...rest);
    if ([...held.values()].includes(path)) clashes.push(path);
    held.set(file, path);
    return file;
  });
  vi.spyOn(fs, 'closeSync').mockImplementation((file) => held.delete(file) && close(file));
  syncBuiltinESMExports();

  const path = join(folder, 'x.npy');
  const writers = writeColumns([path, path, path], { writers: 3 });
  expect(held.size).toBe(3);
  for (const writer of writers) writer.close();
  // One process commits before the leader, and one after.
  for (const k of [0, 2, 1]) writers[k].commit();
  expect([held.size, clashes]).toEqual([0, []]);
  expect([...(await readMatrix(path)).data]).toEqual([1, 2, 3, 1, 2, 3]);
  expect(fs.readdirSync(folder)).toEqual(['x.npy']);
});

it('does not commit without the blocks of every writer', () => {
  const paths = onOwnDisks();
  const writers = writeColumns(paths, { writers: 2 });
  for (const writer of writers) writer.close();
  expect(() => writers[1].commit()).toThrow(/x\.npy: cannot write: found the blocks of 1 of 2 .*share/);
  expect(fs.existsSync(paths[1])).toBe(false);
});

it('tells a process that the leader cannot see its blocks, even with no count of writers', () => {
  const writers = writeColumns(onOwnDisks());
  for (const writer of writers) writer.close();
  expect(() => writers[0].commit()).toThrow(/the leader cannot see .*share/);
});

it('does not commit while another process is still writing', () => {
  const path = join(folder, 'x.npy');
  const [other, leader] = writeColumns([path, path]);
  leader.close();
  expect(() => leader.commit()).toThrow('has not closed it');
  expect(fs.existsSync(path)).toBe(false);
  other.close();
  expect(() => other.close()).toThrow('the writer is closed');
});
