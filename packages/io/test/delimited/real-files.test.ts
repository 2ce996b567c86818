import { expect, it } from 'vitest';
import { parse, parseTable, refusal, toRows } from '../fixtures.js';

const show = (matrix) =>
  toRows(matrix)
    .map((row) => row.join(' '))
    .join('; ');
/** More rows than the layout is judged by. */
const long = (row) => `${row}\n`.repeat(520);

it.each([
  ['x\ty\n950\t10\n1.200\t13\n', '950 10; 1.2 13', /"1.200" .* as 1.2\. If it means 1200/],
  ['950 10\n1.200 13\n', '950 10; 1.2 13', /If it means 1200/],
  ['1.250 2.500\n3.125 4.000\n', '1.25 2.5; 3.125 4', /^$/],
  ['100 200;\n300 400;\n', '100 200; 300 400', /2 numbers.*--delimiter/],
  ['[1, 2.5;\n 3, 4];\n', '1 2.5; 3 4', /^$/],
  ['1,5;\n2,5;\n', '1.5; 2.5', /^$/],
  ['1 000;\n2 500;\n', '1000; 2500', /^$/],
  [' 1.000E+00  2.500-101\n 0.250+101  1.000E+00\n', '1 2.5e-101; 2.5e+100 1', /Fortran/],
  ['n,x\nAnn,1\n#1 Plumbing,2\n# Bo,3\n#Total,6\n', '1; 2', /line 3 .* as data.*\n.*line 4 .* 2 such lines/],
  ['order,x,y\n#1001,1,2\n#1002,2,3\n', '1 2; 2 3', /read as data/],
  ['#5,6\n1,2\n#7,8\n3,4\n', '1 2; 3 4', /line 1 .* 2 such lines/],
  ['1,2\n,\n,\n3,4\n,\n', '1 2; 3 4', /2 in all, the first at line 2/],
  ['Sales\n05.01.2020\na,b\n1,2\n', '1 2', /\(2 lines\)/],
  ['...1,x\n1,5\n2,6\n', '5; 6', /column 1 .* labels/],
  ['a,1\nAll,1\n', '1; 1', /line 2 looks like a summary/],
  ['a,1\nMean,1\nSD,0\n', '1; 1; 0', /line 2 looks like a summary.*line 3/],
  ['Max,1\nAllen,2\n', '1; 2', /labels\.$/],
  ['p,q\n$950.50,12.3%\n"$1,234",-5 %\n', '950.5 0.123; 1234 -0.05', /Prices.*\n.*Percentages/],
  ['p;q\n1.234,50 €;(3)\n-2 €;4,5-\n', '1234.5 -3; -2 -4.5', /Prices.*\n.*negative/],
  ['p,q\n($5.25),-$1\n$ (2),$ -\n', '-5.25 -1; -2 0', /negative/],
  ['$1,True\n$2,FALSE\n', '1 1; 2 0', /True is read as 1/],
  ['(3),4\n5,6\n', '-3 4; 5 6', /negative/],
  ['x,5%,95%\n1,2,3\n4,5,6\n', '1 2 3; 4 5 6', /header[^\n]*$/],
  ['True,False\n1,2\n3,4\n', '1 2; 3 4', /header[^\n]*$/],
  ['Ticker,3M,AAPL\n3M,4,1\nAAPL,1,9\n', '4 1; 1 9', /labels/],
  ['Term,3M,6M\n3M,4,1\n6M,1,9\n', '4 1; 1 9', /labels/],
  ['2020-01-05,1,2\n2020-01-06,3,4\n', '1 2; 3 4', /labels/],
])('reads %j', async (content, rows, notice) => {
  const matrix = await parse(content);
  expect([show(matrix), matrix.notices?.join('\n') ?? '']).toEqual([rows, expect.stringMatching(notice)]);
});

it.each([
  [' 4.2500-1.5000\n-1.5000 9.5000\n', /line 1: .*run together/],
  ['x,y\n1,2\n2,3\n,\nSource: survey,\n', /line 5: .*note/],
  [`x,y\n${long('1,2')}Source: survey,\n`, /line 522: .*note/],
  ['n,x\nAnn,1\n\x1b[32mBob\x1b[0m,2\n', /line 3: .*control character/],
  ['5kg,1\n6kg,2\n', /"5kg" is not a number/],
  ['1;2\n#NV;4\n', /line 2, column 1: a value is missing/],
  ['1;2\n#¡VALOR!;4\n5;6\n', /line 2, column 1: .* not a number/],
  ['1;2\n#ДЕЛ/0!;4\n5;6\n', /line 2, column 1: .* not a number/],
  ['p;q\n1,234 €;2\n', /1.234 or 1234/],
  [`${long('1;2')}1.200;2\n1,5;2\n`, /line 522, .*--decimal/],
  [`${long('1;2')}1,5;2\n2.5;2\n`, /line 522, .*--decimal/],
])('refuses file %#', async (content, message) => {
  await expect(parse(content)).rejects.toMatchObject(refusal('FORMAT', message));
});

it('names both readings of a point that first appears far down', async () => {
  expect((await parse(`${long('1\t2')}1.200\t2\n`)).notices).toEqual([expect.stringMatching(/521.*1200/)]);
});

it('finds data after 100,000 blank lines', async () => {
  expect(show(await parse(`${'\n'.repeat(100_000)}1,2.5\n3,4\n`))).toBe('1 2.5; 3 4');
});

it.each([';', '\t', ' '])('reads a cell alike in the sample and after it, between %j', async (mark) => {
  const cells = 'a Nancy NA n/a null Inf True VRAI R$5 5% 05.01.2020 1.000.000 "x" "2,5" "" é #NV 1-2i 3M';
  const rows = cells.split(' ').map((cell) => `${['1,5', cell, cell].join(mark)}\n`);
  const read = async (filler) => {
    const content = `${['x', 't', 'u'].join(mark)}\n${['1,5', 'w', 'w'].join(mark)}\n${filler}${rows.join('')}`;
    const { columns } = await parseTable(content, { delimiter: mark, text: ['u'] });
    const [, t, u] = columns.map((c) => [c.values?.slice(-rows.length), c.textCells, c.missing]);
    expect(t).toEqual(u);
    return [t, columns[2].texts.slice(-rows.length)];
  };
  const plain = ['1', '2', '3'].join(mark);
  expect(await read(long(plain))).toEqual(await read(`${plain}\n`.repeat(30)));
});
