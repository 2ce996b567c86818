import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { minMatrix } from '@tilewise/testing';
import { afterEach, expect, it, vi } from 'vitest';
import { workspace } from './run.js';

const { path, run, json } = workspace({ 'a.mtx': minMatrix(480) });
const fixture = new URL('./fixtures/profile-1.json', import.meta.url);
const stored = JSON.parse(readFileSync(fixture, 'utf8'));

afterEach(() => vi.unstubAllEnvs());

function useProfile(name, text?) {
  if (text !== undefined) writeFileSync(path(name), text);
  vi.stubEnv('TILEWISE_PROFILE', path(name));
}

const plan = () => json('cholesky', 'a.mtx', '--threads', '4', '--explain');

it('saves a profile in a new folder, and plans then use it', async () => {
  useProfile('new/folder/profile.json');
  expect((await run('info')).stdout).toMatch(/^profile +none/m);
  const { stdout, stderr, status } = await run('tune');
  expect([status, stderr]).toEqual([0, '']);
  expect(readdirSync(path('new/folder'))).toEqual(['profile.json']);
  const { speeds } = JSON.parse(readFileSync(path('new/folder/profile.json'), 'utf8'));
  const { instructionSet, profile } = await json('info');
  expect(profile).toEqual({ path: path('new/folder/profile.json'), used: true });
  expect(stdout).toMatch(
    new RegExp(`^ *gemm +${speeds[instructionSet].kernels.gemm.gflops.toFixed(1)} `, 'm'),
  );
  expect((await run('info')).stdout).toMatch(/^profile +in use: .*profile\.json$/m);
});

it('refuses to measure when the profile could not be saved', async () => {
  expect(await run('tune')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Set TILEWISE_PROFILE'),
  });
  useProfile('a.mtx/profile.json');
  expect(await run('tune')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot be written'),
  });
});

it('takes small tiles if the profile says that they are fast, and large ones if not', async () => {
  const { instructionSet } = await json('info');
  const [speeds] = Object.values(stored.speeds);
  const tileFor = async (half) => {
    const kernels = Object.fromEntries(
      Object.keys(speeds.kernels).map((name) => [name, { gflops: 1, half }]),
    );
    useProfile(
      'made.json',
      JSON.stringify({ version: 1, speeds: { [instructionSet]: { ...speeds, kernels } } }),
    );
    const { tile, warnings } = await plan();
    expect(warnings).toEqual([]);
    return tile;
  };
  expect(await tileFor(0)).toBeLessThan(await tileFor(1e5));
});

it.each([
  ['cut short', JSON.stringify(stored).slice(0, 90), /JSON/],
  ['from a later release', JSON.stringify({ ...stored, version: 2 }), /its version is 2/],
  [
    'with a negative speed',
    JSON.stringify(stored).replace('"gflops":', '"gflops":-'),
    /no sound speed for gemm/,
  ],
])('warns of a profile %s, and plans as if there were none', async (_, text, cause) => {
  const { tile, threads } = await plan();
  useProfile('broken.json', text);
  const [result, { stdout }] = await Promise.all([plan(), run('info')]);
  expect(result).toMatchObject({ tile, threads, warnings: [expect.stringMatching(cause)] });
  expect(stdout).toMatch(/^profile +ignored: .*broken\.json/m);
});

it('opens a stored profile of version 1', async () => {
  copyFileSync(fixture, path('old.json'));
  useProfile('old.json');
  const { instructionSet, profile } = await json('info');
  expect(profile).toEqual({ path: path('old.json'), used: instructionSet in stored.speeds });
});
