// As much of Markdown as the tests of the docs need.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FENCED } from '../../tooling/consume/markdown.js';
import { root } from '../../tooling/scripts/commands.js';

/** The text of each Markdown file that Git tracks or would track, by its path from the root. */
export const pages = new Map(
  execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard', '*.md'], {
    cwd: root,
    encoding: 'utf8',
  })
    .split('\0')
    .filter((path) => path && existsSync(join(root, path)))
    .map((path) => [path, readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n')]),
);

/** The targets of inline links, images and link definitions that name no scheme. */
export function relativeLinks(text) {
  const prose = text.replace(FENCED, '').replace(/`[^`]*`/g, '');
  return [...prose.matchAll(/\]\(([^\s)]+)|^\[[^\]]+\]: +(\S+)/gm)]
    .map(([, inline, defined]) => inline ?? defined)
    .filter((target) => !/^[a-z]+:/i.test(target));
}

/** The anchors that GitHub gives to the headings. */
export function anchors(text) {
  const found = [];
  for (const [, heading] of text.replace(FENCED, '').matchAll(/^#{1,6} +(.+)/gm)) {
    const slug = heading
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{Nd}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let k = 1; found.includes(anchor); k++) anchor = `${slug}-${k}`;
    found.push(anchor);
  }
  return found;
}
