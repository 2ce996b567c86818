import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import crc32 from 'crc-32';
import { expect, onTestFinished } from 'vitest';
import { ByteSource } from '../src/bytes/source.js';
import { readSource, readTableSource } from '../src/read.js';

/** A folder that lasts for one test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'tilewise-io-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** `content` as a file called "in", in chunks whose sizes cycle through `sizes`. */
function sourceOf(content, sizes) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0, k = 0; at < bytes.length; k++) yield bytes.subarray(at, (at += sizes[k % sizes.length]));
  }
  return new ByteSource('in', chunks());
}

export function parse(content, { sizes = [Infinity], ...options } = {}) {
  return readSource(sourceOf(content, sizes), options);
}

export function parseTable(content, { sizes = [Infinity], ...options } = {}) {
  return readTableSource(sourceOf(content, sizes), options);
}

export function toRows({ rows, cols, order, ...planes }, plane = 'data') {
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: cols }, (_, j) => planes[plane][order === 'column' ? j * rows + i : i * cols + j]),
  );
}

export function market(banner, ...lines) {
  return [`%%MatrixMarket matrix ${banner}`, ...lines, ''].join('\n');
}

/** An unpadded .npy around data given in hexadecimal. */
export function npy(descr, shape, hex, { version = 1, fortran = 'False' } = {}) {
  const text = `{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': ${shape}, }\n`;
  const length = version === 1 ? [text.length, 0] : [text.length, 0, 0, 0];
  const data = Buffer.from(hex.replaceAll(' ', ''), 'hex');
  return Buffer.concat([
    Buffer.from('\x93NUMPY', 'latin1'),
    Buffer.of(version, 0, ...length),
    Buffer.from(text),
    data,
  ]);
}

export function zip(members, deflate = false) {
  const words = (...values) => Buffer.from(values.flatMap((v) => [v, v >> 8, v >> 16, v >> 24]));
  let [files, index] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const [name, data] of Object.entries(members)) {
    const stored = deflate ? deflateRawSync(data) : data;
    const facts = words(deflate ? 8 << 16 : 0, 0, crc32.buf(data), stored.length, data.length, name.length);
    const place = Buffer.concat([Buffer.alloc(10), words(files.length), Buffer.from(name)]);
    index = Buffer.concat([index, Buffer.from('PK\x01\x02\x14\0\x14\0'), facts, place]);
    files = Buffer.concat([files, Buffer.from('PK\x03\x04\x14\0'), facts, Buffer.from(name), stored]);
  }
  const end = words(0x06054b50, 0, Object.keys(members).length * 0x10001, index.length, files.length);
  return Buffer.concat([files, index, end, Buffer.alloc(2)]);
}

/** What `rejects.toMatchObject` needs to check both the code and the words of an error. */
export function refusal(code, message) {
  return { name: 'TilewiseError', code, message: expect.stringMatching(message) };
}
