// Gives another project the packages of this checkout, as tarballs in its vendor/tilewise folder.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { run } from './commands.js';
import { pack, readManifest, repack } from './pack.js';

const FOLDER = 'vendor/tilewise';
const MPI = '@tilewise/mpi';

/**
 * A package manager would look for a dependency in the registry. It takes a peer from the project's own packages.
 * @param {import('./pack.js').Texts} texts
 * @returns {import('./pack.js').Texts}
 */
function siblingsAsPeers({ manifest, readme }) {
  const [dependencies, peerDependencies] = [{}, { ...manifest.peerDependencies }];
  for (const [name, range] of Object.entries(manifest.dependencies ?? {}))
    (name.startsWith('@tilewise/') ? peerDependencies : dependencies)[name] = range;
  return { manifest: { ...manifest, dependencies, peerDependencies }, readme };
}

/**
 * @param {string} folder
 * @returns {boolean}
 */
const usesPnpm = (folder) =>
  ['pnpm-lock.yaml', 'pnpm-workspace.yaml'].some((name) => existsSync(join(folder, name))) ||
  (!existsSync(join(folder, 'package-lock.json')) && dirname(folder) !== folder && usesPnpm(dirname(folder)));

/**
 * @param {string} project
 * @param {{ pnpm?: boolean, mpi?: boolean }} choices
 * @param {import('node:child_process').ExecFileSyncOptions} [options] for the package manager
 */
export function installInto(project, { pnpm, mpi }, options) {
  // Without one, npm would install into a project further up.
  if (!existsSync(join(project, 'package.json')))
    writeFileSync(join(project, 'package.json'), '{\n  "private": true,\n  "type": "module"\n}\n');
  const { dependencies, packageManager = '' } = readManifest(project);
  const folder = join(project, FOLDER);
  mkdirSync(folder, { recursive: true });

  const names = pack(folder)
    .filter(({ name }) => name !== MPI || mpi || dependencies?.[MPI])
    .map(({ tarball }) => {
      // The version may be that of an earlier install, and package managers trust a name that they have seen.
      const digest = createHash('sha256').update(readFileSync(tarball)).digest('hex').slice(0, 8);
      const named = tarball.replace(/\.tgz$/, `-${digest}.tgz`);
      // A lockfile holds the checksum of the one that is there.
      if (!existsSync(named)) {
        repack(tarball, siblingsAsPeers);
        renameSync(tarball, named);
      }
      return basename(named);
    });

  const paths = names.map((name) => `./${FOLDER}/${name}`);
  const settings = { cwd: project, ...options };
  if (pnpm || packageManager.startsWith('pnpm') || usesPnpm(project))
    run('pnpm', ['add', '--ignore-workspace-root-check', ...paths], settings);
  else run('npm', ['install', '--no-audit', '--no-fund', ...paths], settings);

  for (const name of readdirSync(folder))
    if (/^tilewise-.*\.tgz$/.test(name) && !names.includes(name)) rmSync(join(folder, name));
}
