import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const PLATFORMS = ['linux-x64', 'linux-arm64', 'darwin-x64', 'darwin-arm64', 'win32-x64'];

/**
 * @param {string} url
 * @returns {boolean}
 */
const isLoopback = (url) => ['127.0.0.1', '[::1]', 'localhost'].includes(new URL(url).hostname);

/**
 * @param {string} root
 * @returns {string[]}
 */
function missingBinaries(root) {
  return PLATFORMS.map((platform) => `packages/kernels/prebuilds/${platform}/tilewise.node`).filter(
    (path) => !statSync(join(root, path), { throwIfNoEntry: false })?.size,
  );
}

/**
 * Why the checkout at `root` may not be published to `registries`. Empty if it may.
 * @param {string} root
 * @param {{ rehearsal?: boolean, registries: string[], address?: string, changes: string, branch: string }} options
 * @returns {string[]}
 */
export function objections(root, { rehearsal, registries, address, changes, branch }) {
  const pending = readdirSync(join(root, '.changeset')).filter((name) => /(?<!^README)\.md$/.test(name));
  return [
    ...(changes ? ['the checkout has uncommitted changes'] : []),
    ...(branch === 'main' ? [] : ['releases are made from the branch main']),
    ...(address ? [] : ['the repository is unknown: set GITHUB_REPOSITORY to OWNER/NAME']),
    ...pending.map((name) => `.changeset/${name} is not applied: run npm run version-packages`),
    ...(rehearsal
      ? registries
          .filter((url) => !isLoopback(url))
          .map((url) => `a rehearsal publishes only to loopback, not to ${new URL(url).host}`)
      : missingBinaries(root).map((path) => `${path} is missing: the release workflow builds it`)),
  ];
}
