import { TilewiseError } from './error.js';
import { environmentVariable, residentMemory } from './system/host.js';
import { addressSpaceLeft, memoryLeft } from './system/limits.js';

/** Below this, asking the operating system costs more than the allocation. */
const ALWAYS_FITS = 2 ** 24;

/** Under `ulimit -v`, smaller arrays are checked too: a few of them would take the engine's last address space. */
const NEGLIGIBLE = 2 ** 16;

const LIMIT_VARIABLE = 'TILEWISE_MEMORY_LIMIT';

/** The limit that the user has set, in bytes. GB is 1000³; GiB is 1024³, and so is G, as in Docker and Slurm. */
function namedLimit(): number | undefined {
  const text = environmentVariable(LIMIT_VARIABLE)?.trim();
  if (!text) return undefined;
  const [, count, prefix, suffix] =
    /^(\d+(?:\.\d+)?) *(?:([kmgt])(b|ib?)?|b)?$/.exec(text.toLowerCase()) ?? [];
  if (!(Number(count) > 0)) {
    throw new TilewiseError(
      'OPTION',
      `${LIMIT_VARIABLE} must be a positive size, such as 8GB or 512MiB, not "${text}".`,
    );
  }
  return Number(count) * (suffix === 'b' ? 1000 : 1024) ** (prefix ? 'kmgt'.indexOf(prefix) + 1 : 0);
}

/** The bytes that are left under the tightest limit, and the words that name that limit. */
function room(): { bytes: number; limit: string } {
  const named = namedLimit();
  const memory =
    named === undefined
      ? { bytes: memoryLeft(), limit: `. If there is more, set ${LIMIT_VARIABLE}` }
      : { bytes: named - residentMemory(), limit: ` under ${LIMIT_VARIABLE}` };
  const addresses = addressSpaceLeft();
  if (addresses < memory.bytes)
    return { bytes: addresses, limit: ' under the limit on address space (ulimit -v)' };
  return { ...memory, bytes: Math.max(0, memory.bytes) };
}

/** Bytes that this process can still use, within all the limits set on it. Infinity where nobody says. */
export function availableMemory(): number {
  return room().bytes;
}

function formatBytes(bytes: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB', 'EB'];
  const power = Math.min(units.length - 1, Math.max(0, Math.floor(Math.log10(bytes) / 3)));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

/** Throws `TOO_LARGE` unless `bytes` more would fit. `what` is the subject of the message. */
export function requireMemory(bytes: number, what: string): void {
  if (bytes <= NEGLIGIBLE || (bytes <= ALWAYS_FITS && bytes <= addressSpaceLeft())) return;
  const { bytes: available, limit } = room();
  if (!(bytes <= available)) {
    throw new TilewiseError(
      'TOO_LARGE',
      `${what} needs ${formatBytes(bytes)} of memory, and ${formatBytes(available)} is available${limit}.`,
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
