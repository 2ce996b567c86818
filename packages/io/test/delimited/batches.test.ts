import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { refusal, scratch } from '../fixtures.js';
import { readTable, readTableBatches } from '../../src/index.js';

function save(content) {
  const path = join(scratch(), 'a.csv');
  writeFileSync(path, content);
  return path;
}

async function batchesOf(content, options) {
  const batches = [];
  for await (const batch of readTableBatches(save(content), options)) batches.push(batch);
  return batches;
}

it.each([
  [3, 3],
  [30, 21],
  [1500, 900],
  [2100, 3],
])('gives each row once, with its line, in batches of %i and %i cells', async (firstCells, cells) => {
  const counts = Array.from({ length: 700 }, (_, i) => i);
  const rows = counts.map((i) => `r${i};${i},5;g${i % 3}\n${i % 10 === 9 ? '\n' : ''}`);
  const batches = await batchesOf(`;x;g\n${rows.join('')}# end\n`, { firstCells, cells, text: ['1', 'G'] });
  const all = (pick) => batches.flatMap((batch) => [...pick(batch)]);
  expect(batches.map(({ last }) => last)).toEqual(batches.map((_, k) => k === batches.length - 1));
  expect([batches[0].rows, batches.at(-1).rows > 0]).toEqual([firstCells / 3, true]);
  expect(all((batch) => batch.column('x').values)).toEqual(counts.map((i) => i + 0.5));
  expect(all((batch) => batch.columns[0].texts)).toEqual(counts.map((i) => `r${i}`));
  expect(all((batch) => batch.column('g').texts)).toEqual(counts.map((i) => `g${i % 3}`));
  expect(all(({ rows, line }) => counts.slice(0, rows).map(line))).toEqual(
    counts.map((i) => 2 + i + Math.floor(i / 10)),
  );
});

it('keeps the kinds of the first batch, and tells once of numbers that this leaves out', async () => {
  const batches = await batchesOf('x,t,e\n1,a,\n2,b,\noops,5,6\n4,7,8\n', { firstCells: 6, cells: 3 });
  expect(batches[1].columns).toMatchObject([
    { kind: 'number', textCells: 1, firstText: { line: 4, text: 'oops' } },
    { kind: 'text' },
    { kind: 'number', values: Float64Array.of(6) },
  ]);
  expect(batches.map(({ notices }) => notices)).toEqual([
    [],
    [expect.stringContaining('column 2 has numbers in lines 4')],
    [],
  ]);
});

it('gives the cells of a numeric column as written', async () => {
  const { columns } = await readTable(save('x,y\n 01 ,1\nNA,2\nnan,3\n'), { text: ['x'] });
  expect(columns[0]).toMatchObject({ texts: ['01', undefined, undefined], missing: 2 });
  expect(columns[1].texts).toBeUndefined();
});

it.each([{ cells: 0 }, { firstCells: NaN }, { text: 'x' }, { text: ['z'] }])(
  'refuses %j',
  async (options) => {
    await expect(batchesOf('x,y\n1,2\n', options)).rejects.toMatchObject(
      refusal('OPTION', /option|no column/),
    );
  },
);
