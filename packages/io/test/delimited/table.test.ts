import { TilewiseError } from '@tilewise/tiles';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { npy, parseTable, refusal } from '../fixtures.js';

const names = ({ columns }) => columns.map(({ name }) => name);

it('tells numbers, strays, missing cells, text and labels apart', async () => {
  const table = await parseTable(
    '\ufeff; X ;y;note;z\n1;1,5;;"a;\n""b""";1\n\n2;2;nan;c;2i\n3;1,5abc;4;7;3\n',
  );
  expect(table.columns).toMatchObject([
    { position: 1, kind: 'label' },
    {
      name: 'X',
      kind: 'number',
      values: Float64Array.of(1.5, 2, NaN),
      missing: 0,
      textCells: 1,
      firstText: { line: 6, text: '1,5abc' },
    },
    { name: 'y', values: Float64Array.of(NaN, NaN, 4), missing: 2, textCells: 0 },
    { name: 'note', kind: 'text', textCells: 2, firstText: { line: 2, text: 'a;\n"b"' } },
    { name: 'z', values: Float64Array.of(1, 0, 3), imag: Float64Array.of(0, 2, 0) },
  ]);
  expect([0, 1, 2].map(table.line)).toEqual([2, 5, 6]);
  expect(() => table.line(3)).toThrow('from 0 to 2');
});

it('finds a column by name', async () => {
  const table = await parseTable('Body Mass,x,X,n,n\n1,2,3,4,5\n');
  expect([' body mass ', 'X'].map((name) => table.column(name).position)).toEqual([1, 3]);
  expect(() => table.column('n')).toThrow('ambiguous: it fits columns 4, 5');
  expect(() => table.column('y')).toThrow('The columns are "Body Mass", "x", "X"');
  expect((await parseTable(',0,1\n0,5,6\n1,7,8\n')).column('1').position).toBe(3);
  expect(names(await parseTable('1 2 3\n4 5 6\n'))).toEqual(['1', '2', '3']);
});

it('says why a column with units is text', async () => {
  expect((await parseTable('a,b\n1,5 kg\n2,6 kg\n')).notices).toEqual([
    expect.stringMatching(/"5 kg".*unit/),
  ]);
});

it('decodes code pages', async () => {
  const bytes = Buffer.from('\xe4\xe0;\x80\n1;2\n', 'latin1');
  const guessed = await parseTable(bytes);
  expect([names(guessed), guessed.notices]).toEqual([['äà', '€'], [expect.stringContaining('--encoding')]]);
  expect(names(await parseTable(bytes, { encoding: 'windows-1251' }))).toEqual(['да', 'Ђ']);
});

it('does not guess at a comma that first appears far down', async () => {
  const start = `a;b\n${'1;2\n'.repeat(600)}`;
  await expect(parseTable(`${start}1,234;2\n`)).rejects.toMatchObject(
    refusal('FORMAT', /line 602.*--decimal/),
  );
  const { columns, notices } = await parseTable(`${start}1,5;2\n`);
  expect([columns[0].values[600], notices]).toEqual([1.5, []]);
});

it('refuses a format without named columns', async () => {
  await expect(parseTable(npy('|u1', '(1,)', '01'))).rejects.toMatchObject(
    refusal('FORMAT', /must be delimited/),
  );
});

it('gives the same values and lines wherever chunks end', async () => {
  const count = 700;
  const rows = Array.from({ length: count }, (_, i) => `${i},5;"é\n${i}"\n`);
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  const forms = fc.tuple(fc.constantFrom('\n', '\r\n', '\r'), fc.constantFrom('utf8', 'utf16le'));
  const property = fc.asyncProperty(sizes, forms, async (sizes, [end, encoding]) => {
    const table = await parseTable(Buffer.from(`x;t\n${rows.join('')}`.replaceAll('\n', end), encoding), {
      sizes,
    });
    expect([...table.column('x').values]).toEqual(rows.map((_, i) => i + 0.5));
    expect([table.line(count - 1), table.notices]).toEqual([2 * count, []]);
  });
  await fc.assert(property, { seed: 12, numRuns: 12 });
});

it('gives a table or a TilewiseError for any jumble of cells', async () => {
  const piece = fc.constantFrom(...',,;\t \n\n\n""#.-', '1', '0', '234', 'a', 'NA', 'sep=', '2i');
  const options = fc.record({ header: fc.boolean(), skip: fc.nat(2) }, { requiredKeys: [] });
  const property = fc.asyncProperty(
    fc.array(piece, { maxLength: 30, size: 'max' }),
    options,
    async (parts, options) => {
      const result = await parseTable(parts.join(''), options).catch((error) => error);
      if (result instanceof TilewiseError) return void expect(result.message).toMatch(/^in: /);
      if (result instanceof Error) throw result;
      for (const { values } of result.columns) expect(values?.length ?? result.rows).toBe(result.rows);
    },
  );
  await fc.assert(property, { seed: 13, numRuns: 1000 });
});
