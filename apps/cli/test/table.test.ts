import { expect, it } from 'vitest';
import { workspace } from './run.js';

// By hand, for these four points: y = 1.1 + 1.1x, with a residual sum of squares of 2.7 out of 8.75.
const { run, json } = workspace({
  'line.csv': 'name,x,y\na,0,1\nb,1,3\nc,2,2\nd,3,5\n',
  'gap.csv': '\ufeff"x, in m";y;note\n0;1;\n1;3;\n;7;\n2;2;\n3;5;\n',
  'stray.csv': 'x,z,y\n0,1,1\n1,1.5abc,3\n2,4,2\n3,2,5\n',
  'twice.csv': 'x,z,y\n0,0,1\n1,1,3\n2,2,2\n3,3,5\n',
  'flat.csv': 'x,y\n1,0.1\n2,0.1\n4,0.1\n',
  'total.csv': 'name,x,y\na,0,1\nb,1,3\nc,2,2\nd,3,5\nTotal,6,11\n',
  'huge.csv': 'x,y\n1,1\n1e200,2\n3,3\n',
});
const near = (...values) => values.map((value) => expect.closeTo(value, 13));
const fit = (file, ...flags) => json('lstsq', file, '--target', 'y', ...flags);

it('prints named coefficients and statistics, and a notice of the text column', async () => {
  const { stdout, stderr } = await run('lstsq line.csv --target Y');
  expect(stdout).toMatch(/\(intercept\) +1\.1 +0\.972111\n +x +1\.1 +0\.519615\n/);
  expect(stdout).toMatch(/residual SD +1\.16189500386\d*\nR² +0\.69142857142/);
  expect(stderr).toBe('notice: line.csv: left out as text: column 1 ("name").\n');
});

it('takes R² about zero when there is no intercept', async () => {
  const { names, coefficients, rSquared } = await fit('line.csv', '--no-intercept', '--columns', '2');
  expect(names).toEqual(['x']);
  expect([...coefficients, rSquared]).toEqual(near(22 / 14, 22 ** 2 / (14 * 39)));
});

it('passes a cubic through four points, and gives it no standard errors', async () => {
  expect(await fit('line.csv', '--degree', '3')).toMatchObject({
    names: ['(intercept)', 'x', 'x^2', 'x^3'],
    coefficients: near(1, 35 / 6, -5, 7 / 6),
    standardErrors: [null, null, null, null],
    residualStandardDeviation: null,
  });
});

it.each([[[]], [['--columns', 'x, in m']]])(
  'drops only rows that lack a value in use, given %j',
  async (flags) => {
    const summary = await fit('gap.csv', '--drop-missing', ...flags);
    expect(summary).toMatchObject({ rows: 4, droppedRows: 1, coefficients: near(1.1, 1.1) });
    expect(summary.notices.join()).toContain('1 of 5 rows (line 4)');
  },
);

it('points out a row of totals', async () => {
  expect((await fit('total.csv')).notices.join()).toMatch(/line 6 .*summary/);
});

it('shares a coefficient between equal columns, with a warning', async () => {
  expect(await fit('twice.csv')).toMatchObject({
    rank: 2,
    coefficients: near(1.1, 0.55, 0.55),
    degreesOfFreedom: 2,
    warnings: [expect.stringContaining('rank')],
  });
});

it('warns of too few rows, and gives no R² for a constant target', async () => {
  const { warnings, rSquared } = await fit('flat.csv', '--degree', '3');
  expect({ warnings, rSquared }).toEqual({ warnings: [expect.stringContaining('3 rows')], rSquared: null });
});

it.each([
  ['gap.csv --target y', /line 4, column 1 \("x, in m"\): .*--drop-missing/],
  ['stray.csv --target y --drop-missing', /line 3, column 2 \("z"\): "1\.5abc" is not a number/],
  ['line.csv --target name', /line 2, column 1 .*not a number/],
  ['line.csv --target z', /no column "z".*"name", "x", "y"/],
  ['line.csv --target y --columns x,y', /is the target/],
  ['line.csv --target y --degree 99999999999', /too high/],
  ['huge.csv --target y --degree 2', /line 3, .*overflows/],
])('refuses %s', async (command, message) => {
  expect(await run(`lstsq ${command}`)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
