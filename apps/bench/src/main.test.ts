import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));

it('runs every job beside every peer that loads, and records it', () => {
  const out = mkdtempSync(join(tmpdir(), 'tilewise-bench-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  const flags = ['--sizes', '70,300x20', '--repetitions', '1', '--out', out];
  const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...flags], { encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  const { version, peers, results } = JSON.parse(readFileSync(join(out, readdirSync(out)[0]), 'utf8'));
  expect(version).toBe(1);
  const [ours, peer] = results.find((r) => r.job === 'cholesky' && r.backend === 'wasm').timings;
  expect(peer.contender).toBe('numpy-ts');
  expect(peer.ratio).toBeCloseTo(ours.gflops / peer.gflops, 8);
  if (!peers.openblas)
    return void expect(stderr).toMatch(/libopenblas0-pthread|native back end is not in use/);
  expect(stdout).toContain('OpenBLAS dpotrf+dpotri');
  const { timings, fastest } = results.find(
    (r) => r.job === 'qr' && r.backend === 'native' && r.rows === 300,
  );
  const rivals = timings.slice(1);
  expect(rivals.map(({ contender }) => contender.split(/[ ,]/)[1])).toEqual(['dgeqrf', 'dgeqrt', 'dgeqr']);
  expect(fastest.ratio).toBe(Math.min(...rivals.map(({ ratio }) => ratio)));
});
