import { expect, it } from 'vitest';
import { objections } from '../release-checks.js';
import { scratch } from './scratch.js';

const platforms = ['linux-x64', 'linux-arm64', 'darwin-x64', 'darwin-arm64', 'win32-x64'];
const binary = (platform) => `packages/kernels/prebuilds/${platform}/tilewise.node`;
const checkout = (built, more = {}) =>
  scratch({
    '.changeset/README.md': '',
    ...Object.fromEntries(built.map((name) => [binary(name), 'code'])),
    ...more,
  });
const release = {
  registries: ['https://registry.example/'],
  address: 'https://code.example/a/b',
  changes: '',
  branch: 'main',
};

it('allows a release that has every binary', () => {
  expect(objections(checkout(platforms), release)).toEqual([]);
});

it.each(platforms)('refuses a release whose %s binary is missing or empty', (platform) => {
  const others = platforms.filter((name) => name !== platform);
  for (const root of [checkout(others), checkout(others, { [binary(platform)]: '' })]) {
    expect(objections(root, release)).toEqual([expect.stringContaining(platform)]);
  }
});

it('refuses while a changeset is not applied', () => {
  const root = checkout(platforms, { '.changeset/fix.md': '' });
  expect(objections(root, release)).toEqual([expect.stringContaining('version-packages')]);
});

it.each([
  [{ changes: ' M README.md' }, 'uncommitted'],
  [{ branch: 'fix' }, 'main'],
  [{ address: undefined }, 'GITHUB_REPOSITORY'],
])('refuses a checkout with %j', (state, cause) => {
  expect(objections(checkout(platforms), { ...release, ...state })).toEqual([expect.stringContaining(cause)]);
});

it('lets a rehearsal lack binaries, but only on loopback', () => {
  const rehearse = (...registries) => objections(checkout([]), { ...release, rehearsal: true, registries });
  expect(rehearse('http://127.0.0.1:4873/')).toEqual([]);
  expect(rehearse('http://127.0.0.1:4873/', 'https://registry.example/')).toEqual([
    expect.stringContaining('registry.example'),
  ]);
});
