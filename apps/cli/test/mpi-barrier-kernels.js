import { existsSync, rmSync, writeFileSync } from 'node:fs';

/** Slow, so that a rank that did not wait for it would get ahead. */
export function leaveMark() {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  writeFileSync('mark', '');
}

export function takeMark() {
  if (!existsSync('mark')) throw new Error('a task after the barrier ran too soon');
  rmSync('mark');
}

export function fail() {
  throw new Error('enough');
}
