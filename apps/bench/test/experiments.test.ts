import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, it } from 'vitest';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const released = fileURLToPath(new URL('./fixtures/released/bench.json', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'tilewise-experiments-'));
afterAll(() => rmSync(folder, { recursive: true }));

const bench = (...flags) => spawnSync(process.execPath, [main, ...flags], { encoding: 'utf8', cwd: folder });
const read = (...path) => readFileSync(join(folder, ...path), 'utf8');
const stored = () => JSON.parse(read('results.json'));
const measure = (names, size) =>
  bench('--experiments', names, '--sizes', size, '--tiles', '4', '--repetitions', '1', '--out', '.');

let first;
beforeAll(() => {
  expect(measure('cholesky,inverse,strassen', '30').status).toBe(0);
  first = stored();
  expect(measure('trees,inverse', '2').status).toBe(0);
}, 60_000);

it('replaces the experiments that are run again, and keeps the others', () => {
  const { version, sections } = stored();
  expect(version).toBe(1);
  expect(sections.map(({ id }) => id)).toEqual(['trees', 'inverse', 'strassen', 'cholesky']);
  expect(sections[1].title).toContain('order 2 ');
  expect(sections.slice(2)).toEqual(first.sections.slice(1));
});

it('draws a picture of each from the file alone, with the machine and the simulation named', () => {
  const { status, stderr } = bench('--report', 'results.json', '--figures', 'figures', '--svg', 'first.svg');
  expect(status, stderr).toBe(0);
  const { machine, sections } = stored();
  expect(readdirSync(join(folder, 'figures')).sort()).toEqual(sections.map(({ id }) => `${id}.svg`).sort());
  for (const { id, title } of sections) {
    const svg = read('figures', `${id}.svg`);
    for (const text of [title, `Node ${machine.node}`, '>Measured', '>Simulated on 48 cores'])
      expect(svg).toContain(text);
    expect(svg).not.toMatch(/NaN|undefined/);
  }
  expect(read('first.svg')).toBe(read('figures', 'trees.svg'));
});

it('says so when results have no experiment to draw', () => {
  expect(bench('--report', released, '--figures', 'none')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('none of the experiments'),
  });
});

it('does not mix the results of two machines', () => {
  const foreign = JSON.stringify({ ...first, machine: { ...first.machine, cpu: 'Opteron' } });
  writeFileSync(join(folder, 'results.json'), foreign);
  expect(measure('inverse', '8')).toMatchObject({ status: 1, stderr: expect.stringContaining('Opteron') });
  expect(read('results.json')).toBe(foreign);
});
