import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { TilewiseError } from '@tilewise/tiles';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { market, npy, parse, refusal, scratch, toRows, zip } from './fixtures.js';
import { ByteSource } from '../src/bytes/source.js';
import { readMatrix, readSource } from '../src/read.js';

// Longer than the look-ahead that recognises a format, which would hide every chunk boundary.
const preamble = `%${'-'.repeat(1100)}`;
const text = market(
  'coordinate real symmetric',
  preamble,
  '2 2 3',
  '',
  '1 1 1.0D0',
  '2 1 2e0',
  '% note',
  '2 2 3',
);
const array = npy('>i2', '(2, 2)', '0001 0002 0002 0003');
const long = npy('>c8', '(300,)', '3f800000 c0000000'.repeat(300));
const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });
const ends = fc.constantFrom('\n', '\r\n', '\r');

it('gives the same matrix and line numbers wherever chunks end', async () => {
  const property = fc.asyncProperty(sizes, ends, fc.boolean(), async (sizes, end, gzip) => {
    const read = (content) => parse(gzip ? gzipSync(content, { level: 0 }) : content, { sizes });
    const lines = text.replaceAll('\n', end);
    expect(toRows(await read(lines)).flat()).toEqual([1, 2, 2, 3]);
    await expect(read(lines.replace('% note', ' x'))).rejects.toThrow('line 7, column 2');
    const { data, imag } = await read(long);
    expect([...new Set(data), ...new Set(imag)]).toEqual([1, -2]);
  });
  await fc.assert(property, { seed: 2, numRuns: 40 });
});

const short = Buffer.from(text.replace(preamble, '%'));

it.each([
  ['coordinate text', short],
  ['array text', Buffer.from(market('array complex hermitian', '2 2', '1 0', '2 -1.5e3', '3 0'))],
  ['delimited text', Buffer.from('sep=;\nTitle\n;"a";b\n"r";1,5;(1+2j)\n# c\ns;2e3;4\n')],
  ['plain text', Buffer.from('1.5,2\n3,4\n5,6\n')],
  ['.npy', array],
  ['gzip', gzipSync(short), 'checked'],
  ['stored .npz', zip({ 'a.npy': array }), 'checked'],
  ['deflated .npz', zip({ 'a.npy': array }, true), 'checked'],
])('gives a matrix or a TilewiseError for mutated %s', async (_, original, checked) => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0129 \n\r-.e%,()')));
  const edit = fc.tuple(fc.noBias(fc.nat(original.length)), fc.nat(2), fc.array(byte, { maxLength: 2 }));
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const bytes = [...original];
    for (const [at, removed, added] of edits) bytes.splice(at, removed, ...added);
    const result = await parse(bytes).catch((error) => error);
    if (result instanceof TilewiseError) expect(result.message).toMatch(/^in[:,] /);
    else if (result instanceof Error) throw result;
    else if (checked) expect(toRows(result).flat()).toEqual([1, 2, 2, 3]);
    else expect(result.data).toHaveLength(result.rows * result.cols);
  });
  await fc.assert(property, { seed: 3, numRuns: 500 });
});

it.each([
  [/1000000 x 1000000 matrix needs 8 TB.*available/, market('coordinate real general', '1000000 1000000 1')],
  [/needs 16 TB/, npy('<c16', '(1000000, 1000000)', '')],
  [/rows or columns allowed/, market('array real general', '0 1e15')],
  [/promises 1000000000000 entries/, market('coordinate real general', '3 3 1000000000000')],
  [/header claims 4294967295 bytes/, Buffer.from('\x93NUMPY\x02\0\xff\xff\xff\xff', 'latin1')],
])('refuses an oversize header: %s', async (message, content) => {
  await expect(parse(content)).rejects.toMatchObject(refusal('TOO_LARGE', message));
});

it.each([
  ['line', market('array real general', '1 1'), '1', 'TOO_LARGE', /line 3: .*longer than the 1048576 bytes/],
  ['comment block', market('array real general'), '% a\n', 'TOO_LARGE', /given only 0 entries/],
  ['blank tail', market('array real general', '1 1', '1'), '\n', 'TOO_LARGE', /given only 1 entries/],
  ['list of entries', market('array real general', '1 1'), '1\n', 'FORMAT', /has more/],
  ['.npy', array, '\0', 'FORMAT', /more data follows/],
  ['.npz', 'PK\x03\x04', '\0', 'TOO_LARGE', /piped or gzipped/],
  ['row', '1,2\n', '1,', 'TOO_LARGE', /line 2: .*longer than the 4194304 bytes/],
  ['run of blank rows', '1,2\n', '\n', 'TOO_LARGE', /given only 1 rows/],
  ['quoted cell', 'a,b\n1,2\n3,"', `${'x'.repeat(99)}\n`, 'FORMAT', /line 3: a quote opens/],
  ['run of zeros', '', '\0', 'FORMAT', /known format/],
])('refuses a gzip stream with an endless %s', async (_, start, filler, code, message) => {
  const member = gzipSync(Buffer.alloc(2 ** 22, filler));
  async function* endless() {
    yield gzipSync(start);
    for (;;) yield member;
  }
  await expect(readSource(new ByteSource('in', endless()))).rejects.toMatchObject(refusal(code, message));
});

it('names the cause when there is nothing to read', async () => {
  const folder = scratch();
  await expect(readMatrix(join(folder, 'a.mtx'))).rejects.toMatchObject(
    refusal('OPTION', /a.mtx: .*no such file/),
  );
  await expect(readMatrix(folder)).rejects.toMatchObject(refusal('OPTION', /is a folder/));
  await expect(parse('')).rejects.toMatchObject(refusal('FORMAT', /empty/));
  await expect(parse(gzipSync(text).subarray(0, -4))).rejects.toMatchObject(refusal('FORMAT', /cut short/));
});
