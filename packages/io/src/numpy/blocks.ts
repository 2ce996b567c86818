// Reading an `.npy` file a block at a time, so that each process takes only its share.
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { allocate, TilewiseError, type DenseMatrix } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';
import { formatError } from '../faults.js';
import { elementType, NATIVE_ORDER } from './element.js';
import { isNpy, readHeader } from './header.js';

export interface Region {
  row: number;
  col: number;
  rows: number;
  cols: number;
}

export interface BlockReader {
  rows: number;
  cols: number;
  complex: boolean;
  vector: boolean;
  /** The block's arrays last until the next call. */
  read(region: Region): DenseMatrix;
  close(): void;
}

/** A region past the end of a line would run on into the next. */
export function checkRegion({ row, col, rows, cols }: Region, height: number, width: number): void {
  const whole = [row, col, rows, cols].every((count) => Number.isInteger(count) && count >= 0);
  if (whole && row + rows <= height && col + cols <= width) return;
  const message = `A block of ${rows} x ${cols} at (${row}, ${col}) is not within ${height} x ${width}.`;
  throw new TilewiseError('SHAPE', message);
}

export const isPlainFile = (path: string): boolean | undefined =>
  statSync(path, { throwIfNoEntry: false })?.isFile();

/** Gives nothing unless `path` is a plain `.npy` file of a matrix or vector: `readMatrix` takes the rest. */
export async function openBlocks(path: string): Promise<BlockReader | undefined> {
  if (!/\.npy$/i.test(path) || !isPlainFile(path)) return undefined;
  const file = openSync(path, 'r');
  let start = 0;
  const take = (count: number): Buffer => {
    const bytes = Buffer.alloc(count);
    const got = readSync(file, bytes, 0, count, start);
    start += got;
    return bytes.subarray(0, got);
  };
  let reader: BlockReader | undefined;
  try {
    if (!isNpy(take(8))) return undefined;
    start = 0;
    const { descr, fortranOrder, shape } = await readHeader({ name: path, take } as unknown as ByteSource);
    const type = elementType(path, descr);
    const [rows, cols = 1] = shape;
    if (shape.length < 1 || shape.length > 2 || type.finish) return undefined;
    const [promised, held] = [rows * cols * type.size, fstatSync(file).size - start];
    if (promised !== held)
      throw formatError(path, `the header promises ${promised} bytes of data, and the file holds ${held}.`);

    const direct = descr === `${NATIVE_ORDER}f8`;
    let numbers: Float64Array = new Float64Array(0);
    const read = (region: Region): DenseMatrix => {
      checkRegion(region, rows, cols);
      const [line, lines, from, length] = fortranOrder
        ? [region.col, region.cols, region.row, region.rows]
        : [region.row, region.rows, region.col, region.cols];
      const size = lines * length;
      if (numbers.length < 2 * size) numbers = allocate(2 * size, `A block of ${path}`);
      const raw = new DataView(new ArrayBuffer(direct ? 0 : length * type.size));
      for (let k = 0; k < lines; k++) {
        const target = direct ? numbers.subarray(k * length, (k + 1) * length) : raw;
        const position = start + ((line + k) * (fortranOrder ? rows : cols) + from) * type.size;
        if (readSync(file, target, 0, length * type.size, position) < length * type.size)
          throw formatError(path, 'the file shrank while it was read.');
        for (let i = 0; !direct && i < length; i++) {
          numbers[k * length + i] = type.get(raw, i * type.size, type.little);
          if (type.complex)
            numbers[size + k * length + i] = type.get(raw, (i + 0.5) * type.size, type.little);
        }
      }
      const imag = type.complex ? numbers.subarray(size, 2 * size) : undefined;
      return {
        rows: region.rows,
        cols: region.cols,
        data: numbers.subarray(0, size),
        imag,
        order: fortranOrder ? 'column' : 'row',
      };
    };
    return (reader = {
      rows,
      cols,
      complex: type.complex,
      vector: shape.length === 1,
      read,
      close: () => closeSync(file),
    });
  } finally {
    if (!reader) closeSync(file);
  }
}
