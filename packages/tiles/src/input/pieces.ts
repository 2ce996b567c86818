// An array of over 64 bytes costs more to allocate than a small product does to compute. So the small arrays that
// users never see are cut from larger ones, which are collected once all their pieces have been.
import { allocate } from '../memory.js';
import { View, type Store } from '../view.js';

/** In doubles. */
const BLOCK = 2 ** 13;
export const LONGEST_PIECE = BLOCK / 4;

let block: Store = { data: new Float64Array(0) };
let used = 0;

/** A column of zeros. `what` names it if it does not fit in memory. */
export function piece(length: number, what: string): View {
  if (length > LONGEST_PIECE) return new View({ data: allocate(length, what) }, 0, length, 1, 1, length);
  if (used + length > block.data.length) {
    block = { data: new Float64Array(BLOCK) };
    used = 0;
  }
  used += length;
  return new View(block, used - length, length, 1, 1, length);
}
