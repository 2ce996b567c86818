// The packed packages in a Vite page that has no configuration, in headless Chromium.
import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchBrowser } from '@tilewise/testing/browser';
import { build, createServer, preview } from 'vite';
import { firstBlock } from './example.js';
import { root } from './projects.js';

const ISOLATED = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const NO_WORKERS = { ...ISOLATED, 'Content-Security-Policy': "worker-src 'none'" };
const TOLERANCE = 1e-12;
const PATIENCE_MILLISECONDS = 120_000;

/** Serves the project with `headers`, and gives `action` a way to call the functions of page/main.js. */
async function visit(project, mode, headers, action) {
  const listen = { host: '127.0.0.1', port: 0, headers };
  const settings = { root: project, configFile: false, logLevel: 'error', server: listen, preview: listen };
  const server = mode === 'build' ? await preview(settings) : await (await createServer(settings)).listen();
  const browser = await launchBrowser();
  const watchdog = setTimeout(() => browser.close(), PATIENCE_MILLISECONDS);
  try {
    const page = await browser.newPage();
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    const example = page.waitForEvent('console', {
      predicate: (message) => message.type() === 'log',
      timeout: 0,
    });
    const use = async () => {
      await page.goto(server.resolvedUrls.local[0], { timeout: 0 });
      assert.match((await example).text(), /^wasm \d+ 1\.000000$/);
      await action(
        (name, argument) => page.evaluate(([key, given]) => globalThis.checks[key](given), [name, argument]),
        page,
      );
    };
    await Promise.all([Promise.race([use(), failed]), example]);
  } finally {
    clearTimeout(watchdog);
    await browser.close();
    await server.close();
  }
}

/** Gives the checks by name. `project` has installed the packages that page/main.js imports. */
export function browserChecks(project) {
  cpSync(fileURLToPath(new URL('page', import.meta.url)), project, { recursive: true });
  writeFileSync(join(project, 'example.js'), firstBlock(join(root, 'docs/browser.md'), 'js'));
  let firstBits;

  async function factor(call, options) {
    const { error, bits, backend, ...rest } = await call('factor', options);
    assert(error < TOLERANCE, `the factor is wrong by ${error}`);
    assert.equal(backend, 'wasm');
    assert.equal(bits, (firstBits ??= bits), 'the factor differs from page to page');
    return rest;
  }

  async function everything(call) {
    assert.match((await call('info')).reason, /browser/);
    assert.deepEqual(await call('failures'), ['AbortError', 'NOT_POSITIVE_DEFINITE 700']);
    assert.equal(await call('ownKernels', 'explode'), 'WORKER_FAILED');
    assert.deepEqual(await call('ownKernels', 'double'), [2, 4, 6, 8]);
    for (const [name, error] of Object.entries(await call('errors')))
      assert(error < TOLERANCE, `${name} is wrong by ${error}`);
    assert.deepEqual(await call('simulate'), { makespan: 39, optimum: 256, program: 10, drawn: true });
  }

  async function onWorkers(call, page) {
    // One worker may start too late to help.
    let outcome;
    for (let tries = 0; tries < 10 && outcome?.threads !== 2; tries++)
      outcome = await factor(call, { threads: 2 });
    assert.deepEqual(outcome, { threads: 2, warnings: [] });
    assert(page.workers().length > 0, 'the page has no workers');
    await everything(call);
  }

  async function alone(call, page) {
    assert.equal((await call('info')).cores, 1);
    assert.deepEqual(await factor(call), { threads: 1, warnings: [] });
    assert.match((await factor(call, { threads: 2 })).warnings.join(), /not cross-origin isolated/);
    await everything(call);
    assert.equal(page.workers().length, 0);
  }

  async function refused(call) {
    const { threads, warnings } = await factor(call, { threads: 2 });
    assert.equal(threads, 1);
    assert.match(warnings.join(), /worker-src/);
  }

  return {
    'Vite builds the page': () => build({ root: project, configFile: false, logLevel: 'error' }),
    'an isolated page runs on Web Workers': () => visit(project, 'build', ISOLATED, onWorkers),
    'any other page runs on one thread': () => visit(project, 'build', {}, alone),
    'a page that forbids workers falls back': () => visit(project, 'build', NO_WORKERS, refused),
    "Vite's development server gives the same": () => visit(project, 'serve', ISOLATED, onWorkers),
  };
}
