import { describe, expect, it } from 'vitest';
import { parse, parseTable, toRows } from './fixtures.js';

const rowsOf = async (text, options) => toRows(await parse(text, options));
const save = (name, type, body) => `# name: ${name}\n# type: ${type}\n${body.replaceAll('|', '\n')}\n\n\n`;
const json = JSON.parse;

describe('Octave text', () => {
  it.each([
    ['matrix', '# rows: 2|# columns: 3| 1 2 3| 4 5 6', '[[1,2,3],[4,5,6]]'],
    ['global float matrix', '# rows: 1|# columns: 2| 1.5 -2e3', '[[1.5,-2000]]'],
    ['scalar', '7', '[[7]]'],
    ['bool', '1', '[[1]]'],
    ['uint8 scalar', '9', '[[9]]'],
    ['int32 matrix', '# ndims: 2| 2 3|  1|  4|  2|  5|  3|  6', '[[1,2,3],[4,5,6]]'],
    ['bool matrix', '# ndims: 2| 2 2| 1| 1| 0| 1', '[[1,0],[1,1]]'],
    ['sparse matrix', '# nnz: 2|# rows: 2|# columns: 3|2 1 4|1 3 9', '[[0,0,9],[4,0,0]]'],
    ['diagonal matrix', '# rows: 2|# columns: 3|4|9', '[[4,0,0],[0,9,0]]'],
    ['permutation matrix', '# size: 3|# orient: c|2|3|1', '[[0,0,1],[1,0,0],[0,1,0]]'],
    ['permutation matrix', '# size: 3|# orient: r|2|3|1', '[[0,1,0],[0,0,1],[1,0,0]]'],
    ['double_range', '# base, limit, increment|0 0.3 0.1', '[[0,0.1,0.2,0.3]]'],
    ['range', '# base, limit, increment|5 0 -2', '[[5,3,1]]'],
    ['range', '# base, length, increment|5 2 0', '[[5,5]]'],
  ])('reads a %s', async (type, body, rows) => {
    const text = `# Created by Octave 8.4.0, Mon Jan 01 10:00:00 2024 UTC <a@b>\n${save('A', type, body)}`;
    expect(await rowsOf(text)).toEqual(json(rows));
    expect(await rowsOf(text.replaceAll('\n', '\r\n'), { sizes: [3] })).toEqual(json(rows));
  });

  it('reads complex entries, NA and Inf', async () => {
    const a = await parse(save('z', 'complex matrix', '# rows: 1|# columns: 2| (1,-2) (NA,Inf)'));
    expect([...a.data, ...a.imag]).toEqual([1, NaN, -2, Infinity]);
    const s = await parse(save('z', 'sparse complex matrix', '# nnz: 1|# rows: 1|# columns: 2|1 2 (3,4)'));
    expect([...s.data, ...s.imag]).toEqual([0, 3, 0, 4]);
  });

  it('names the variables, without the parts of cells, structs and strings, and picks one', async () => {
    const text =
      save('A', 'scalar', '1') +
      save('s', 'scalar struct', `# ndims: 2| 1 1|# length: 1|${save('B', 'scalar', '2')}`) +
      save('B', 'scalar', '3') +
      save('c', 'cell', `# rows: 1|# columns: 1|${save('<cell-element>', 'scalar', '4')}`) +
      save('t', 'string', '# elements: 1|# length: 11|a|# name: B');
    await expect(parse(text)).rejects.toThrow(/5 variables.*"A", "s", "B", "c", "t"\.$/);
    expect(await rowsOf(text, { member: 'B' })).toEqual([[3]]);
    await expect(parse(text, { member: 'c' })).rejects.toThrow('"c" has the type "cell"');
    await expect(parse(text, { member: 'Z' })).rejects.toThrow('no member "Z"');
  });

  it.each([
    ['matrix', '# rows: 2|# columns: 2| 1 2', 'ends after 2 of its 4'],
    ['matrix', '# rows: 1|# columns: 2| 1 2| 3 4', 'line 6: there are more numbers'],
    ['matrix', '# rows: 1|# columns: 2| 1 2x', 'line 5, column 4: "2x" is not a number'],
    ['matrix', '# rows: 1|# columns: 2| x 2', '"x" is not a number'],
    ['matrix', '# ndims: 3| 1 1 2| 1| 2', '1 x 1 x 2 array'],
    ['sparse matrix', '# nnz: 1|# rows: 2|# columns: 2|3 1 4', 'index 3'],
    ['permutation matrix', '# size: 2|# orient: c|1|1', '1 twice'],
    ['range', '# base, limit, increment|1 Inf 1', 'no finite length'],
  ])('refuses a broken %s', (type, body, cause) =>
    expect(parse(save('A', type, body))).rejects.toThrow(cause),
  );

  it('is a table only if it is one full matrix', async () => {
    const one = save('A', 'matrix', '# rows: 2|# columns: 2| 1 2| 3 5');
    expect((await parseTable(one)).rows).toBe(2);
    await expect(parseTable(one + one, { sizes: [3] })).rejects.toThrow('Octave file of several variables');
    await expect(parseTable(save('A', 'diagonal matrix', '1'))).rejects.toThrow('"diagonal matrix"');
  });
});

