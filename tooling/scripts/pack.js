// Packs the public packages of a built checkout.
import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { root, run } from './commands.js';

/** @typedef {{ name: string, version: string, directory: string, needs: string[], tarball: string }} Packed */
/** @typedef {{ manifest: Record<string, any>, readme: string }} Texts */

/**
 * @param {string} folder
 * @returns {Record<string, any>}
 */
export const readManifest = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/**
 * Gives the packages, each after those that it depends on.
 * @param {string} destination
 * @returns {Packed[]}
 */
export function pack(destination) {
  const found = ['packages', 'apps']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}`))
    .filter((directory) => existsSync(join(root, directory, 'package.json')))
    .map((directory) => ({ directory, manifest: readManifest(join(root, directory)) }))
    .filter(({ manifest }) => !manifest.private)
    .map(({ directory, manifest: { name, version, dependencies = {} } }) => ({
      name,
      version,
      directory,
      needs: Object.keys(dependencies),
      tarball: join(destination, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`),
    }));
  const filters = found.map(({ name }) => `--filter=${name}`);
  run('node', ['node_modules/pnpm/bin/pnpm.cjs', ...filters, 'pack', '--pack-destination', destination], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  /** @type {(each: Packed) => Packed[]} */
  const withNeeds = (each) => [
    ...found.filter(({ name }) => each.needs.includes(name)).flatMap(withNeeds),
    each,
  ];
  return [...new Set(found.flatMap(withNeeds))];
}

/**
 * Changes the manifest and the README inside a tarball.
 * @param {string} tarball
 * @param {(texts: Texts) => Texts} change
 */
export function repack(tarball, change) {
  // Paths are relative, since GNU tar takes the drive of a Windows path for a host.
  const [cwd, name] = [mkdtempSync(join(dirname(tarball), 'repack-')), basename(tarball)];
  try {
    run('tar', ['-xzf', `../${name}`], { cwd });
    const folder = join(cwd, 'package');
    const { manifest, readme } = change({
      manifest: readManifest(folder),
      readme: readFileSync(join(folder, 'README.md'), 'utf8'),
    });
    writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
    writeFileSync(join(folder, 'README.md'), readme);
    // Files alone, as npm itself packs them.
    const files = readdirSync(folder, { recursive: true }).map((path) => join('package', path));
    run('tar', ['-czf', name, ...files.filter((path) => statSync(join(cwd, path)).isFile())], { cwd });
    renameSync(join(cwd, name), tarball);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
