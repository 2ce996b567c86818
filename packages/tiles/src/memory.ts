import { TilewiseError } from './error.js';

/** Below this, asking the operating system costs more than the allocation. */
const ALWAYS_FITS = 2 ** 24;

/** Bytes that this process can still use, within its container's limit. Infinity where nobody says. */
export function availableMemory(): number {
  const host = (globalThis as { process?: { availableMemory?: () => number } }).process;
  return host?.availableMemory?.() || Infinity;
}

function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB', 'EB'];
  const power = Math.min(units.length - 1, Math.max(0, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** Throws `TOO_LARGE` unless `bytes` more would fit. `what` is the subject of the message. */
export function requireMemory(bytes: number, what: string): void {
  if (bytes <= ALWAYS_FITS) return;
  const available = availableMemory();
  if (!(bytes <= available)) {
    throw new TilewiseError(
      'TOO_LARGE',
      `${what} needs ${formatBytes(bytes)} of memory, and ${formatBytes(available)} is available.`,
    );
  }
}

/** A zeroed array of `length` doubles, or `TOO_LARGE`. A page that has no shared memory gets the plain kind. */
export function allocate(length: number, what: string, shared = false): Float64Array {
  requireMemory(8 * length, what);
  try {
    return shared && typeof SharedArrayBuffer !== 'undefined'
      ? new Float64Array(new SharedArrayBuffer(8 * length))
      : new Float64Array(length);
  } catch (cause) {
    const message = `${what} needs ${formatBytes(8 * length)} in one array, more than this JavaScript engine gives.`;
    throw new TilewiseError('TOO_LARGE', message, { cause });
  }
}
