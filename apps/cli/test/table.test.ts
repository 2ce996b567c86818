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
  'a.txt': '3\n4\n',
  'weights.csv': 'x,w,y\n0,1,1\n1,-1,3\n2,1,2\n',
  'huge.csv': 'x,y\n1,1\n1e200,2\n3,3\n',
});
const near = (...values) => values.map((value) => expect.closeTo(value, 13));
const fit = (file, ...flags) => json('lstsq', file, '--target', 'y', ...flags);

it('prints named coefficients and statistics, and a notice of the text column', async () => {
  const { stdout, stderr } = await run('lstsq line.csv --target Y');
  expect(stdout.split('\n')).toEqual([
    'Fit of y, on 4 rows:',
    '               Estimate  Std. Error  t value  Pr(>|t|)',
    '  (intercept)       1.1      0.9721    1.132     0.375',
    '  x                 1.1      0.5196    2.117     0.168',
    '',
    'Residual standard error: 1.162 on 2 degrees of freedom',
    'R²: 0.6914, adjusted R²: 0.5371',
    'F statistic: 4.481 on 1 and 2 degrees of freedom, p value: 0.168',
    '',
  ]);
  expect(stderr).toMatch(/^notice: line.csv: left out as text: column 1 \("name"\)\. .*--categorical\.\n$/);
  expect((await run('lstsq line.csv --target y --explain')).stdout).toMatch(/rank +2\n[^]*tree[^]*GFLOP/);
});

it('leaves the intercept out of a ridge, which two files have none of', async () => {
  // About the means, Σxy = 5.5 and Σx² = 5.
  expect(await fit('line.csv', '--ridge', '6')).toMatchObject({
    coefficients: near(2, 0.5),
    pValues: [null, null],
  });
  expect((await json('lstsq', 'a.txt', 'a.txt', '--ridge', '25')).x.data).toEqual(near(0.5));
});

it('fits a table that is too long to hold, in which the first level comes last', async () => {
  // Wide rows of empty cells make it long cheaply.
  const [rows, padding] = [24_000, ','.repeat(200)];
  const names = Array.from({ length: 200 }, (_, j) => `,c${j}`).join('');
  const lines = Array.from({ length: rows }, (_, i) => {
    const [level, x] = [i < rows - 10 ? 'b' : 'a', i % 7];
    return `${level},${i === rows - 20 ? '' : x},${3 + 2 * x + (level === 'b' ? 5 : 0)}${padding}`;
  });
  const table = `g,x,y${names}\n${lines.join('\n')}\n`;
  const command = 'lstsq - --target y --columns x --categorical g --json';
  const [streamed, held, refused] = await Promise.all(
    [' --drop-missing', ' --drop-missing --check', ''].map((flags) => run(command + flags, table)),
  );
  const expected = {
    rows: rows - 1,
    names: ['(intercept)', 'x', 'g=b'],
    coefficients: [3, 2, 5].map((c) => expect.closeTo(c, 10)),
  };
  expect(JSON.parse(streamed.stdout)).toMatchObject({ ...expected, streamed: true });
  expect(streamed.stderr).toMatch(/rules out refinement[^]*1 of 24000 rows \(line 23982\)/);
  expect(JSON.parse(held.stdout)).toMatchObject({ ...expected, streamed: false });
  expect(refused.stderr).toMatch(/^standard input: line 23982, column 2 .*--drop-missing/m);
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
  ['weights.csv --target y --weights w', /^weights.csv: line 3, column 2 .*negative/],
  ['line.csv --target y --categorical y', /is the target/],
  ['line.csv --target y --ridge -1', /0 or more/],
  ['a.txt a.txt --weights 1', /for one table/],
  ['a.txt a.txt --categorical 1', /for one table/],
  ['huge.csv --target y --degree 2', /line 3, .*overflows/],
])('refuses %s', async (command, message) => {
  expect(await run(`lstsq ${command}`)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
