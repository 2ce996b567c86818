// Compiles assembly/ with and without fused multiply-add, and embeds both modules in a source file, so that
// bundlers and browsers need no asset handling.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';

const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * @param {string} features
 * @returns {Promise<string>}
 */
async function compile(features) {
  let binary;
  const flags = `assembly/index.ts -O3 --noAssert --runtime stub --use abort= --outFile out.wasm --enable ${features}`;
  const { error, stderr } = await asc.main([...flags.split(' '), '--baseDir', root], {
    writeFile: (name, contents) => void (binary = contents),
  });
  if (error) throw new Error(stderr.toString(), { cause: error });
  return Buffer.from(binary).toString('base64');
}

const modules = { 'relaxed-simd': await compile('simd,relaxed-simd'), simd: await compile('simd') };
mkdirSync(`${root}/src/generated`, { recursive: true });
writeFileSync(
  `${root}/src/generated/modules.ts`,
  `export const MODULES: Record<string, string> = ${JSON.stringify(modules, null, 2)};\n`,
);
