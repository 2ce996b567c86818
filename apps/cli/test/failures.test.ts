import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { fromRows, minMatrix } from '@tilewise/testing';
import { expect, it } from 'vitest';
import { matrixMarket, workspace } from './run.js';

// prettier-ignore
const { path, run, start } = workspace({
  'good.mtx': minMatrix(2),
  'large.mtx': minMatrix(700),
  'indefinite.mtx': fromRows([[1, 2], [2, 1]]),
  'lopsided.mtx': fromRows([[4, 100], [1, 3]]),
  'nan.mtx': fromRows([[1], [NaN]]),
  'three.mtx': fromRows([[1], [2], [3]]),
});
writeFileSync(path('short.mtx'), '%%MatrixMarket matrix coordinate real general\n2 2 3\n1 1 1\n');

it.each([
  ['cholesky indefinite.mtx --json', 1, /^indefinite\.mtx: .*not positive definite.* 2 /],
  ['cholesky lopsided.mtx', 2, /^lopsided\.mtx: .*not symmetric[^]*--triangle/],
  ['cholesky three.mtx', 2, /^three\.mtx: .*square/],
  ['solve good.mtx nan.mtx', 2, /^nan\.mtx: .*row 2, column 1/],
  ['solve good.mtx three.mtx', 2, /^good\.mtx, three\.mtx: .*3/],
  ['solve - -', 2, /only one matrix/],
  ['inverse absent.mtx', 2, /absent\.mtx/],
  ['inverse short.mtx', 2, /short\.mtx.*(3.*1|1.*3)/],
  // The output is checked before the input is opened.
  ['inverse absent.mtx -o nowhere/x.npy', 2, /nowhere/],
  ['inverse absent.mtx --trace nowhere/t.json', 2, /nowhere/],
  ['inverse good.mtx -o - --json', 2, /--json/],
  ['inverse good.mtx --threads 0', 2, /--threads/],
  ['inverse good.mtx --threads 100000', 2, /threads must be .* from 1 to \d+, not 100000/],
  ['inverse good.mtx --tile 100000', 2, /tile must be .* from 1 to 4096, not 100000/],
  ['inverse good.mtx --loops UD', 2, /--loops/],
  ['inverse good.mtx --max-workspace lots', 2, /--max-workspace/],
  ['invert good.mtx', 2, /Did you mean .*inverse/],
])('%s exits with %i and a plain message', async (command, status, message) => {
  const result = await run(command);
  expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

it('counts help that was asked for as success', async () => {
  expect(await run('inverse --help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--placement'),
  });
});

it('stops on Ctrl-C and leaves no output file', async () => {
  const child = start(['inverse', '-', '--tile', '8', '--threads', '2', '-o', 'stopped.npy']);
  // This is more than a pipe holds, so once it is written the program is running.
  await new Promise((resolve) => child.stdin.end(matrixMarket(minMatrix(700)), resolve));
  child.kill('SIGINT');
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect({ stderr, status }).toEqual({ stderr: '', status: 130 });
  expect(existsSync(path('stopped.npy'))).toBe(false);
});

it('ends quietly when its reader goes away', async () => {
  const child = start(['cholesky', 'large.mtx', '-o', '-']);
  child.stdout.once('data', () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect(status).toBe(0);
  expect(stderr).not.toMatch(/EPIPE|error/i);
});
