// A user's own kernels, which workers load by URL.

export function double([tile]) {
  tile.set(0, 0, 2 * tile.get(0, 0));
}

export function explode() {
  throw new Error('out of cheese');
}
