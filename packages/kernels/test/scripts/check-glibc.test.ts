import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';

const script = fileURLToPath(new URL('../../scripts/check-glibc.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'tilewise-glibc-'));
afterAll(() => rmSync(folder, { recursive: true }));

it.each([
  [['GLIBC_2.2.5', 'GLIBC_2.6', 'GLIBC_2.28'], 0, 'needs only'],
  [['GLIBC_2.2.5', 'GLIBC_2.34'], 1, 'needs GLIBC_2.34,'],
  [['GLIBC_2.17', 'GLIBC_ABI_DT_RELR'], 1, 'needs GLIBC_ABI_DT_RELR,'],
  [[], 1, 'names no version'],
])('judges a binary that needs %j', (versions, expected, message) => {
  const file = join(folder, 'binary');
  writeFileSync(file, ['\x7fELF', 'libc.so.6', ...versions, ''].join('\0'));
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, file], { encoding: 'utf8' });
  expect([status, stdout + stderr]).toEqual([expected, expect.stringContaining(message)]);
});