describe('JSON', () => {
  const data = Float64Array.of(1, 2, 3, 4);
  it.each([
    ['\ufeff[\r\n [1, 2],\r\n [3, 4e0]\r\n]', '[[1,2],[3,4]]'],
    ['[1, -2.5]\n', '[[1],[-2.5]]'],
    [JSON.stringify({ data, rows: 2, cols: 2 }), '[[1,2],[3,4]]'],
    [JSON.stringify({ rows: 2, cols: 2, data, order: 'column' }), '[[1,3],[2,4]]'],
    ['{"rows":9,"cols":9,"warnings":["a\\"b"],"l":{"rows":1,"cols":1,"data":[5]}}', '[[5]]'],
    ['[mm],[kg]\n1,2\n', '[[1,2]]'],
    ['[1,] 1 2\n[2,] 3 4\n', '[[1,2],[3,4]]'],
  ])('reads %j', async (text, rows) => expect(await rowsOf(text, { sizes: [5] })).toEqual(json(rows)));

  it('reads imaginary parts, and a member', async () => {
    expect([...(await parse('{"rows":1,"cols":1,"data":[1],"imag":[2]}')).imag]).toEqual([2]);
    expect(await rowsOf('{"a":[[1]],"b":[2]}', { member: 'b' })).toEqual([[2]]);
  });

  it.each([
    ['[[1,2],\n[3]]', 'line 2, column 1: row 2 has length 1'],
    ['[[1,null]]', 'column 5: entry 2 of row 1 is null'],
    ['[["1"]]', 'the text "1"'],
    ['[[1,2],[3,4', 'cut short'],
    ['[[1,2,]]', 'expected a value, and found "]"'],
    ['[[1 2]]', 'expected "," or "]"'],
    ['[1,2]\n[3,4]', 'line 2, column 1: not JSON'],
    ['[{"x":1}]', 'entry 1 is an object'],
    ['{"a":[1],"b":[2]}', '"a", "b"'],
    ['{"a":1}', 'holds no matrix'],
    ['{"rows":2,"cols":2,"data":[1]}', 'needs 4 entries'],
    ['['.repeat(200), 'nested more than'],
  ])('refuses %j', (text, cause) => expect(parse(text)).rejects.toThrow(cause));

  it('is no table', () => expect(parseTable('[{"x":1}]')).rejects.toThrow('this is JSON'));
});

it.each([
  `PK\x03\x04${'\0'.repeat(26)}[Content_Types].xml`,
  `PK\x03\x04${'\0'.repeat(26)}mimetypeapplication/vnd.oasis.opendocument.spreadsheet`,
  '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1',
])('says to save workbook %# as CSV', (head) =>
  expect(parse(Buffer.from(head, 'latin1'))).rejects.toThrow('save it as CSV'),
);

describe('one triangle', () => {
  const WANTED = { lower: json('[[7,0,0],[5,8,0],[2,3,9]]'), upper: json('[[7,5,2],[0,8,3],[0,0,9]]') };
  it.each([
    ['lower', ',a,b,c\na,7,,\nb,5,8,\nc,2,3,9\n'],
    ['lower', ',a,b,c\na,7\nb,5,8\nc,2,3,9\n'],
    ['lower', ',0,1,2\n0,7,,\n1,5,8,\n2,2,3,9\n'],
    ['lower', '7\r\n5 8\r\n2 3 9'],
    ['lower', '7,0\n5,0;8,0\n2,0;3,0;9,0\n'],
    ['lower', '7\tNA\tNA\n5\t8\t-\n2\t3\t9\n'],
    ['upper', '7,5,2\n,8,3\n,,9\n'],
    ['upper', '7\t5\t2\n\t8\t3\n\t\t9\n'],
    ['upper', '7 5 2\n  8 3\n    9\n'],
    ['upper', ',a,b,c\na,7,5,2\nb,8,3\nc,9\n'],
  ])('reads the %s of %j', async (triangle, text) => {
    expect(await rowsOf(text, { triangle })).toEqual(WANTED[triangle]);
  });

  it.each([
    ['lower', '7,,\n5,8,\n2,,9\n', 'line 3, column 2: a value is missing'],
    ['lower', '7\n5,8\n2,3,9\n1,1,1\n', 'line 4: row 4 of the lower triangle needs 4'],
    ['upper', '7,,\n5,8,\n2,3,9\n', 'line 1, column 2: a value is missing'],
    ['upper', '7\t5\t2\n8\t3\t\n9\t\t\n', 'line 2, column 3: a value is missing'],
  ])('refuses a gap in the %s of %j', (triangle, text, cause) =>
    expect(parse(text, { triangle })).rejects.toThrow(cause),
  );

  it('reads more rows than the layout is judged by', async () => {
    const text = Array.from({ length: 520 }, (_, i) => `${'2,'.repeat(i)}3`).join('\n');
    const { rows, cols, data } = await parse(text, { triangle: 'lower' });
    expect([rows, cols, data.reduce((a, b) => a + b)]).toEqual([520, 520, 520 * 519 + 3 * 520]);
  });
});
