import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, it } from 'vitest';
import { root } from '../../tooling/scripts/commands.js';
import { anchors, pages, relativeLinks } from './markdown.test-support.js';

function resolves(page, link) {
  const [file, anchor] = link.split('#').map(decodeURIComponent);
  const target = file ? posix.join(posix.dirname(page), file) : page;
  if (target.startsWith('../') || !existsSync(join(root, target))) return false;
  const text = pages.get(target) ?? pages.get(posix.join(target, 'README.md'));
  return !anchor || text === undefined || anchors(text).includes(anchor);
}

it('resolves every relative link and anchor in the Markdown files', () => {
  const links = [...pages].flatMap(([page, text]) => relativeLinks(text).map((link) => ({ page, link })));
  expect(links).toContainEqual({ page: 'README.md', link: 'docs/api.md' });
  expect(links.filter(({ page, link }) => !resolves(page, link))).toEqual([]);
});

it.each(['missing.md', 'api.md#missing', '#missing', '../examples#missing'])(
  'notices the broken link %s',
  (link) => {
    expect(resolves('docs/cli.md', link)).toBe(false);
  },
);
