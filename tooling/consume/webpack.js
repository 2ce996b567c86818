import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import webpack from 'webpack';

/** Builds `entry` into the page dist/NAME/, with webpack's default settings unless given. A warning fails. */
export async function webpackPage(project, name, settings) {
  const path = join(project, 'dist', name);
  const stats = await promisify(webpack)({
    mode: 'production',
    context: project,
    output: { path },
    ...settings,
  });
  assert(!stats.hasErrors() && !stats.hasWarnings(), stats.toString('errors-warnings'));
  writeFileSync(join(path, 'index.html'), '<!doctype html><script src="main.js"></script>');
}
