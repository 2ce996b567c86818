// npm runs this when it installs the repository from Git. It builds the packages, and installs the command
// with all that it needs into dist/. They stay separate packages, since threads and native code load by path.
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { root, run } from './commands.js';

// pnpm runs it too, after each install in a checkout, where nothing needs packing.
if (basename(process.env.npm_execpath ?? '').startsWith('pnpm')) process.exit(0);

run('npm', ['run', '--silent', 'setup']);

const dist = join(root, 'dist');
const packed = mkdtempSync(join(tmpdir(), 'tilewise-packed-'));
try {
  run('pnpm', ['--filter-prod', 'tilewise...', 'pack', '--pack-destination', packed]);
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  writeFileSync(join(dist, 'package.json'), '{ "private": true }\n');
  const tarballs = readdirSync(packed).map((name) => join(packed, name));
  const flags = ['--global=false', '--no-save', '--no-audit', '--no-fund', '--ignore-scripts'];
  run('npm', ['install', '--prefix', dist, ...flags, ...tarballs]);
} finally {
  rmSync(packed, { recursive: true });
}
