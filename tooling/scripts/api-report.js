// Writes the public API of each built package to api/, or with --check fails if a report there is out of date.
// Usage: node api-report.js [--check] [ROOT]
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { root as checkout } from './commands.js';

const { values, positionals } = parseArgs({
  options: { check: { type: 'boolean' } },
  allowPositionals: true,
});
const root = resolve(positionals[0] ?? checkout);
/**
 * @param {string} file
 * @returns {string | undefined}
 */
const read = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);

/**
 * The ES module types among the conditions of one export. The CommonJS types have the same source.
 * @param {unknown} target
 * @returns {string[]}
 */
function typeFiles(target) {
  if (typeof target === 'string') return target.endsWith('.d.ts') ? [target] : [];
  return [...new Set(Object.values(target ?? {}).flatMap(typeFiles))];
}

/**
 * @param {string} name
 * @returns {{ name: string, title: string, file: string }[]}
 */
function entriesOf(name) {
  const folder = join(root, 'packages', name);
  const manifest = JSON.parse(read(join(folder, 'package.json')) ?? '{}');
  return Object.entries(manifest.private ? {} : (manifest.exports ?? {})).flatMap(([subpath, target]) =>
    typeFiles(target).map((file) => ({
      name,
      title: posix.join(manifest.name, subpath),
      file: join(folder, file),
    })),
  );
}

const entries = readdirSync(join(root, 'packages')).flatMap(entriesOf);
const unbuilt = entries.find(({ file }) => !existsSync(file));
if (unbuilt) {
  console.error(`${unbuilt.file} is missing: run npm run build.`);
  process.exit(1);
}
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, noLib: true, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });
/**
 * @param {ts.Symbol} symbol
 * @returns {ts.Symbol}
 */
const original = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

/**
 * The top-level statements that declare a symbol, if the package `name` is where they are.
 * @param {ts.Symbol} symbol
 * @param {string} name
 * @returns {ts.Node[]}
 */
function statementsOf(symbol, name) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(({ parent }) => parent && ts.isSourceFile(parent))
    .filter(({ parent }) => parent.fileName.includes(`/packages/${name}/dist/`));
}

/**
 * @param {ts.Node} node
 * @returns {string}
 */
function print(node) {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
  return text.replace(/^export /, '').replace(/^\s*(#private|private (?!constructor).*);\n/gm, '');
}

/**
 * The exports in alphabetical order, then the unexported types that they mention.
 * @param {{ name: string, title: string, file: string }} entry
 * @returns {string}
 */
function describe({ name, title, file }) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  exported.sort((a, b) => a.name.localeCompare(b.name, 'en'));
  const reached = new Set(exported.map(original));
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) reached.add(original(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) statementsOf(symbol, name).forEach(visit);

  const lines = exported.flatMap((alias) => {
    const symbol = original(alias);
    const own = statementsOf(symbol, name).map(print);
    if (own.length === 0) return `export { ${alias.name} }; // from another package`;
    if (symbol.name !== alias.name) return [...own, `export { ${symbol.name} as ${alias.name} };`];
    return own.map((text) => `export ${text}`);
  });
  for (const symbol of exported) reached.delete(original(symbol));
  lines.push(...[...reached].flatMap((symbol) => statementsOf(symbol, name).map(print)).sort());
  return `## ${title}\n\n\`\`\`ts\n${lines.join('\n\n')}\n\`\`\`\n`;
}

const folder = join(root, 'api');
const reports = new Map((existsSync(folder) ? readdirSync(folder) : []).map((file) => [file, undefined]));
for (const name of new Set(entries.map((entry) => entry.name))) {
  const sections = entries.filter((entry) => entry.name === name).map(describe);
  const text = ['<!-- Written by `npm run api` from the built types. -->\n', ...sections].join('\n');
  const style = await resolveConfig(join(folder, `${name}.md`));
  reports.set(`${name}.md`, await format(text, { ...style, parser: 'markdown' }));
}

for (const [name, text] of reports) {
  const file = join(folder, name);
  if (read(file) === text) continue;
  if (values.check) {
    console.error(`api/${name} differs from the built types. If the change is meant, run npm run api.`);
    process.exitCode = 1;
  } else if (text) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, text);
  } else rmSync(file);
}
