// Uses the built packages as a user would: packed, and installed outside the checkout.
// Usage: node check.js [--node VERSION] [--browser | --platforms]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { root } from '../scripts/commands.js';
import { pack, readManifest } from '../scripts/pack.js';
import { browserChecks, firefoxChecks } from './browser.js';
import { checkCommand } from './command.js';
import { checkExample, checkTypes, installLine } from './example.js';
import { checkGuide } from './guide.js';
import { libraryChecks } from './library.js';
import { platformChecks } from './platforms.js';
import { dependingOn, install } from './projects.js';
import { run } from './run.js';
import { checkTarball } from './tarball.js';

const { values } = parseArgs({
  options: { node: { type: 'string' }, browser: { type: 'boolean' }, platforms: { type: 'boolean' } },
});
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

async function checkAll(checks) {
  for (const [name, action] of Object.entries(checks)) await check(name, action);
}

/** The npm package `node` gets its binary in its install script. */
async function fetchNode(version) {
  const manifest = { allowScripts: { node: true } };
  const folder = await install(join(scratch, 'node'), manifest, `node@${version}`, '--ignore-scripts=false');
  return join(folder, 'node_modules/.bin/node');
}

const node = values.node ? await fetchNode(values.node) : process.execPath;
console.log(`Node ${(await run(scratch, node, '--version')).trim()}`);
const packed = pack(scratch);
const tarballs = new Map(packed.map(({ name, tarball }) => [name, tarball]));

async function eachPackage() {
  const libraries = new Map();
  for (const { name, directory, tarball } of packed) {
    if (!readManifest(join(root, directory)).exports) continue;
    await check(`${name}: README example, from ESM and CommonJS`, async () => {
      // Nothing is hoisted, as under pnpm, so only what the README installs resolves.
      const direct = installLine(join(root, directory, 'README.md'));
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
  await checkAll(libraryChecks(node, project));
  await check('npx tilewise, with only its declared dependencies', async () => {
    const manifest = dependingOn(['tilewise'], tarballs);
    await checkCommand(await install(join(scratch, 'command'), manifest));
  });
  for (const [name, tarball] of tarballs) {
    await check(`${name}: no install script, publint, arethetypeswrong`, () => checkTarball(tarball));
  }
}

async function guide() {
  for (const manager of ['npm', 'pnpm'])
    await check(`the README and the guide, under ${manager}`, () =>
      checkGuide(join(scratch, manager), manager),
    );
}

async function inBrowser(checksOf = browserChecks) {
  const names = ['linalg', 'dag', 'simulator', 'runtime', 'tiles'].map((name) => `@tilewise/${name}`);
  await checkAll(checksOf(await install(join(scratch, 'page'), dependingOn(names, tarballs))));
}

async function elsewhere() {
  await checkAll(
    platformChecks(await install(join(scratch, 'app'), dependingOn(['@tilewise/linalg'], tarballs))),
  );
}

if (values.platforms) await Promise.all([elsewhere(), inBrowser(firefoxChecks)]);
else if (values.browser) await inBrowser();
else await Promise.all([eachPackage().then(guide), wholeProduct(), inBrowser()]);
