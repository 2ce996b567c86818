import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse, refusal, scratch, toRows } from '../fixtures.js';
import { readMatrix } from '../../src/read.js';

/** The rows, as in "1 2; 3 4". */
const show = (matrix, plane) =>
  toRows(matrix, plane)
    .map((row) => row.join(' '))
    .join('; ');

it.each([
  ['commas', '1.5,2\n3,4'],
  ['padded commas', ' 1.5 , 2\r\n3,\t4\r\n\r\n'],
  ['tabs and decimal commas', '1,5\t2\r3\t4\r'],
  ['semicolons', '\ufeff1,5;2\n3;4\n'],
  ['aligned columns', '   1.5000e+00   2.0D0\n\t3\t\t 4 \n'],
  ['spaces and decimal commas', '1,5 2,0\n3,0 4,0\n'],
  ['quotes', '"1,5","2"\n"3","4"\n'],
  ['trailing delimiters', '1.5,2,\n3,4,\n,,\n\x1a'],
  ['a declared delimiter', 'sep=:\n1.5:2\n3:4\n'],
  ['comments', '# rows: 2\n# columns: 2\n1.5 2 # first\n\n# more\n3 4\n'],
  ['an empty margin', ',,\n,1.5,2\n,3,4\n'],
  ['UTF-16', Buffer.from('\ufeff1.5\t2\r\n3\t4\r\n', 'utf16le')],
  ['gzip', gzipSync('1.5|2\n3|4\n')],
  ['a header', 'a,b\n1.5,2\n3,4\n', /line 1 .* header/],
  ['a header from savetxt', '# a b\n1.5 2\n3 4\n', /line 1 .* header/],
  ['a title', 'Sales, 2020;\n\na;b\n1,5;2\n3;4\n', /title.*\n.*line 3 .* header/],
  ['a title as wide as the header', 'Sales, final\n\na,b\n1.5,2\n3,4\n', /title.*\n.*line 3 .* header/],
  ['names from pandas', ',0,1\n0,1.5,2\n1,3,4\n', /header.*\n.*column 1 .* labels/],
  ['a short header from R', '"a" "b"\n"7" 1.5 2\n"9" 3 4\n', /header.*\n.*column 1 .* labels/],
  ['named labels', 'who,a,b\n"Ng, A",1.5,2\nBo,3,4\n', /column 1 .* labels/],
  ['labels alone', 'x,1.5,2\ny,3,4\n', /column 1 .* labels/],
  ['quoted numeric names', '"10","20"\n1.5,2\n3,4\n', /line 1 .* header/],
  ['a row of empty cells', '1.5,2\n,\n3,4\n', /blank rows .* line 2/],
  ['a row that is a comment', '1.5,2\n#7,8\n3,4\n', /line 2 looks like a row/],
])('reads %s', async (_, content, notice) => {
  const matrix = await parse(content);
  expect(show(matrix)).toBe('1.5 2; 3 4');
  expect(matrix.notices?.join('\n') ?? '').toMatch(notice ?? /^$/);
});

it.each([
  ['x\n1,5\n2,25\n7\n', '1.5; 2.25; 7', /one column/],
  ['4,2\n2,3\n', '4 2; 2 3', /two columns.*--decimal/],
  ['"1,234",2.5\n"1,000,000",3\n', '1234 2.5; 1000000 3', /read as 1234/],
  ['1.234;2,5\n1 000,5;3\n', '1234 2.5; 1000.5 3', /read as 1234/],
  ['1.234;2\n5;3\n', '1.234 2; 5 3', /decimal point.*--decimal/],
  ['a,1\nTotal,1\n', '1; 1', /line 2 looks like a summary/],
  ['0,1,2\n3,4,5\n', '0 1 2; 3 4 5', /read as data.*--header/],
])('says what it assumed of %j', async (content, rows, notice) => {
  const matrix = await parse(content);
  expect([show(matrix), matrix.notices.join('\n')]).toEqual([rows, expect.stringMatching(notice)]);
});

it.each([
  ['1,234;5\n6;7\n', /line 1, column 1: .*1.234 or 1234.*--decimal/, { decimal: ',' }, '1.234 5; 6 7'],
  ['a,b\n"1,234",5\n', /line 2, column 1: .*--decimal/, { decimal: '.' }, '1234 5'],
  ['1,05\n2,5\n', /one number or several.*--decimal/, { decimal: ',' }, '1.05; 2.5'],
  ['7\n2,5\n', /line 2: .*one number or several/, { decimal: ',' }, '7; 2.5'],
  ['x\n1,5\n2,7\n', /one number or several.*--delimiter/, { delimiter: ',' }, '5; 7'],
  ['0,1\n0.5,1.5\n', /pandas.*--header/, { header: true }, '0.5 1.5'],
  ['0,1\n0.5,1.5\n', /pandas.*--no-header/, { header: false }, '0 1; 0.5 1.5'],
  ['land,2019,2020\nx,1,2\ny,3,4\n', /years.*--header/, { header: true }, '1 2; 3 4'],
  ['y,1,2\n5,6,7\n8,9,1\n', /line 1, column 1: "y".*--header/, { header: true }, '5 6 7; 8 9 1'],
  ['a,b\n5,1,234\n9,2,345\n', /2 names.*3 cells/, { header: true }, '1 234; 2 345'],
  ['2 3\n1 2 3\n4 5 6\n', /line 1, .*2 cells.*--skip/, { skip: 1 }, '1 2 3; 4 5 6'],
  ['1:2\n3:4\n', /"1:2" is not a number.*--delimiter/, { delimiter: ':' }, '1 2; 3 4'],
])('refuses %j until an option settles it', async (content, message, options, rows) => {
  await expect(parse(content)).rejects.toMatchObject(refusal('FORMAT', message));
  expect(show(await parse(content, options))).toBe(rows);
});

