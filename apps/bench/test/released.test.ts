// Results as the first release wrote them. Every later release must open them whole, so they are never edited.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';

const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const file = fileURLToPath(new URL('./fixtures/released/bench.json', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'tilewise-released-'));
afterAll(() => rmSync(folder, { recursive: true }));

it('reports the machine, the peers, every cell and the chart of released results', () => {
  const { status, stderr } = spawnSync(process.execPath, [main, '--report', file, '--out', folder], {
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  const page = readFileSync(join(folder, 'report.html'), 'utf8');
  const { machine, peers, sections } = JSON.parse(readFileSync(file, 'utf8'));
  const [{ title, method, columns, rows }] = sections;
  for (const text of [machine.cpu, peers.openblas.version, title, method, '<svg'])
    expect(page).toContain(text);
  for (const row of rows) {
    for (const { key, decimals } of columns)
      expect(page).toContain(`>${decimals === undefined ? row[key] : row[key].toFixed(decimals)}</t`);
  }
});
