// Builds this checkout, and installs its library and command into the project in the current folder.
import { realpathSync } from 'node:fs';
import { join, sep } from 'node:path';
import { root, run } from './tooling/scripts/commands.js';
import { installInto } from './tooling/scripts/vendor.js';

const USAGE = `Usage: in your project's folder, run node PATH/TO/TILEWISE/install.js [--pnpm] [--mpi]
  --pnpm  install with pnpm. A project that already uses it needs no flag
  --mpi   also install @tilewise/mpi`;

/**
 * @param {string} message
 * @returns {never}
 */
function stop(message) {
  console.error(message);
  process.exit(1);
}

const flags = process.argv.slice(2);
const project = realpathSync('.');
if (flags.some((flag) => !['--pnpm', '--mpi'].includes(flag))) stop(USAGE);
if (join(project, sep).startsWith(root)) stop(`This folder is part of Tilewise itself.\n${USAGE}`);

try {
  console.log('Building Tilewise. The first time, this takes a few minutes.');
  run('npm', ['run', '--silent', 'setup']);
  installInto(project, { pnpm: flags.includes('--pnpm'), mpi: flags.includes('--mpi') });
} catch (error) {
  stop(`Tilewise was not installed: ${error.message}`);
}
console.log('Installed. Keep vendor/tilewise with your project, and try: npx tilewise info');
