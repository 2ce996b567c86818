// Threads, native code and bundles, in a project that installed @tilewise/linalg alone.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { root } from '../scripts/commands.js';
import { firstBlock } from './markdown.js';
import { run } from './run.js';

const BINARY = `node_modules/@tilewise/kernels/prebuilds/${process.platform}-${process.arch}/tilewise.node`;

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Gives the checks by name. */
export function libraryChecks(node, project) {
  cpSync(here('programs'), project, { recursive: true });

  /** The program fails by itself on a wrong answer. This judges how it got the right one. */
  async function factor(expected, folder, ...args) {
    const report = JSON.parse(await run(folder, node, ...args));
    assert.deepEqual({ backend: report.backend, threads: report.threads }, expected, JSON.stringify(report));
    return report;
  }

  async function bundled(format, folder) {
    const outfile = join(folder, format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
    const entryPoints = [join(project, 'factor.mjs')];
    await build({ entryPoints, outfile, format, bundle: true, platform: 'node', logLevel: 'error' });
    const { warnings, reason } = await factor({ backend: 'wasm', threads: 1 }, folder, outfile);
    assert.match(warnings.join(), /threads could not start/i);
    assert.match(reason, /no native back end: .*binary/);
  }

  return {
    async 'the native binary is packed, loads and runs on threads'() {
      assert(existsSync(join(project, BINARY)), `there is no ${BINARY}`);
      await factor({ backend: 'native', threads: 2 }, project, 'factor.mjs');
    },
    'WebAssembly runs on threads': () =>
      factor({ backend: 'wasm', threads: 2 }, project, 'factor.mjs', 'wasm'),
    async 'a corrupt binary falls back, and info says why'() {
      const copy = `${project}-corrupt`;
      cpSync(project, copy, { recursive: true });
      writeFileSync(join(copy, BINARY), 'not a library\n'.repeat(100));
      const { reason } = await factor({ backend: 'wasm', threads: 2 }, copy, 'factor.mjs');
      assert.match(reason, /no native back end: .*tilewise\.node/s);
      assert.doesNotMatch(reason, /there is no binary/);
    },
    'ESM and CommonJS share one pool': () => run(project, node, 'one-pool.mjs'),
    async 'a whole bundle falls back and is right, alone or beside node_modules'() {
      mkdirSync(`${project}-alone`);
      for (const format of ['esm', 'cjs']) {
        await bundled(format, `${project}-alone`);
        await bundled(format, join(project, 'out'));
      }
    },
    async 'the recipe of docs/bundling.md keeps threads and native code'() {
      cpSync(join(project, 'factor.mjs'), join(project, 'app.js'));
      const recipe = firstBlock(join(root, 'docs/bundling.md'), 'sh');
      const command = recipe.replace('npx esbuild', '"$0"');
      await run(project, 'sh', '-ec', command, here('node_modules/.bin/esbuild'));
      await factor({ backend: 'native', threads: 2 }, project, 'dist/app.mjs');
    },
  };
}
