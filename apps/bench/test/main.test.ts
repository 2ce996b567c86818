import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'tilewise-bench-'));
afterAll(() => rmSync(folder, { recursive: true }));

const bench = (...flags) => spawnSync(process.execPath, [main, ...flags], { encoding: 'utf8', cwd: folder });
const read = (...path) => readFileSync(join(folder, ...path), 'utf8');
const store = (name, results) => writeFileSync(join(folder, name), JSON.stringify(results));

function measure(out, ...flags) {
  const child = bench(...flags, '--repetitions', '1', '--out', out);
  const [html, json] = readdirSync(join(folder, out)).sort();
  return { ...child, html: read(out, html), results: JSON.parse(read(out, json)) };
}

let simulated;
beforeAll(() => void (simulated = measure('simulated', '--suite', 'simulator', '--sizes', '5')));

it('prints a suite, and writes its results and its report', () => {
  const { status, stdout, stderr, html, results } = simulated;
  expect(status, stderr).toBe(0);
  expect(results).toMatchObject({
    version: 1,
    machine: { node: process.versions.node },
    sections: [{ rows: [{ tiles: 5, tasks: 35, makespan: 35 }] }],
  });
  expect(results.command).toContain('npm run bench -- --suite simulator --sizes 5');
  expect(stdout).toMatch(/^ +5 +35 /m);
  expect(html).toContain('>35</td>');
});

it('goes on after a suite fails, and records the failure', () => {
  const flags = ['--suite', 'simulator,linalg', '--sizes', '60x20', '--jobs', 'qr', '--backend', 'wasm'];
  const { status, html, results } = measure('failed', ...flags);
  expect(status).toBe(1);
  expect(results.warnings[0]).toMatch(/^The suite simulator failed/);
  expect(results.peers['numpy-ts'].version).toMatch(/^\d/);
  expect(html).toContain('<svg');
});

it('redraws stored results as one report, as Markdown and as a picture', () => {
  const section = {
    title: 'Ratios',
    method: 'Made up.',
    columns: [
      { key: 'job', title: 'job' },
      { key: 'ratio', title: 'ratio' },
    ],
    rows: [{ job: 'a|b', ratio: 1.2345 }],
    charts: [{ kind: 'bar', x: 'job', y: 'ratio', rule: 1 }],
  };
  store('a.json', simulated.results);
  store('b.json', { ...simulated.results, warnings: ['<held back>'], sections: [section] });
  const { status, stdout, stderr } = bench('--report', 'a.json,b.json', '--markdown', '--svg', 'plot.svg');
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('| job  | ratio |\n| ---- | ----: |\n| a\\|b |  1.23 |');
  expect(read('plot.svg')).toMatch(/^<svg xmlns.*>1\.23</s);
  expect(read('bench-results', 'report.html')).toMatch(/&lt;held back&gt;.*simulator<\/h2>.*Ratios<\/h2>/s);
});

it.each([
  [{ version: 2 }, 'bad.json: has version 2'],
  [{ sections: [{ title: 1 }] }, 'bad.json: not results of the bench, at sections.0.title'],
])('refuses stored results with %j', (change, message) => {
  store('bad.json', { ...simulated.results, ...change });
  expect(bench('--report', 'bad.json')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
