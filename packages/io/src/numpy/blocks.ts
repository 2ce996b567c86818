// Reading and writing an `.npy` file a block at a time, so that several processes can share one.
import {
  closeSync,
  constants,
  fchmodSync,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { allocate, TilewiseError, type DenseMatrix } from '@tilewise/tiles';
import type { ByteSource } from '../bytes/source.js';
import { formatError } from '../faults.js';
import { elementType, NATIVE_ORDER } from './element.js';
import { encodeHeader, isNpy, readHeader } from './header.js';

interface Region {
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

export interface BlockWriter {
  open(shape: { rows: number; cols: number; complex: boolean }): void;
  /** Takes a row-major block. What nobody writes is zero. */
  write(region: Region, block: DenseMatrix): void;
  /** Every process closes; after that, the leader commits. Until then `path` is untouched. */
  close(): void;
  commit(): void;
}

/** A region past the end of a line would run on into the next. */
function checkRegion({ row, col, rows, cols }: Region, height: number, width: number): void {
  const whole = [row, col, rows, cols].every((count) => Number.isInteger(count) && count >= 0);
  if (whole && row + rows <= height && col + cols <= width) return;
  const message = `A block of ${rows} x ${cols} at (${row}, ${col}) is not within ${height} x ${width}.`;
  throw new TilewiseError('SHAPE', message);
}

const isPlainFile = (path: string): boolean | undefined =>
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

function writeAll(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(file, bytes, done, bytes.length - done, position + done);
}

/**
 * A writer for each process that shares `path`. They agree on `token`, and one is the leader. Gives nothing
 * unless `path` can be a plain `.npy` file: `writeMatrix` takes the rest.
 */
export function createBlocks(
  path: string,
  { token, leader }: { token: number; leader: boolean },
): BlockWriter | undefined {
  const exists = isPlainFile(path);
  if (!/\.npy$/i.test(path) || exists === false) return undefined;
  const target = exists ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.tilewise-${token.toString(16)}.tmp`);
  const remove = (): void => rmSync(temporary, { force: true });
  let [file, start, height, width, size] = [-1, 0, 0, 0, 8];
  const guarded =
    <A extends unknown[]>(action: (...args: A) => void) =>
    (...args: A): void => {
      try {
        action(...args);
      } catch (cause) {
        if (cause instanceof TilewiseError) throw cause;
        throw new TilewiseError('OPTION', `${path}: cannot write: ${(cause as Error).message}`, { cause });
      }
    };
  return {
    open: guarded(({ rows, cols, complex }) => {
      const header = encodeHeader({
        descr: NATIVE_ORDER + (complex ? 'c16' : 'f8'),
        fortranOrder: false,
        shape: [rows, cols],
      });
      [start, height, width, size] = [header.length, rows, cols, complex ? 16 : 8];
      process.once('exit', remove);
      file = openSync(temporary, constants.O_WRONLY | constants.O_CREAT);
      if (!leader) return;
      writeAll(file, header, 0);
      ftruncateSync(file, start + rows * cols * size);
    }),
    write: guarded(({ row, col, rows, cols }, { data, imag }) => {
      checkRegion({ row, col, rows, cols }, height, width);
      const pairs = new Float64Array(imag ? 2 * cols : 0);
      for (let i = 0; i < rows; i++) {
        for (let j = 0; imag && j < cols; j++)
          [pairs[2 * j], pairs[2 * j + 1]] = [data[i * cols + j], imag[i * cols + j]];
        const line = imag ? pairs : data.subarray(i * cols, (i + 1) * cols);
        writeAll(
          file,
          new Uint8Array(line.buffer, line.byteOffset, line.byteLength),
          start + ((row + i) * width + col) * size,
        );
      }
    }),
    close: guarded(() => {
      if (leader && exists) fchmodSync(file, statSync(target).mode);
      fdatasyncSync(file);
      closeSync(file);
    }),
    commit: guarded(() => leader && renameSync(temporary, target)),
  };
}
