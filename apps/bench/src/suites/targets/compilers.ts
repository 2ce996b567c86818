import { spawnSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Case, Comparison } from '../../compare.js';
import { noteAbout, noteWarning } from '../../record.js';
import { compareInChild, runScript } from './child.js';

const BUILD_SCRIPT = '../../../packages/kernels/scripts/build-native.js';
const COMPILERS = ['clang', 'gcc'];

/** Whether the command is there, and is what it says: on a Mac, `gcc` is Clang. */
function isInstalled(compiler: string): boolean {
  const version = spawnSync(compiler, ['--version'], { encoding: 'utf8' }).stdout?.split('\n')[0];
  if (!version || version.includes('clang') !== (compiler === 'clang')) return false;
  noteAbout(compiler, { version });
  return true;
}

/** Times Clang's build of the native code, with GCC's as its peer. Gives nothing without both compilers. */
export async function compareCompilers(which: Case, repetitions: number): Promise<Comparison | undefined> {
  const missing = COMPILERS.filter((compiler) => !isInstalled(compiler));
  if (missing.length > 0) {
    noteWarning(`The row for Clang's build is left out: it needs ${missing.join(' and ')}.`);
    return undefined;
  }
  const folder = await mkdtemp(join(tmpdir(), 'tilewise-bench-'));
  try {
    // Both are built before either is timed, so that the timings are close together.
    for (const CC of COMPILERS)
      await runScript(BUILD_SCRIPT, ['--require', '--out', join(folder, CC)], { CC });
    const results: Comparison[] = [];
    for (const compiler of COMPILERS) {
      const env = { TILEWISE_NATIVE: join(folder, compiler, 'tilewise.node') };
      results.push((await compareInChild({ which, repetitions, peers: [] }, env)).comparison);
    }
    const [clang, gcc] = results;
    return { ...clang, peers: [{ ...gcc.ours, contender: 'GCC’s build' }] };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
