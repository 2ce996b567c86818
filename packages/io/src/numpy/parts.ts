// A part is the file in which one process keeps its blocks until the leader joins them. Each block is its region, as
// four doubles, and then its rows as the `.npy` file will hold them. A region at row −1 ends the part.
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import type { DenseMatrix } from '@tilewise/tiles';
import type { Region } from './blocks.js';

const END = -1;

export function writeAll(file: number, view: ArrayBufferView, position?: number): void {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  for (let done = 0; done < bytes.length;)
    done += writeSync(
      file,
      bytes,
      done,
      bytes.length - done,
      position === undefined ? null : position + done,
    );
}

export function appendBlock(
  file: number,
  { row, col, rows, cols }: Region,
  { data, imag }: DenseMatrix,
  complex: boolean,
): void {
  writeAll(file, Float64Array.of(row, col, rows, cols));
  const line = new Float64Array(complex ? 2 * cols : cols);
  for (let i = 0; i < rows; i++) {
    if (!complex) line.set(data.subarray(i * cols, (i + 1) * cols));
    for (let j = 0; complex && j < cols; j++) {
      line[2 * j] = data[i * cols + j];
      line[2 * j + 1] = imag?.[i * cols + j] ?? 0;
    }
    writeAll(file, line);
  }
}

export function endPart(file: number): void {
  writeAll(file, Float64Array.of(END, 0, 0, 0));
  closeSync(file);
}

/** Gives `take` each row of each block. The row's array lasts until the next call. */
export function readPart(
  path: string,
  complex: boolean,
  take: (region: Region, line: Float64Array) => void,
): void {
  const file = openSync(path, 'r');
  function fill(numbers: Float64Array): Float64Array {
    for (let done = 0; done < numbers.byteLength;) {
      const got = readSync(file, numbers, done, numbers.byteLength - done, null);
      if (got === 0) throw new Error(`${path} is cut short: its writer has not closed it.`);
      done += got;
    }
    return numbers;
  }
  try {
    for (;;) {
      const [row, col, rows, cols] = fill(new Float64Array(4));
      if (row === END) return;
      const line = new Float64Array(complex ? 2 * cols : cols);
      for (let i = 0; i < rows; i++) take({ row: row + i, col, rows: 1, cols }, fill(line));
    }
  } finally {
    closeSync(file);
  }
}
