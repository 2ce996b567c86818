// Strong colours for the factorizations and paler ones for updates. All are light enough for black text.
const KNOWN = new Map([
  ['potrf', '#f2695c'],
  ['trsm', '#f6b93b'],
  ['syrk', '#6cc08b'],
  ['gemm', '#9cc3e6'],
  ['trtri', '#b07fd6'],
  ['trmm', '#f4b6d2'],
  ['lauum', '#b08968'],
  ['geqrt', '#ee7f4f'],
  ['unmqr', '#fbd9a0'],
  ['tsqrt', '#35b0a0'],
  ['tsmqr', '#b5e3d8'],
  ['ttqrt', '#7b83eb'],
  ['ttmqr', '#c5d5f5'],
  ['bandUnmqr', '#fbd9a0'],
  ['bandTsmqr', '#b5e3d8'],
  ['bandTtmqr', '#c5d5f5'],
  ['twoSidedUnmqr', '#f4b6d2'],
  ['hermitianUnmqr', '#f6b93b'],
  ['hermitianTsmqr', '#6cc08b'],
  ['hermitianTtmqr', '#b07fd6'],
  ['takePanel', '#c4c4c4'],
  ['putPanel', '#e6e6e6'],
  ['getrf', '#e8638f'],
  ['swap', '#a9d86e'],
  ['copy', '#c4c4c4'],
  ['barrier', '#e6e6e6'],
]);

/** A colour for each kernel. Ours keep theirs from one picture to the next. */
export function kernelColours(kernels: readonly string[]): string[] {
  const spare = ['gemm', 'trsm', 'syrk', 'potrf', 'trtri', 'trmm', 'lauum', 'tsqrt', 'ttqrt', 'unmqr']
    .filter((kernel) => !kernels.includes(kernel))
    .map((kernel) => KNOWN.get(kernel));
  let next = 0;
  return kernels.map((kernel) => KNOWN.get(kernel) ?? spare[next++] ?? '#d0ccc0');
}
