// Keeps the packages layered. Usage: node check-imports.js [ROOT]
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

/** What each package may import. An app may import any of them. Tests are free to import anything. */
const ALLOWED = {
  tiles: [],
  kernels: ['tiles'],
  dag: [],
  runtime: ['tiles', 'kernels', 'dag'],
  simulator: ['dag'],
  strassen: ['dag'],
  linalg: ['tiles', 'kernels', 'dag', 'runtime', 'simulator', 'strassen'],
  io: ['tiles'],
  mpi: ['tiles', 'kernels', 'dag', 'runtime'],
};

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
 * @param {string} folder
 * @returns {string[]}
 */
function sourceFiles(folder) {
  const source = join(folder, 'src');
  return (existsSync(source) ? readdirSync(source, { recursive: true }) : [])
    .filter((file) => /\.[cm]?[jt]s$/.test(file) && !/\.test\.[jt]s$/.test(file))
    .map((file) => join(source, file));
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
  for (const file of sourceFiles(folder)) {
    for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8'), true, true).importedFiles) {
      const escapes = fileName.startsWith('.') && !resolve(dirname(file), fileName).startsWith(folder + sep);
      if (escapes || isForbidden(fileName)) yield `${relative(root, file)}: may not import ${fileName}`;
    }
  }
}

const problems = [
  ...workspaces('packages').flatMap((name) =>
    Object.hasOwn(ALLOWED, name)
      ? [...violations(join(root, 'packages', name), ALLOWED[name])]
      : [`packages/${name}: has no row in the table of tooling/scripts/check-imports.js`],
  ),
  ...workspaces('apps').flatMap((name) => [...violations(join(root, 'apps', name), Object.keys(ALLOWED))]),
];
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
