// Keeps the packages layered, their imports free of cycles, and their tests out of src/.
// Usage: node check-imports.js [ROOT]
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { cycles } from './import-cycles.js';

/** What each package may import. An app may import any of them. Tests are free to import anything. */
const ALLOWED = {
  tiles: [],
  kernels: ['tiles'],
  dag: [],
  runtime: ['tiles', 'kernels', 'dag'],
  simulator: ['dag'],
  strassen: ['dag'],
  linalg: ['tiles', 'kernels', 'dag', 'runtime', 'simulator', 'strassen'],
  regression: ['tiles', 'linalg'],
  thesis: ['tiles', 'kernels', 'dag', 'simulator', 'strassen', 'linalg'],
  io: ['tiles'],
  mpi: ['tiles', 'kernels', 'dag', 'runtime'],
};

/** A test, its support, or a folder of either. */
const TEST_FILE = /\.(test|spec|test-support)\.[^/]+$|(^|\/)(tests?|__tests__|fixtures|__snapshots__)\//;
const TEST_LIBRARY = /^(vitest|fast-check|node:test)(\/|$)/;

const root = resolve(process.argv[2] ?? fileURLToPath(new URL('../..', import.meta.url)));

/**
 * @param {string} group
 * @returns {string[]}
 */
function workspaces(group) {
  const names = existsSync(join(root, group)) ? readdirSync(join(root, group)) : [];
  return names.filter((name) => existsSync(join(root, group, name, 'package.json')));
}

/**
 * Every file under a workspace's `src`, with what it imports. Imports of types count.
 * @param {string} folder
 * @returns {Map<string, string[]>}
 */
function sourceFiles(folder) {
  const source = join(folder, 'src');
  const files = (existsSync(source) ? readdirSync(source, { recursive: true }) : [])
    .map((file) => join(source, file))
    .filter((file) => statSync(file).isFile());
  /** @type {(file: string) => string[]} */
  const specifiers = (file) =>
    ts.preProcessFile(readFileSync(file, 'utf8'), true, true).importedFiles.map(({ fileName }) => fileName);
  return new Map(files.sort().map((file) => [file, /\.[cm]?[jt]s$/.test(file) ? specifiers(file) : []]));
}

/**
 * @param {string} folder
 * @returns {Generator<string>}
 */
function* strayTests(folder) {
  for (const [file, specifiers] of sourceFiles(folder)) {
    const named = TEST_FILE.test(relative(folder, file).replaceAll(sep, '/'));
    if (named || specifiers.some((specifier) => TEST_LIBRARY.test(specifier)))
      yield `${relative(root, file)}: belongs in ${relative(root, join(folder, 'test'))}`;
  }
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function importCycles(folder) {
  const files = sourceFiles(folder);
  /** @type {(file: string, specifier: string) => string[]} */
  const targets = (file, specifier) => {
    if (!specifier.startsWith('.')) return [];
    const path = resolve(dirname(file), specifier);
    // A browser build takes the twin in place of the file. The twin itself may import that file's types.
    const typed = ['.ts', '.browser.ts'].map((ending) => path.replace(/(\.js)?$/, ending));
    return [path, ...typed, join(path, 'index.ts')].filter(
      (candidate) => candidate !== file && files.has(candidate),
    );
  };
  const imports = new Map(
    [...files].map(([file, all]) => [file, all.flatMap((each) => targets(file, each))]),
  );
  return cycles(imports).map((cycle) => {
    const path = cycle.map((file) => relative(join(folder, 'src'), file)).join(' -> ');
    return `${relative(root, folder)}: import cycle: ${path}`;
  });
}

/**
 * The workspace that a specifier such as `@tilewise/dag/x` names, if it names one.
 * @param {string} specifier
 * @returns {string | undefined}
 */
function workspaceOf(specifier) {
  return /^(?:@tilewise\/([^/]+)|(tilewise)(?:\/|$))/.exec(specifier)?.slice(1).find(Boolean);
}

/**
 * @param {string} folder
 * @param {string[]} allowed
 * @returns {Generator<string>}
 */
function* violations(folder, allowed) {
  const manifestFile = join(folder, 'package.json');
  const manifest = JSON.parse(readFileSync(manifestFile, 'utf8'));
  const declared = {
    ...manifest.dependencies,
    ...manifest.peerDependencies,
    ...manifest.optionalDependencies,
  };
  const isForbidden = (specifier) => {
    const name = workspaceOf(specifier);
    return name && !allowed.includes(name) && name !== workspaceOf(manifest.name);
  };
  for (const name of Object.keys(declared).filter(isForbidden)) {
    yield `${relative(root, manifestFile)}: may not depend on ${name}`;
  }
  for (const [file, specifiers] of sourceFiles(folder)) {
    for (const fileName of specifiers) {
      const escapes = fileName.startsWith('.') && !resolve(dirname(file), fileName).startsWith(folder + sep);
      if (escapes || isForbidden(fileName)) yield `${relative(root, file)}: may not import ${fileName}`;
    }
  }
}

const everyWorkspace = ['packages', 'apps', 'tooling'].flatMap((group) =>
  workspaces(group).map((name) => `${group}/${name}`),
);
const problems = [
  ...workspaces('packages').flatMap((name) =>
    Object.hasOwn(ALLOWED, name)
      ? [...violations(join(root, 'packages', name), ALLOWED[name])]
      : [`packages/${name}: has no row in the table of tooling/scripts/check-imports.js`],
  ),
  ...workspaces('apps').flatMap((name) => [...violations(join(root, 'apps', name), Object.keys(ALLOWED))]),
  ...everyWorkspace.flatMap((name) => [...strayTests(join(root, name))]),
  ...everyWorkspace.flatMap((name) => importCycles(join(root, name))),
];
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