it.each([
  ['1,2\n3,1.5abc\n', /line 2, column 2: "1.5abc" is not a number/],
  ['1.5abc,2\n3,4\n', /line 1, column 1: "1.5abc"/],
  ['1.5abc\n2\n3\n', /line 1, column 1: "1.5abc"/],
  ['\ufeffa;b\n1;\n3;4\n', /line 2, column 2: a value is missing/],
  [',2,3\n4,5,6\n7,8,9\n', /line 1, column 1: a value is missing/],
  ['NA,NA\n1,2\n', /line 1, column 1: a value is missing/],
  ['1,2\n#N/A,4\n', /line 2, column 1: a value is missing/],
  ['1\t\t3\n4\t\t6\n', /line 1, column 2: a value is missing/],
  ['1.5,2,3\n4,5,6\n7,8\n', /line 3, column 3: .*2 cells where the others have 3/],
  ['1.5;2.5\n3,5;4\n', /line 2, column 1: .*--decimal/],
  ['a,b\n1,2\n3,"4\n5,6\n', /line 3: a quote opens/],
  ['a,b\n', /no rows/],
  ['# nothing\n', /no rows/],
  ['% note\n%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 1\n', /known format/],
])('refuses %j', async (content, message) => {
  await expect(parse(content)).rejects.toMatchObject(refusal('FORMAT', message));
});

it('takes names in a comment as the header that was asked for', async () => {
  expect(show(await parse('# a b\n1 2\n3 4\n', { header: true }))).toBe('1 2; 3 4');
});

it('notices a summary at the end of a long file', async () => {
  const { notices } = await parse(`${'a,1\n'.repeat(600)}Sum,600\n\n`);
  expect(notices.at(-1)).toMatch('line 601 looks like a summary');
});

it('refuses a Matrix Market file that has lost its banner', async () => {
  const path = join(scratch(), 'a.mtx');
  writeFileSync(path, '2 2 2\n1 1 5\n2 2 6\n');
  await expect(readMatrix(path)).rejects.toMatchObject(refusal('FORMAT', /rename it/));
});

it('reads complex numbers as NumPy, MATLAB and R write them', async () => {
  const matrix = await parse('1+2i, (3e0-4e0j),5\n-2i,1 - 1i,(1+-2j)\n');
  expect([show(matrix), show(matrix, 'imag')]).toEqual(['1 3 5; 0 1 1', '2 -4 0; -2 -1 -2']);
});

it('keeps rows in order over many blocks, with a complex cell part of the way down', async () => {
  const cells = Array.from(
    { length: 420_000 },
    (_, k) => `${k === 150_000 ? `${k}+7i` : k}${k % 3 < 2 ? ';' : '\n'}`,
  );
  const { rows, data, imag } = await parse(cells.join(''));
  expect([rows, data.every((value, k) => value === k)]).toEqual([140_000, true]);
  expect(imag.every((value, k) => value === (k === 150_000 ? 7 : 0))).toBe(true);
});

it('judges a row alike in the sample and after it', async () => {
  const piece = fc.constantFrom('1', '25', '-', '.', ',', 'e', ' ', '\t', ';', '"', '#', 'nan', 'i', 'x');
  const cell = fc.oneof(
    fc.constant('3'),
    fc.array(piece, { maxLength: 3 }).map((parts) => parts.join('')),
  );
  const marks = fc.tuple(fc.constantFrom(',', ';', '\t', ' '), fc.constantFrom('.', ','));
  const property = fc.asyncProperty(
    fc.tuple(cell, cell, cell),
    marks,
    async (cells, [delimiter, decimal]) => {
      const [head, plain, row] = [['""', 'a', 'b'], ['r', 1, 1], cells].map((r) => `${r.join(delimiter)}\n`);
      const outcome = (count) =>
        parse(head + plain.repeat(count) + row, { delimiter, decimal }).then(
          ({ data }) => [...data.slice(2 * count)],
          ({ code }) => code,
        );
      expect(await outcome(501)).toEqual(await outcome(5));
    },
  );
  await fc.assert(property, { seed: 11, numRuns: 150 });
});

it.each([{ delimiter: 'ab' }, { decimal: ';' }, { header: 'yes' }, { encoding: 'runes' }, { skip: -1 }])(
  'refuses the option %j',
  async (options) => {
    await expect(readMatrix('a.csv', options)).rejects.toMatchObject(
      refusal('OPTION', `The ${Object.keys(options)} option`),
    );
  },
);
