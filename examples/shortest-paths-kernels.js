// The kernels of shortest-paths.js. Every thread imports this module, and a task calls the export that it names.
// A kernel gets the tiles that its task reads, then those that it updates.

/** @typedef {import('@tilewise/tiles').View} View */

/**
 * c(i,j) = min(c(i,j), a(i,k) + b(k,j)). With k outermost, `c` may be `a` or `b`.
 * @param {readonly View[]} tiles
 * @returns {void}
 */
export function relax([a, b, c]) {
  for (let k = 0; k < a.cols; k++) {
    for (let j = 0; j < c.cols; j++) {
      const onward = b.get(k, j);
      for (let i = 0; i < c.rows; i++) {
        const detour = a.get(i, k) + onward;
        if (detour < c.get(i, j)) c.set(i, j, detour);
      }
    }
  }
}

/** @type {import('@tilewise/runtime').Kernel} */
export const relaxPivot = ([pivot]) => relax([pivot, pivot, pivot]);

/** @type {import('@tilewise/runtime').Kernel} */
export const relaxRow = ([pivot, tile]) => relax([pivot, tile, tile]);

/** @type {import('@tilewise/runtime').Kernel} */
export const relaxColumn = ([pivot, tile]) => relax([tile, pivot, tile]);
