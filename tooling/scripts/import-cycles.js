/**
 * Finds cycles by a depth-first search: one for each import that leads back to a file still being visited.
 * @param {Map<string, string[]>} imports The files that each file imports.
 * @returns {string[][]} Each cycle as a path that ends where it began.
 */
export function cycles(imports) {
  /** @type {string[][]} */
  const found = [];
  /** @type {Set<string>} */
  const finished = new Set();
  /** @type {(file: string, path: string[]) => void} */
  const visit = (file, path) => {
    if (finished.has(file)) return;
    if (path.includes(file)) return void found.push([...path.slice(path.indexOf(file)), file]);
    for (const next of new Set(imports.get(file))) visit(next, [...path, file]);
    finished.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return found;
}
