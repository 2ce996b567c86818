// Packs the public packages, and installs them into projects outside the checkout.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './run.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));

export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Gives the path of each public package's tarball, by name. */
export async function pack(destination) {
  const names = ['packages', 'apps']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map(readManifest)
    .filter((manifest) => !manifest.private)
    .map(({ name, version }) => [name, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`]);
  const filters = names.map(([name]) => `--filter=${name}`);
  const pnpm = join(root, 'node_modules/.bin/pnpm');
  await run(root, pnpm, ...filters, 'pack', '--pack-destination', destination);
  return new Map(names.map(([name, file]) => [name, join(destination, file)]));
}

/** Makes an empty project and runs `npm install` there. No install script runs, so none can be needed. */
export async function install(folder, manifest, ...args) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, ...manifest }));
  const flags = ['--ignore-scripts', '--prefer-offline', '--no-audit', '--no-fund'];
  await run(folder, 'npm', 'install', ...flags, ...args);
  return folder;
}

/** A manifest that depends on `names`, and takes from its tarball any other package that they ask for. */
export function dependingOn(names, tarballs) {
  const specifiers = (list) => Object.fromEntries(list.map((name) => [name, `file:${tarballs.get(name)}`]));
  return { dependencies: specifiers(names), overrides: specifiers([...tarballs.keys()]) };
}
