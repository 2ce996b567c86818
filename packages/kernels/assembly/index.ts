export { chaseStep, startChase } from './chase';
export { combine } from './combine';
export { gemm } from './gemm';
export { solve } from './solve';
export { tally } from './tally';
export { copyStrips, unchaseStrips } from './unchase';
export { callAddress } from './view';

/** Memory from here on is JavaScript's to use. */
export function freeAddress(): i32 {
  return <i32>__heap_base;
}
