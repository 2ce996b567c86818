// Kernels of a user's own, for the tests beside this file.

/** Order-sensitive, so that any broken dependency changes the result. */
export function mix(tiles, { salt }) {
  const target = tiles.at(-1);
  target.set(
    0,
    0,
    tiles.reduce((hash, tile) => (31 * hash + tile.get(0, 0)) % 1000003, salt),
  );
}

export function slow([tile], { milliseconds }) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  tile.set(0, 0, tile.get(0, 0) + 1);
}

export function explode() {
  throw new Error('out of cheese');
}

export function die() {
  process.exit(3);
}

export function mark([tile], { value }) {
  tile.set(0, 0, value);
}
