// What the operating system lets this process use. Each figure is Infinity where there is no limit, or nobody says.
import { coresOf, groupsOf, memoryLeftIn, type Group } from './cgroups.js';
import { installedMemory, readSystemFile, residentMemory } from './host.js';

/** The bytes on a line such as "VmSize:  1024 kB". */
function bytesOnLine(path: string, name: string): number | undefined {
  const line = new RegExp(`^${name}:\\s+(\\d+) kB$`, 'm').exec(readSystemFile(path));
  return line ? 1024 * Number(line[1]) : undefined;
}

/** How many cores' worth of time the process's container may use. It need not be a whole number. */
export function cpuQuota(): number {
  return Math.min(...groupsOf('cpu', readSystemFile).map((group) => coresOf(group, readSystemFile)));
}

let memoryGroups: Group[] | undefined;

/**
 * The bytes that the system can still give. `process.availableMemory()` will not do: it counts a container's cached
 * files as used, and on macOS everything but free pages. Where Linux's estimate is not to be had, the bound is the
 * machine's memory, since macOS and Windows page other programs out to make room.
 */
export function memoryLeft(): number {
  const machine = bytesOnLine('/proc/meminfo', 'MemAvailable') ?? installedMemory() - residentMemory();
  memoryGroups ??= groupsOf('memory', readSystemFile);
  return Math.min(machine, ...memoryGroups.map((group) => memoryLeftIn(group, readSystemFile)));
}

/** V8 ends the process if its heap cannot grow, so this much address space is left to it. */
const ENGINE_RESERVE = 2 ** 27;

let addressLimit: number | undefined;

/** The bytes of address space that arrays and threads may still take under `ulimit -v`. */
export function addressSpaceLeft(): number {
  addressLimit ??= Number(
    /^Max address space +(\d+)/m.exec(readSystemFile('/proc/self/limits'))?.[1] ?? Infinity,
  );
  if (addressLimit === Infinity) return Infinity;
  return Math.max(0, addressLimit - (bytesOnLine('/proc/self/status', 'VmSize') ?? 0) - ENGINE_RESERVE);
}
