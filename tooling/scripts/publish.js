// Publishes each public package whose version the registry lacks. Usage: node publish.js [--rehearsal]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { output, root, run } from './commands.js';
import { pack, repack } from './pack.js';
import { objections } from './release-checks.js';
import { repositoryAddress, withRepository } from './repository.js';

const { rehearsal } = parseArgs({ options: { rehearsal: { type: 'boolean' } } }).values;
const registries = ['registry', '@tilewise:registry']
  .map((key) => output('npm', ['config', 'get', key]))
  .filter((url) => url !== 'undefined');
const address = repositoryAddress(process.env, output('git', ['config', '--default=', 'remote.origin.url']));
const changes = output('git', ['status', '--porcelain']);
const branch = output('git', ['branch', '--show-current']);

const problems = objections(root, { rehearsal, registries, address, changes, branch });
if (problems.length > 0) {
  console.error(['Nothing was published:', ...problems].join('\n  '));
  process.exit(1);
}

/**
 * If the registry cannot be reached, the attempt to publish says so.
 * @param {string} release
 * @returns {boolean}
 */
function isPublished(release) {
  try {
    return output('npm', ['view', release, 'version'], { stdio: 'pipe' }) !== '';
  } catch {
    return false;
  }
}

const commit = output('git', ['rev-parse', 'HEAD']);
const scratch = mkdtempSync(join(tmpdir(), 'tilewise-release-'));
try {
  for (const { name, version, directory, tarball } of pack(scratch)) {
    if (isPublished(`${name}@${version}`)) continue;
    repack(tarball, (texts) => withRepository(texts, { address, commit, directory }));
    // It is npm, and not pnpm, that can sign in as a trusted publisher.
    run('npm', ['publish', tarball, '--access', 'public']);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
if (!rehearsal) run('changeset', ['tag']);
