import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse, refusal, scratch, toRows } from '../fixtures.js';
import { readTable } from '../../src/read.js';
import { writeMatrix } from '../../src/write.js';
import { encodeDelimited } from '../../src/delimited/write.js';

it('reads back what it writes, bit for bit', async () => {
  const entry = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, 2, 234, 1.234, 2020, NaN, -Infinity));
  const plane = fc.array(entry, { minLength: 9, maxLength: 9 });
  const side = fc.integer({ min: 1, max: 3 });
  const form = fc.record({
    rows: side,
    cols: side,
    order: fc.constantFrom('row', 'column'),
    delimiter: fc.constantFrom(',', '\t', ' '),
    names: fc.option(fc.shuffledSubarray(['a b', '0', '1,5', '"', '#', 'NA', 'x;y'], { minLength: 3 })),
  });
  const property = fc.asyncProperty(
    form,
    plane,
    fc.option(plane),
    async ({ delimiter, names, ...shape }, re, im) => {
      const cut = (values) => Float64Array.from(values.slice(0, shape.rows * shape.cols));
      const matrix = { ...shape, data: cut(re), imag: im ? cut(im) : undefined };
      const back = await parse(
        Buffer.concat([...encodeDelimited(matrix, delimiter, names?.slice(0, shape.cols))]),
      );
      expect(toRows(back)).toEqual(toRows(matrix));
      expect(back.imag && toRows(back, 'imag')).toEqual(matrix.imag && toRows(matrix, 'imag'));
    },
  );
  await fc.assert(property, { seed: 14, numRuns: 1500 });
});

it('writes names that cannot become formulas', async () => {
  const path = join(scratch(), 'a.csv');
  const matrix = { rows: 1, cols: 4, data: Float64Array.of(1, -2.5, 3, 4) };
  await writeMatrix(path, matrix, { names: ['=A1', '\t@x', 'a;+b', 'é "q"'] });
  expect(readFileSync(path, 'utf8')).toBe(`"'=A1","' @x","a;'+b","é ""q"""\n1,-2.5,3,4\n`);
  expect((await readTable(path)).column('É "q"').values).toEqual(Float64Array.of(4));
  await expect(writeMatrix(path, matrix, { names: ['a'] })).rejects.toMatchObject(
    refusal('OPTION', /4 strings/),
  );
  await expect(writeMatrix(path, { rows: 0, cols: 2, data: new Float64Array() })).rejects.toMatchObject(
    refusal('SHAPE', /0 x 2/),
  );
});
