import type { Comparison } from '../../compare.js';
import { noteAbout, noteWarning } from '../../record.js';
import { compareInChild, type Request } from './child.js';

const FORCED = { OPENBLAS_CORETYPE: 'Haswell', TILEWISE_ISA: 'avx2' };

/** Compares with all sides held to AVX2, whose kernels both peers call Haswell. Gives nothing if one would not be held. */
export async function compareOnAvx2(request: Request): Promise<Comparison | undefined> {
  const { comparison, kernelSets } = await compareInChild(request, FORCED);
  for (const [name, kernelSet] of Object.entries(kernelSets)) {
    noteAbout(`${name}, AVX2 rows`, { kernelSet });
    if (kernelSet.toLowerCase() === FORCED.OPENBLAS_CORETYPE.toLowerCase()) continue;
    noteWarning(`The AVX2 rows are left out: ${name} kept its ${kernelSet} kernels.`);
    return undefined;
  }
  return comparison;
}
