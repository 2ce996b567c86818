// Uses the built packages as a user would: packed, and installed outside the checkout.
// Usage: node check.js [--node VERSION] [--browser]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { browserChecks } from './browser.js';
import { checkCommand } from './command.js';
import { checkExample, checkTypes } from './example.js';
import { libraryChecks } from './library.js';
import { dependingOn, install, pack } from './projects.js';
import { run } from './run.js';
import { checkTarball, packedManifest } from './tarball.js';

const { values } = parseArgs({ options: { node: { type: 'string' }, browser: { type: 'boolean' } } });
const scratch = mkdtempSync(join(tmpdir(), 'tilewise-consume-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

async function check(name, action) {
  try {
    await action();
    console.log(`ok      ${name}`);
  } catch (error) {
    process.exitCode = 1;
    console.log(`FAILED  ${name}\n${error.message}`);
  }
}

/** The npm package `node` gets its binary in its install script. */
async function fetchNode(version) {
  const manifest = { allowScripts: { node: true } };
  const folder = await install(join(scratch, 'node'), manifest, `node@${version}`, '--ignore-scripts=false');
  return join(folder, 'node_modules/.bin/node');
}

const node = values.node ? await fetchNode(values.node) : process.execPath;
console.log(`Node ${(await run(scratch, node, '--version')).trim()}`);
const tarballs = await pack(scratch);

async function eachPackage() {
  const libraries = new Map();
  for (const [name, tarball] of tarballs) {
    const { exports, dependencies = {} } = await packedManifest(tarball);
    if (!exports) continue;
    await check(`${name}: README example, from ESM and CommonJS`, async () => {
      // An example may import what its package depends on. Nothing is hoisted, so nothing else resolves.
      const direct = [name, ...Object.keys(dependencies).filter((other) => tarballs.has(other))];
      const folder = join(scratch, basename(tarball, '.tgz'));
      await install(folder, dependingOn(direct, tarballs), '--install-strategy=shallow');
      libraries.set(name, folder);
      await checkExample(node, folder, name);
    });
  }
  await check('types, from ESM and CommonJS', () => checkTypes(scratch, libraries));
}

async function wholeProduct() {
  const project = await install(join(scratch, 'app'), dependingOn(['@tilewise/linalg'], tarballs));
  for (const [name, action] of Object.entries(libraryChecks(node, project))) await check(name, action);
  await check('npx tilewise, with only its declared dependencies', async () => {
    const manifest = dependingOn(['tilewise'], tarballs);
    await checkCommand(await install(join(scratch, 'command'), manifest));
  });
  for (const [name, tarball] of tarballs) {
    await check(`${name}: no install script, publint, arethetypeswrong`, () => checkTarball(tarball));
  }
}

async function inBrowser() {
  const names = ['linalg', 'dag', 'simulator', 'runtime', 'tiles'].map((name) => `@tilewise/${name}`);
  const project = await install(join(scratch, 'page'), dependingOn(names, tarballs));
  for (const [name, action] of Object.entries(browserChecks(project))) await check(name, action);
}

const parts = values.browser ? [inBrowser] : [eachPackage, wholeProduct, inBrowser];
await Promise.all(parts.map((part) => part()));
