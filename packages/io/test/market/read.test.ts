import { expect, it } from 'vitest';
import { market, parse, refusal, toRows } from '../fixtures.js';

const flat = (matrix, plane) => matrix[plane] && toRows(matrix, plane).flat();

it.each([
  ['array real general', '2 2;1;2;2.5D-03;-0', [1, 0.0025, 2, -0]],
  ['array integer symmetric', '2 2;1;2;3', [1, 2, 2, 3]],
  ['array real skew-symmetric', '3 3;1;2;3', [0, -1, -2, 1, 0, -3, 2, 3, 0]],
  ['array complex hermitian', '2 2;1 0;2 5;3 0', [1, 2, 2, 3], [0, -5, 5, 0]],
  ['array complex symmetric', '2 2;1 1;2 5;3 0', [1, 2, 2, 3], [1, 5, 5, 0]],
  ['array real general', '0 3', []],
  ['coordinate real general', '1 2 3;1 1 2;1 2 -0;1 1 3', [5, -0]],
  ['coordinate real symmetric', '2 2 2;1 2 4;1 2 1', [0, 5, 5, 0]],
  ['coordinate pattern symmetric', '2 2 2;2 1;2 2', [0, 1, 1, 1]],
  ['coordinate complex skew-symmetric', '2 2 1;2 1 3 4', [0, -3, 3, 0], [0, -4, 4, 0]],
  ['COORDINATE\tReal  General ', '% é;; 1 1 1 ;;\t1  1\t7 % seven;% end', [7]],
])('reads %s: %s', async (banner, body, re, im) => {
  const matrix = await parse(market(banner, ...body.split(';')));
  expect([flat(matrix, 'data'), flat(matrix, 'imag')]).toEqual([re, im]);
});

it.each([
  ['array real general', '2 1;1;  1.5abc', /^in: line 4, column 3: "1.5abc" is not a number/],
  ['array real general', '1 1;1,5', /line 3, column 1: .*decimal points/],
  ['array real general', '1 1;\x1b[2J', /"\\u\{1b\}\[2J" is not a number/],
  ['coordinate real general', '3 3 5;1 1 1;2 2 1', /promises 5 entries, and the file ends after 2/],
  ['array real symmetric', '2 2;1;2;2;3', /line 6.*promises 3 entries.*more.*one triangle/],
  ['array real general', '2 2;1 2;3 4', /line 3, column 3: "2" is one field too many/],
  ['coordinate complex general', '1 1 1;1 1 2', /line 3, column 6: the imaginary part is missing/],
  ['coordinate real general', '2 2 1;0 1 1', /column 1: the row .* counts from 1/],
  ['coordinate real general', '3 2 1;1 3 1', /column 3: the column .* 1 to 2, and is 3/],
  ['coordinate real general', '2 2 1;1.5 1 1', /the row must be a whole number/],
  ['coordinate real symmetric', '2 2 2;2 1 5;1 2 5', /line 4.*both listed.*"general"/],
  ['coordinate real symmetric', '2 3 0', /must be square/],
  ['coordinate real general', '2 -2 0', /line 2, column 3: the column count/],
  ['coordinate real general', '% nothing', /ends before its size line/],
  ['coordinate quaternion general', '1 1 0', /line 1, column 34: .*"quaternion"/],
  ['coordinate real', '1 1 0', /nothing where its symmetry belongs/],
  ['array pattern general', '1 1', /pattern needs the coordinate format/],
])('refuses %s: %j', async (banner, body, message) => {
  await expect(parse(market(banner, ...body.split(';')))).rejects.toMatchObject(refusal('FORMAT', message));
});

const sample = market('array real general', '% größe', '2 1', '1.5', '-2').trim();
const utf16 = (text) => Buffer.from(text, 'utf16le');

it.each([
  ['a byte-order mark', `\ufeff${sample}`],
  ['Latin-1', Buffer.from(sample, 'latin1')],
  ['UTF-16LE', utf16(`\ufeff${sample}`)],
  ['UTF-16BE', utf16(`\ufeff${sample}`).swap16()],
  ['unmarked UTF-16', utf16(sample)],
  ['blank lines first', `\n \n${sample}`],
])('reads text with %s', async (_, content) => {
  expect(flat(await parse(content, { sizes: [3] }), 'data')).toEqual([1.5, -2]);
});
