// Checks that each build of each package exports just the values that its types declare. The bundler of types turns
// `export type { SomeClass }` into the export of a value, and no compiler notices. Usage: node check-exports.js [ROOT]
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { root as checkout } from './commands.js';

const root = resolve(process.argv[2] ?? checkout);

/**
 * The scripts in a manifest's `exports`, each with the types of the nearest condition that has some.
 * @param {string} folder
 * @param {unknown} target
 * @param {string} [types]
 * @returns {{ script: string, types: string }[]}
 */
function buildsOf(folder, target, types) {
  if (typeof target === 'string') {
    return types && /\.[cm]?js$/.test(target)
      ? [{ script: join(folder, target), types: join(folder, types) }]
      : [];
  }
  const conditions = /** @type {{ types?: string }} */ (target ?? {});
  return Object.values(conditions).flatMap((each) => buildsOf(folder, each, conditions.types ?? types));
}

const builds = readdirSync(join(root, 'packages')).flatMap((name) => {
  const folder = join(root, 'packages', name);
  const manifest = join(folder, 'package.json');
  return existsSync(manifest) ? buildsOf(folder, JSON.parse(readFileSync(manifest, 'utf8')).exports) : [];
});
const unbuilt = builds.flatMap(({ script, types }) => [script, types]).find((file) => !existsSync(file));
if (unbuilt) {
  console.error(`${unbuilt} is missing: run npm run build.`);
  process.exit(1);
}

const program = ts.createProgram(
  builds.map(({ types }) => types),
  { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
);
const checker = program.getTypeChecker();

/**
 * Whether a program may use an export as a value.
 * @param {ts.Symbol | undefined} symbol
 * @returns {boolean}
 */
function isValue(symbol) {
  if (!symbol || symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return false;
  return symbol.flags & ts.SymbolFlags.Alias
    ? isValue(checker.getImmediateAliasedSymbol(symbol))
    : Boolean(symbol.flags & ts.SymbolFlags.Value);
}

/** @type {string[]} */
const problems = [];
for (const { script, types } of builds) {
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
  const declared = symbols.filter(isValue).map(({ name }) => name);
  const loaded = script.endsWith('.cjs')
    ? createRequire(script)(script)
    : await import(pathToFileURL(script).href);
  const real = Object.keys(loaded);
  const where = relative(root, script);
  for (const name of declared)
    if (!real.includes(name)) problems.push(`${where}: ${name} is declared, but not exported`);
  for (const name of real)
    if (!declared.includes(name)) problems.push(`${where}: ${name} is exported, but not declared`);
}
for (const problem of problems) console.error(problem);
console.log(`${builds.length} builds checked`);
process.exitCode = problems.length > 0 ? 1 : 0;
