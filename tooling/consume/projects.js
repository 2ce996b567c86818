// Installs the packed packages into projects outside the checkout.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './run.js';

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
