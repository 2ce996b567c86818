import type { Library } from '../lapack/bind.js';

/** OpenBLAS's threaded getrf is recursive with large frames, and overflows koffi's usual 2 MiB. This is koffi's limit. */
const STACK_BYTES = 2 ** 24;

/** Loads lib`name`, or rejects with the name of the Debian package that has it. */
export async function openLibrary(name: string, major: number, debianPackage: string): Promise<Library> {
  const { default: koffi } = await import('koffi');
  // Koffi refuses any setting once it has loaded a library.
  if (koffi.config().sync_stack_size !== STACK_BYTES) koffi.config({ sync_stack_size: STACK_BYTES });
  try {
    return koffi.load(process.platform === 'darwin' ? `lib${name}.dylib` : `lib${name}.so.${major}`);
  } catch (cause) {
    const advice = `On Debian or Ubuntu: apt-get install ${debianPackage}`;
    throw new Error(`${(cause as Error).message}. ${advice}`, { cause });
  }
}
