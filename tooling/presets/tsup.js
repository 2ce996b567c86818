/**
 * A library: ESM and CommonJS, each with its types.
 * @param {import('tsup').Options} [overrides]
 * @returns {import('tsup').Options}
 */
export function library(overrides) {
  return {
    entry: ['src/index.ts'],
    format: ['esm', 'cjs'],
    target: 'node20',
    dts: true,
    splitting: false,
    removeNodeProtocol: false,
    ...overrides,
  };
}

/**
 * A program: ESM only, and nobody imports it.
 * @param {import('tsup').Options} [overrides]
 * @returns {import('tsup').Options}
 */
export function program(overrides) {
  return library({ entry: ['src/main.ts'], format: ['esm'], dts: false, ...overrides });
}
