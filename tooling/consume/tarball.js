// What can be judged without installing.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { checkPackage, createPackageFromTarballData } from '@arethetypeswrong/core';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { run } from './run.js';

const packedManifest = async (tarball) =>
  JSON.parse(await run('.', 'tar', '-xzOf', tarball, 'package/package.json'));

export async function checkTarball(tarball) {
  const manifest = await packedManifest(tarball);
  const hooks = ['preinstall', 'install', 'postinstall'].filter((name) => manifest.scripts?.[name]);
  assert.deepEqual(hooks, [], 'has an install script');
  assert(manifest.keywords?.length > 0, 'has no keywords');
  const files = (await run('.', 'tar', '-tzf', tarball)).split('\n');
  assert(!files.includes('package/binding.gyp'), 'has a binding.gyp, which npm would compile');

  const bytes = new Uint8Array(readFileSync(tarball));
  const { messages } = await publint({ pack: { tarball: bytes.buffer }, level: 'warning' });
  const complaints = messages.map((message) => formatMessage(message, manifest, { color: false }));
  assert.deepEqual(complaints, []);

  // A program has nothing to import.
  if (!manifest.exports) return;
  const { types, problems } = await checkPackage(createPackageFromTarballData(bytes));
  assert(types, 'has no types');
  assert.deepEqual(problems, []);
}
