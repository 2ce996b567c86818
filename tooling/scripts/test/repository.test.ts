import { expect, it } from 'vitest';
import { repositoryAddress, withRepository } from '../repository.js';

const address = 'https://github.com/owner/name';

it.each([
  `${address}.git`,
  `${address}/`,
  'git@github.com:owner/name.git',
  'ssh://git@github.com/owner/name',
])('finds the address of the remote %s', (remote) => expect(repositoryAddress({}, remote)).toBe(address));

it("prefers the workflow's repository, and knows none for another remote", () => {
  expect(repositoryAddress({ GITHUB_REPOSITORY: 'owner/name' }, 'git@github.com:a/fork')).toBe(address);
  for (const remote of ['', '/some/folder']) expect(repositoryAddress({}, remote)).toBeUndefined();
});

it('sets the repository, and makes links absolute outside of code', () => {
  const kept = '[a](#part) [b](https://example.org/) `f[0](x)`\n```js\ng[0](y);\n```\n';
  const { manifest, readme } = withRepository(
    {
      manifest: { name: 'io' },
      readme: `${kept}[c](../../docs/api.md#options) [\`d\`](../dag) [e](src/a.ts)`,
    },
    { address, commit: 'abc', directory: 'packages/io' },
  );
  expect(manifest).toMatchObject({
    name: 'io',
    repository: { url: `git+${address}.git`, directory: 'packages/io' },
  });
  const at = `${address}/blob/abc`;
  expect(readme).toBe(
    `${kept}[c](${at}/docs/api.md#options) [\`d\`](${at}/packages/dag) [e](${at}/packages/io/src/a.ts)`,
  );
});
