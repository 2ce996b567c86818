// Calls in unusual surroundings: fake timers, a limit on address space, and Deno's permissions.
import { spawnSync } from 'node:child_process';
import { afterEach, describe, expect, it, vi } from 'vitest';

const library = new URL('../dist/index.js', import.meta.url).href;

/** The inverse of min(i, j) is tridiagonal, and starts with 2. */
const minimum = (n) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => Math.min(i, j) + 1));

/** Inverts in a new process, and gives the corner and the report's threads, or the error. */
function invertElsewhere({ before = '', after = '', options = {}, kilobytes = undefined }) {
  const script = `${before}
    const { inverse } = await import(${JSON.stringify(library)});
    ${after}
    let threads;
    const outcome = await inverse((${minimum})(600), { ...${JSON.stringify(options)}, onReport: (report) => ({ threads } = report) })
      .then((x) => ({ corner: x.get(0, 0), threads }), ({ code, message }) => ({ code, message }));
    console.log(JSON.stringify(outcome));`;
  const node = [process.execPath, '--no-warnings', '--input-type=module', '-e', script];
  const [command, ...args] = kilobytes
    ? ['sh', '-c', `ulimit -v ${kilobytes} && exec "$@"`, 'sh', ...node]
    : node;
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', timeout: 60_000 });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const corner = expect.closeTo(2, 9);

describe('under fake timers', () => {
  afterEach(() => void vi.useRealTimers());

  it.each(['before', 'after'])("settles when node:test's start %s the import", (when) => {
    const fake = "(await import('node:test')).mock.timers.enable();";
    expect(invertElsewhere({ [when]: fake, options: { threads: 2 } })).toEqual({ corner, threads: 2 });
  });

  it("settles under vitest's, on the pool and with the calling thread's help", async () => {
    vi.useFakeTimers();
    const { inverse } = await import('../src/index.js');
    for (const n of [200, 600]) {
      const x = await inverse(minimum(n), { threads: 2, tile: 48, onProgress() {} });
      expect(x.get(0, 0)).toEqual(corner);
    }
  });

  it('stops measuring kernels although the clock stands still', async () => {
    vi.useFakeTimers();
    const { measureKernels } = await import('../src/index.js');
    expect((await measureKernels({ tile: 48, threads: 2 })).seconds.gemm).toBeGreaterThan(0);
  });
});

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  it('uses the threads that fit', () => {
    const outcome = invertElsewhere({ kilobytes: 2_000_000, options: { threads: 32 } });
    expect(outcome.corner).toEqual(corner);
    expect(outcome.threads).toBeGreaterThan(1);
    expect(outcome.threads).toBeLessThan(32);
  });

  it('works on the calling thread if none fits', () => {
    const outcome = invertElsewhere({ kilobytes: 1_200_000, options: { threads: 32 } });
    expect(outcome).toEqual({ corner, threads: 1 });
  });

  it('names the limit if WebAssembly does not fit', () => {
    const outcome = invertElsewhere({ kilobytes: 2_000_000, options: { backend: 'wasm' } });
    // Later versions of Node make do without the reservation.
    expect(outcome).toMatchObject(
      outcome.code ? { code: 'TOO_LARGE', message: expect.stringContaining('ulimit -v') } : { corner },
    );
  });
});

it('reads no environment variable that Deno has not granted', () => {
  const before = `
    globalThis.Deno = { permissions: { querySync: () => ({ state: 'prompt' }) } };
    process.env = new Proxy(process.env, {
      get(variables, name) {
        if (/^(TILEWISE|XDG|APPDATA)/.test(String(name))) console.error('read', name);
        return variables[name];
      },
    });`;
  expect(invertElsewhere({ before })).toEqual({ corner, threads: 1 });
});
