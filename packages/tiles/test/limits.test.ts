// The system's files are made up here, in the formats of proc(5) and of the kernel's pages on control groups.
import { afterEach, describe, expect, it, vi } from 'vitest';

const [MB, GB] = [1e6, 1e9];
const RESIDENT = 100 * MB;

/** The package, loaded afresh on a machine of 64 GB that has these files. */
async function on(files: Record<string, string | number>, platform = 'linux') {
  const all = { '/proc/meminfo': 'MemFree:  1000 kB\nMemAvailable:   50000000 kB\n', ...files };
  const readFileSync = (path) => {
    if (!(path in all)) throw new Error(`ENOENT: ${path}`);
    return `${all[path]}\n`;
  };
  vi.resetModules();
  const tiles = await import('../src/index.js');
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  vi.spyOn(process, 'getBuiltinModule').mockReturnValue({ readFileSync, totalmem: () => 64 * GB });
  vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(RESIDENT);
  return tiles;
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

const unified = (path) => ({
  '/proc/self/cgroup': `0::${path}`,
  '/proc/self/mountinfo':
    '22 1 8:1 / / rw - ext4 /dev/sda1 rw\n30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate',
});

/** Docker on version 1 mounts the container's own group as the root. */
const legacy = {
  '/proc/self/cgroup': '5:cpuset:/\n4:memory:/docker/abc\n2:cpu,cpuacct:/docker/abc\n0::/',
  '/proc/self/mountinfo': [
    '31 30 0:27 / /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset',
    '32 30 0:28 /docker/abc /sys/fs/cgroup/memory ro master:9 - cgroup cgroup rw,memory',
    '33 30 0:29 /docker/abc /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct',
    '34 30 0:30 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw',
  ].join('\n'),
};

describe('available memory', () => {
  it("counts a version 2 container's cached files as free, but not its tmpfs", async () => {
    const { availableMemory, requireMemory } = await on({
      ...unified('/'),
      '/sys/fs/cgroup/memory.max': 1000 * MB,
      '/sys/fs/cgroup/memory.current': 990 * MB,
      '/sys/fs/cgroup/memory.stat': `anon ${90 * MB}\nfile ${900 * MB}\nshmem ${100 * MB}\ninactive_file ${500 * MB}\nactive_file ${300 * MB}`,
    });
    expect(availableMemory()).toBe(810 * MB);
    expect(() => requireMemory(29 * MB, 'A')).not.toThrow();
    expect(() => requireMemory(900 * MB, 'A')).toThrow(
      /900 MB .* 810 MB is available.*TILEWISE_MEMORY_LIMIT/,
    );
  });

  it("counts a version 1 container's cached files as free", async () => {
    const { availableMemory } = await on({
      ...legacy,
      '/sys/fs/cgroup/memory/memory.limit_in_bytes': 1000 * MB,
      '/sys/fs/cgroup/memory/memory.usage_in_bytes': 990 * MB,
      '/sys/fs/cgroup/memory/memory.stat': `inactive_file 7\ntotal_inactive_file ${600 * MB}\ntotal_active_file ${200 * MB}`,
    });
    expect(availableMemory()).toBe(810 * MB);
  });

  it("obeys the limit of a job above the process's own group, even when nothing is left", async () => {
    const { availableMemory } = await on({
      ...unified('/job/step'),
      '/sys/fs/cgroup/job/step/memory.max': 'max',
      '/sys/fs/cgroup/job/memory.max': GB,
      '/sys/fs/cgroup/job/memory.current': GB,
    });
    expect(availableMemory()).toBe(0);
  });

  it("is Linux's estimate where no group has a limit", async () => {
    const files = { ...legacy, '/sys/fs/cgroup/memory/memory.limit_in_bytes': '9223372036854771712' };
    expect((await on(files)).availableMemory()).toBe(1024 * 50_000_000);
  });

  it('is all that the process has not taken on macOS', async () => {
    expect((await on({}, 'darwin')).availableMemory()).toBe(64 * GB - RESIDENT);
  });

  it('stays within ulimit -v, whatever the variable says', async () => {
    vi.stubEnv('TILEWISE_MEMORY_LIMIT', '1TB');
    const { requireMemory } = await on({
      '/proc/self/limits': 'Max address space         2048000000           unlimited            bytes',
      '/proc/self/status': 'VmPeak:\t 1900000 kB\nVmSize:\t 1000000 kB',
    });
    expect(() => requireMemory(800 * MB, 'A')).not.toThrow();
    expect(() => requireMemory(GB, 'A')).toThrow(/ulimit -v/);
  });

  it('refuses even a small array the last of the address space', async () => {
    const { requireMemory } = await on({
      '/proc/self/limits': 'Max address space         2048000000           unlimited            bytes',
      '/proc/self/status': 'VmSize:\t 1950000 kB',
    });
    expect(() => requireMemory(MB, 'A')).toThrow(/ulimit -v/);
  });
});

describe('TILEWISE_MEMORY_LIMIT', () => {
  it.each([
    ['500000000', 500 * MB],
    ['1.5 GB', 1.5 * GB],
    ['512MiB', 2 ** 29],
    ['128g', 2 ** 37],
  ])('reads %s as the most that the process may occupy', async (text, bytes) => {
    vi.stubEnv('TILEWISE_MEMORY_LIMIT', text);
    const { availableMemory, requireMemory } = await on({});
    expect(availableMemory()).toBe(bytes - RESIDENT);
    expect(() => requireMemory(bytes, 'A')).toThrow(/available under TILEWISE_MEMORY_LIMIT/);
  });

  it.each(['lots', '-1', '0', '1,5GB', '8 GBs'])('refuses %s', async (text) => {
    vi.stubEnv('TILEWISE_MEMORY_LIMIT', text);
    expect((await on({})).availableMemory).toThrow(`TILEWISE_MEMORY_LIMIT must be a positive size`);
  });
});

describe('the CPU quota', () => {
  const quota = (microseconds) => ({
    ...legacy,
    '/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us': microseconds,
    '/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us': 100_000,
  });

  it.each([
    ['version 1', quota(250_000), 2.5],
    ['version 1 with none', quota(-1), Infinity],
    ['version 2', { ...unified('/'), '/sys/fs/cgroup/cpu.max': '50000 100000' }, 0.5],
    ['version 2 with none', { ...unified('/'), '/sys/fs/cgroup/cpu.max': 'max 100000' }, Infinity],
    [
      'a tighter group above',
      {
        ...unified('/pod/app'),
        '/sys/fs/cgroup/pod/cpu.max': '200000 100000',
        '/sys/fs/cgroup/pod/app/cpu.max': '800000 100000',
      },
      2,
    ],
    ['a system without groups', {}, Infinity],
  ])('is read from %s', async (_, files, cores) => {
    expect((await on(files)).cpuQuota()).toBe(cores);
  });
});
