import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Case, Comparison } from '../../compare.js';
import { noteAbout, noteWarning } from '../../record.js';

const FORCED = { OPENBLAS_CORETYPE: 'Haswell', TILEWISE_ISA: 'avx2' };

/** Compares with both sides held to AVX2. Gives nothing if OpenBLAS would not be held. */
export async function compareOnAvx2(which: Case, repetitions: number): Promise<Comparison | undefined> {
  const script = fileURLToPath(new URL('compare-once.js', import.meta.url));
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [script, JSON.stringify(which), `${repetitions}`],
    {
      env: { ...process.env, ...FORCED },
    },
  );
  const { comparison, about } = JSON.parse(stdout) as {
    comparison: Comparison;
    about: Record<string, string>;
  };
  noteAbout('openblas, AVX2 row', { kernelSet: about.kernelSet });
  if (about.kernelSet.toLowerCase() === FORCED.OPENBLAS_CORETYPE.toLowerCase()) return comparison;
  noteWarning(`The AVX2 row is left out: OpenBLAS kept its ${about.kernelSet} kernels.`);
  return undefined;
}
