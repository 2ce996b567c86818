// What a published package needs in order to point back at its source.
import { posix } from 'node:path';

/**
 * The web address of the repository: that of the running workflow, or else of a Git remote on GitHub.
 * @param {NodeJS.ProcessEnv} env
 * @param {string} remote
 * @returns {string | undefined}
 */
export function repositoryAddress({ GITHUB_SERVER_URL = 'https://github.com', GITHUB_REPOSITORY }, remote) {
  const name = GITHUB_REPOSITORY || /[@/]github\.com[:/]([^/]+\/[^/]+?)(?:\.git)?\/?$/.exec(remote)?.[1];
  return name && `${GITHUB_SERVER_URL}/${name}`;
}

/**
 * Sets `repository`, which trusted publishing checks. Links that leave the README would be dead on npm, so they become
 * addresses of the released commit.
 * @param {import('./pack.js').Texts} texts
 * @param {{ address: string, commit: string, directory: string }} source
 * @returns {import('./pack.js').Texts}
 */
export function withRepository({ manifest, readme }, { address, commit, directory }) {
  const codeOrLink = /^```.*?^```|`[^`]*`|\]\((?![a-z]+:|#)([^\s)]+)\)/gms;
  return {
    manifest: {
      ...manifest,
      repository: { type: 'git', url: `git+${address}.git`, directory },
      homepage: `${address}#readme`,
      bugs: `${address}/issues`,
    },
    readme: readme.replace(codeOrLink, (whole, link) =>
      link ? `](${address}/blob/${commit}/${posix.join(directory, link)})` : whole,
    ),
  };
}
