import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { npy, parse, refusal, scratch, toRows, zip } from '../fixtures.js';
import { readMatrix } from '../../src/index.js';

it.each([
  ['b1', '00 01', [0, 1]],
  ['i1', 'ff 7f', [-1, 127]],
  ['u1', 'ff', [255]],
  ['i2', 'fffe', [-2]],
  ['u2', 'fffe', [65534]],
  ['i4', 'fffffffe', [-2]],
  ['u4', 'fffffffe', [2 ** 32 - 2]],
  ['i8', 'fffffffffffffffe 0000000100000002', [-2, 2 ** 32 + 2]],
  ['u8', 'ffffffffffffffff 0000000100000002', [2 ** 64, 2 ** 32 + 2]],
  ['f2', '3e00 0001 7bff 8000 fc00 7e00', [1.5, 2 ** -24, 65504, -0, -Infinity, NaN]],
  ['f4', 'bfc00000', [-1.5]],
  ['f8', '3fb999999999999a', [0.1]],
  ['c8', '3f800000 c0000000', [1], [-2]],
  ['c16', '3ff0000000000000 c000000000000000', [1], [-2]],
])('reads %s in both byte orders and all versions', async (type, big, re, im) => {
  const little = big.replace(/\w+/g, (word) => word.match(/../g).reverse().join(''));
  for (const version of [1, 2, 3]) {
    for (const [order, hex] of Object.entries({ '>': big, '<': little })) {
      const { data, imag, ...rest } = await parse(npy(order + type, `(${re.length},)`, hex, { version }));
      expect([[...data], imag && [...imag]]).toEqual([re, im]);
      expect(rest).toMatchObject({ rows: re.length, cols: 1, vector: true });
    }
  }
});

it('reads the long doubles of x86', async () => {
  const hex = 'cdcccccccccccccc fb3f 12ab00000000 00000000000000c0 00c0 000000000000';
  expect([...(await parse(npy('<f16', '(2,)', hex))).data]).toEqual([0.1, -3]);
});

it.each([
  ['False', '123,456'],
  ['True', '135,246'],
])('follows fortran_order %s', async (fortran, rows) => {
  const matrix = await parse(npy('|u1', '(2L, 3L)', '010203040506', { fortran }));
  expect(String(toRows(matrix).map((row) => row.join('')))).toBe(rows);
  expect(matrix.vector).toBeUndefined();
});

it.each([
  [/promises 3 elements.*ends after 2/, npy('<i2', '(3,)', '0100 0200 03')],
  [/more data follows/, npy('|u1', '(1,)', '0102')],
  [/3 dimensions/, npy('|u1', '(1, 1, 1)', '01')],
  [/pickled/, npy('|O', '(1,)', '')],
  [/dates/, npy('<M8[ns]', '(1,)', '')],
  [/"<f3" is not supported/, npy('<f3', '(1,)', '')],
  [/whole numbers/, npy('<f8', '(-1,)', '')],
  [/does not give/, npy('<f8', '(0,)', '', { fortran: 'Maybe' })],
  [/version 4.0/, npy('<f8', '(0,)', '', { version: 4 })],
  [/inside its .npy header/, npy('<f8', '(0,)', '').subarray(0, 20)],
  [/x86 layout/, npy('<f16', '(1,)', '0000000000000000 000000000000ff3f')],
  [/no .npy file/, zip({ 'sheet.xml': Buffer.from('x') })],
])('refuses with %s', async (message, bytes) => {
  await expect(parse(bytes)).rejects.toMatchObject(refusal('FORMAT', message));
});

const [a, b] = [npy('|u1', '()', '07'), npy('|u1', '()', '09')];

it.each([false, true])('picks a member of an .npz (deflated: %s)', async (deflate) => {
  const path = join(scratch(), 'two.npz');
  writeFileSync(path, zip({ 'a.npy': a, 'b.npy': b }, deflate));
  expect((await readMatrix(path, { member: 'b' })).data[0]).toBe(9);
  expect((await readMatrix(path, { member: 'a.npy' })).data[0]).toBe(7);
  expect((await parse(zip({ 'b.npy': b }, deflate))).data[0]).toBe(9);
  await expect(readMatrix(path)).rejects.toMatchObject(refusal('OPTION', /holds 2 arrays.*"a", "b"/));
  await expect(readMatrix(path, { member: 'c' })).rejects.toMatchObject(refusal('OPTION', /no member "c"/));
  await expect(parse(a, { member: 'a' })).rejects.toMatchObject(refusal('OPTION', /not an .npz/));
});

it('notices a changed byte in an .npz', async () => {
  const bytes = zip({ 'a.npy': a });
  bytes[bytes.indexOf(a) + a.length - 1] = 8;
  await expect(parse(bytes)).rejects.toMatchObject(refusal('FORMAT', /member "a".*checksum/));
});
