import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));

function bench(...flags) {
  const out = mkdtempSync(join(tmpdir(), 'tilewise-bench-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  flags.push('--repetitions', '1', '--out', out);
  const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...flags], { encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return { stdout, stderr, ...JSON.parse(readFileSync(join(out, readdirSync(out)[0]), 'utf8')) };
}

it('runs the simulator suite, and records it', () => {
  const { results } = bench('--suite', 'simulator', '--sizes', '5');
  expect(results).toMatchObject([{ tiles: 5, tasks: 35, makespan: 35 }]);
  expect(results[0].megabytes).toBeGreaterThan(0);
});

it('runs every job beside every peer that loads, and records it', () => {
  const { stdout, stderr, version, peers, results } = bench('--sizes', '70,300x20');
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
