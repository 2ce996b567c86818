import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const manifest = (folder) =>
  readFileSync(new URL(`../../../${folder}/package.json`, import.meta.url), 'utf8');

it('keeps the workspace protocol out of what npm reads in an install from Git', () => {
  const linked = [...manifest('.').matchAll(/"file:(.+)"/g)].map(([, folder]) => folder);
  for (const folder of ['.', ...linked]) expect(manifest(folder), folder).not.toContain('"workspace:');
});
