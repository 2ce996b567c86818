// What the definitions of like kernels have in common.
import type { Definition } from './definition.js';

/** `Definition.tiny` for each kind of kernel: about where the loops and a native call were measured to tie. */
export const TINY = { pass: 49, product: 64, solve: 128, cholesky: 512, inverse: 216, reflection: 64 };

export type Given = Partial<Definition> & Pick<Definition, 'inputs' | 'outputs' | 'tiny'>;

export const PASS = { strided: true, cubic: false, tiny: TINY.pass };
export const TALLYING = { ...PASS, endsReal: true, inPlace: true };
export const PRODUCT = { strided: true, tiny: TINY.product };
export const IN_PLACE = { inputs: 0, outputs: 1, tiny: TINY.inverse };
export const REFLECTING = { tiny: TINY.reflection };
/** These are plain loops at any size, so they get copies of lent arrays. */
export const LOOPS = { tiny: Infinity };
