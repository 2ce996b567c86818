// Control groups are how Linux limits a container or a cluster's job. A group's limits bind all groups below it.

/** Gives the text of a file, or '' if there is none. */
export type Read = (path: string) => string;

export interface Group {
  folder: string;
  version: 1 | 2;
}

/** mountinfo writes a space as \040. */
const unescapePath = (path: string): string =>
  path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));

/** The groups whose limits on `controller` bind this process: its own, and all the visible ones above. */
export function groupsOf(controller: 'cpu' | 'memory', read: Read): Group[] {
  // A line is "id:controllers:path". Version 2 names none, and has those that version 1 has not taken.
  const memberships = [...read('/proc/self/cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  const legacy = memberships.find(([, controllers]) => controllers.split(',').includes(controller));
  const path = (legacy ?? memberships.find(([, controllers]) => controllers === ''))?.[2];
  if (path === undefined) return [];

  // A line is "id parent device root mount-point ... - type source options".
  const mounts = [
    ...read('/proc/self/mountinfo').matchAll(/^(?:\S+ ){3}(\S+) (\S+) .* - (\S+) \S* (\S+)$/gm),
  ];
  return mounts
    .filter(([, , , type, options]) =>
      legacy ? type === 'cgroup' && options.split(',').includes(controller) : type === 'cgroup2',
    )
    .flatMap((mount) => {
      const [root, point] = mount.slice(1, 3).map(unescapePath);
      // A container often has only its own part of the tree mounted.
      const [above, names] = [root, path].map((each) => each.split('/').filter(Boolean));
      if (!above.every((name, k) => name === names[k]) || names.includes('..')) return [];
      const steps = [point, ...names.slice(above.length)];
      return steps.map((_, k): Group => ({
        folder: steps.slice(0, k + 1).join('/'),
        version: legacy ? 1 : 2,
      }));
    });
}

/** How many cores' worth of time a group may use, or Infinity. */
export function coresOf({ folder, version }: Group, read: Read): number {
  const [quota, period] =
    version === 2
      ? read(`${folder}/cpu.max`).split(' ')
      : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
  // No quota is "max" or -1.
  const cores = parseInt(quota) / parseInt(period);
  return cores > 0 ? cores : Infinity;
}

/** The kernel takes back cached files before it refuses memory. It cannot take tmpfs, which these counters omit. */
const MEMORY_FILES = {
  1: {
    limit: 'memory.limit_in_bytes',
    usage: 'memory.usage_in_bytes',
    reclaimable: /^total_(?:in)?active_file (\d+)$/gm,
  },
  2: {
    limit: 'memory.max',
    usage: 'memory.current',
    reclaimable: /^(?:(?:in)?active_file|slab_reclaimable) (\d+)$/gm,
  },
};

/** How many more bytes a group can take, or Infinity. */
export function memoryLeftIn({ folder, version }: Group, read: Read): number {
  const files = MEMORY_FILES[version];
  // No limit is "max", or nearly 2^63.
  const limit = parseInt(read(`${folder}/${files.limit}`));
  if (!Number.isSafeInteger(limit)) return Infinity;
  let used = parseInt(read(`${folder}/${files.usage}`)) || 0;
  for (const [, bytes] of read(`${folder}/memory.stat`).matchAll(files.reclaimable)) used -= Number(bytes);
  return Math.max(0, limit - Math.max(0, used));
}
