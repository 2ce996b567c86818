// The packed packages in pages that bundlers build with no configuration, in headless browsers.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchBrowser } from '@tilewise/testing/browser';
import puppeteer from 'puppeteer-core';
import { build, createServer, preview } from 'vite';
import { root } from '../scripts/commands.js';
import { toCommonJs } from './example.js';
import { firstBlock } from './markdown.js';
import { pageChecks } from './page-checks.js';
import { run } from './run.js';
import { webpackPage } from './webpack.js';

const ISOLATED = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
const NO_WORKERS = { ...ISOLATED, 'Content-Security-Policy': "worker-src 'none'" };
const PATIENCE_MILLISECONDS = 120_000;

/** Playwright drives only its own build of Firefox. */
async function launchFirefox() {
  const found = await run('.', 'sh', '-c', 'command -v firefox-esr || command -v firefox');
  return puppeteer.launch({ browser: 'firefox', executablePath: found.trim() });
}

/** Serves the project with `headers`, and gives `action` a way to call the functions of page/main.js. */
async function visit(project, { headers = {}, develop, path = '', launch = launchBrowser }, action) {
  const listen = { host: '127.0.0.1', port: 0, headers };
  const settings = { root: project, configFile: false, logLevel: 'error', server: listen, preview: listen };
  const server = develop ? await (await createServer(settings)).listen() : await preview(settings);
  const browser = await launch();
  const watchdog = setTimeout(() => browser.close(), PATIENCE_MILLISECONDS);
  try {
    const page = await browser.newPage();
    const failed = new Promise((_, reject) => page.on('pageerror', reject));
    const example = new Promise((resolve, reject) => {
      page.on('console', (message) => message.type() === 'log' && resolve(message));
      browser.on('disconnected', () => reject(new Error('The page printed nothing.')));
    });
    const use = async () => {
      await page.goto(server.resolvedUrls.local[0] + path, { timeout: 0 });
      assert.match((await example).text(), /^wasm \d+ 1\.000000$/);
      await action?.(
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

/** `project` has installed the packages that page/main.js imports. */
function buildPage(project) {
  cpSync(fileURLToPath(new URL('page', import.meta.url)), project, { recursive: true });
  writeFileSync(join(project, 'example.js'), firstBlock(join(root, 'docs/browser.md'), 'js'));
  return build({ root: project, configFile: false, logLevel: 'error' });
}

/** Gives the checks by name. */
export function browserChecks(project) {
  const { onWorkers, alone, refused } = pageChecks();
  async function withWebpack(name, settings, action) {
    await webpackPage(project, name, settings);
    await visit(project, { headers: ISOLATED, path: `${name}/` }, action);
  }
  return {
    'Vite builds the page': () => buildPage(project),
    'an isolated page runs on Web Workers': () => visit(project, { headers: ISOLATED }, onWorkers),
    'any other page runs on one thread': () => visit(project, {}, alone),
    'a page that forbids workers falls back': () => visit(project, { headers: NO_WORKERS }, refused),
    "Vite's development server gives the same": () =>
      visit(project, { headers: ISOLATED, develop: true }, onWorkers),
    async 'webpack builds a page without a warning, and it has Web Workers'() {
      await withWebpack('imported', { entry: ['./threads.js', './example.js'] }, async (call, page) => {
        assert.deepEqual(await call('threads'), { threads: 2, warnings: [] });
        assert(page.workers().length > 0, 'the page has no workers');
      });
    },
    async 'require works in a page'() {
      const source = readFileSync(join(project, 'example.js'), 'utf8');
      writeFileSync(join(project, 'required.cjs'), toCommonJs(source));
      // Nothing can be left out of a required package, so it passes the size that webpack advises.
      await withWebpack('required', { entry: './required.cjs', performance: false });
    },
  };
}

export function firefoxChecks(project) {
  const { onWorkers, alone } = pageChecks();
  return {
    'Vite builds the page': () => buildPage(project),
    'in Firefox, an isolated page runs on Web Workers': () =>
      visit(project, { headers: ISOLATED, launch: launchFirefox }, onWorkers),
    'in Firefox, any other page runs on one thread': () => visit(project, { launch: launchFirefox }, alone),
  };
}
