// A package's README example and its declarations, as installed.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../scripts/commands.js';
import { readManifest } from '../scripts/pack.js';
import { firstBlock, promisedLines } from './markdown.js';
import { run } from './run.js';

/** The packages that a README says to install. */
export function installLine(readme) {
  const [, names] = /^npm install (.+)$/m.exec(firstBlock(readme, 'sh')) ?? [];
  assert(names, `${readme} does not begin with an install line`);
  return names.split(' ');
}

export function toCommonJs(source) {
  const compilerOptions = { module: 'commonjs', target: 'es2022', esModuleInterop: true };
  const body = ts
    .transpileModule(source, { compilerOptions })
    .outputText.replaceAll('import.meta.url', "require('node:url').pathToFileURL(__filename).href");
  return `(async () => {\n${body}})();\n`;
}

function entryPoints(project, name) {
  return Object.keys(readManifest(join(project, 'node_modules', name)).exports)
    .filter((path) => !path.endsWith('.json'))
    .map((path) => name + path.slice(1));
}

/** Runs the example both ways, each after loading every entry point of the package. */
export async function checkExample(node, project, name) {
  const imports = entryPoints(project, name).map((entry) => `import '${entry}';\n`);
  const source = imports.join('') + firstBlock(join(project, 'node_modules', name, 'README.md'), 'js');
  writeFileSync(join(project, 'example.mjs'), source);
  writeFileSync(join(project, 'example.cjs'), toCommonJs(source));
  const printed = await run(project, node, 'example.mjs');
  assert.notEqual(printed, '', 'the example printed nothing');
  for (const line of promisedLines(source))
    assert(printed.split('\n').includes(line), `it did not print ${line}:\n${printed}`);
  assert.equal(await run(project, node, 'example.cjs'), printed);
}

/** Compiles every declaration file strictly, with no types but those that the packages bring. */
export async function checkTypes(scratch, projects) {
  const files = [...projects].flatMap(([name, project]) => {
    const lines = entryPoints(project, name).map((entry, k) => `export * as entry${k} from '${entry}';\n`);
    return ['types.mts', 'types.cts'].map((file) => {
      writeFileSync(join(project, file), lines.join(''));
      return join(project, file);
    });
  });
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'node16',
    target: 'es2022',
    types: [],
    skipDefaultLibCheck: true,
  };
  writeFileSync(join(scratch, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  await run(scratch, join(root, 'node_modules/.bin/tsc'));
}
