import { version } from '../package.json';

/** A value that the ESM and CommonJS builds of one version share, if a process loads both. */
export function singleton<T>(name: string, create: () => T): T {
  const key = Symbol.for(`@tilewise/runtime@${version}/${name}`);
  return ((globalThis as unknown as Record<symbol, T>)[key] ??= create());
}
