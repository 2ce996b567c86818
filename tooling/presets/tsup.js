import { existsSync } from 'node:fs';
import { join } from 'node:path';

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

/** An esbuild plugin that takes `NAME.browser.ts` in place of `NAME.ts` wherever there is one. */
export const browserTwins = {
  name: 'browser-twins',
  /** @param {import('esbuild').PluginBuild} build */
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const twin = join(resolveDir, path.replace(/\.js$/, '.browser.ts'));
      return existsSync(twin) ? { path: twin } : undefined;
    });
  },
};

/**
 * A library's second build, for the `browser` export condition. It has the types of the first.
 * @param {import('tsup').Options} [overrides]
 * @returns {import('tsup').Options}
 */
export function browser(overrides) {
  return library({
    entry: { browser: 'src/index.ts' },
    platform: 'browser',
    target: 'es2022',
    dts: false,
    esbuildPlugins: [browserTwins],
    ...overrides,
  });
}
