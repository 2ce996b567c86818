import { spawnSync } from 'node:child_process';
import { choleskyRatio, inverseRatio, minMatrix, positiveDefinite } from '@tilewise/testing';
import { expect, it } from 'vitest';
import { cholesky, inverse } from '../src/index.js';

const library = new URL('../dist/index.js', import.meta.url).href;

function runScript(body, ...prefix) {
  const source = `import { cholesky } from '${library}';
    const ones = (n) => ({ rows: n, cols: n, data: Float64Array.from({ length: n * n }, (_, k) => 1 + Math.min(k % n, Math.floor(k / n))) });
    ${body}`;
  const [command, ...args] = [
    ...prefix,
    process.execPath,
    '--expose-gc',
    '--input-type=module',
    '-e',
    source,
  ];
  const { stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', timeout: 100_000 });
  return stdout.trim() || stderr;
}

it('keeps 50 calls in flight apart, while some fail and some are aborted', async () => {
  const calls = Array.from({ length: 50 }, async (_, k) => {
    const options = { tile: 8, threads: 1 + (k % 3) };
    if (k % 5 === 0) {
      const bad = minMatrix(60);
      bad.data[k * 61] -= 2;
      await expect(cholesky(bad, options)).rejects.toMatchObject({
        code: 'NOT_POSITIVE_DEFINITE',
        index: k + 1,
      });
      return;
    }
    const a = positiveDefinite({ order: 30 + k, condition: 1e3, seed: k });
    if (k % 5 === 1) {
      const controller = new AbortController();
      const aborted = inverse(a, { ...options, signal: controller.signal });
      controller.abort(k);
      await expect(aborted).rejects.toBe(k);
    } else if (k % 2) expect(inverseRatio(a, await inverse(a, options))).toBeLessThan(30);
    else expect(choleskyRatio(a, await (await cholesky(a, options)).lower())).toBeLessThan(30);
  });
  await Promise.all(calls);
});

it('keeps a held factor valid while the memory of dropped ones is reused', () => {
  const body = `const options = { threads: 2, tile: 32 };
    const held = await cholesky(ones(200), options);
    const other = ones(200);
    other.data.forEach((value, k) => (other.data[k] = 9 * value));
    for (let k = 0; k < 40; k++) {
      await cholesky(other, options);
      gc();
      await new Promise((resolve) => setTimeout(resolve));
    }
    console.log((await held.lower()).data.reduce((sum, value) => sum + value));`;
  expect(runScript(body)).toBe(String((200 * 201) / 2));
});

it('lets the event loop turn in a loop of short calls, which is when their memory comes back', () => {
  const body = `const a = ones(300);
    let turns = 0;
    const count = () => (turns++, setImmediate(count).unref());
    await cholesky(a, { threads: 2 });
    count();
    // A turn comes after every few milliseconds of work, and a thousand of these take far longer.
    for (let k = 0; k < 1000; k++) await cholesky(a, { threads: 2, tile: 100 });
    console.log(turns >= 5);`;
  expect(runScript(body)).toBe('true');
});

it.skipIf(spawnSync('taskset', ['-c', '0', 'true']).status !== 0)(
  'finishes on eight threads with one core',
  () => {
    const body = `const factor = await cholesky(ones(900), { threads: 8, tile: 48 });
    console.log((await factor.lower()).data.reduce((sum, value) => sum + value));`;
    expect(runScript(body, 'taskset', '-c', '0')).toBe(String((900 * 901) / 2));
  },
);
