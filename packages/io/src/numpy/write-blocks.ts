// Writing one `.npy` file from several processes. NFS promises only that a file which one machine has closed is whole
// for a machine that opens it afterwards ("close-to-open cache consistency" in nfs(5)). So no file here has two
// writers: each process writes a part of its own, and the leader joins the parts once all are closed.
import {
  closeSync,
  existsSync,
  fchmodSync,
  fdatasyncSync,
  ftruncateSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { TilewiseError, type DenseMatrix } from '@tilewise/tiles';
import { checkRegion, isPlainFile, type Region } from './blocks.js';
import { NATIVE_ORDER } from './element.js';
import { encodeHeader } from './header.js';
import { appendBlock, endPart, readPart, writeAll } from './parts.js';

export interface BlockWriter {
  open(shape: { rows: number; cols: number; complex: boolean }): void;
  /** Takes a row-major block. What nobody writes is zero. */
  write(region: Region, block: DenseMatrix): void;
  /** Every process closes; after that, the leader commits. Until then `path` is untouched. */
  close(): void;
  commit(): void;
}

type Shape = Parameters<BlockWriter['open']>[0];

const UNSHARED = 'Its folder must be one that all the processes share.';

const partName = (stem: string, number: number): string => `${stem}-${number}.tmp`;

/** Parts are numbered without gaps, so the leader needs no listing of the folder, which NFS may have cached. */
function claimPart(stem: string): { name: string; file: number } {
  for (let number = 0; ; number++) {
    const name = partName(stem, number);
    try {
      return { name, file: openSync(name, 'wx') };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}

/** On NFS, opening a file asks the server, while `stat` may answer from the cache. */
function opens(path: string): boolean {
  try {
    closeSync(openSync(path, 'r'));
    return true;
  } catch {
    return false;
  }
}

function findParts(stem: string): string[] {
  const parts: string[] = [];
  while (opens(partName(stem, parts.length))) parts.push(partName(stem, parts.length));
  return parts;
}

/** Writes the `.npy` file, and removes the parts. */
function joinParts(path: string, { rows, cols, complex }: Shape, parts: string[], mode?: number): void {
  const descr = NATIVE_ORDER + (complex ? 'c16' : 'f8');
  const header = encodeHeader({ descr, fortranOrder: false, shape: [rows, cols] });
  const offset = (row: number, col: number): number =>
    header.length + (row * cols + col) * (complex ? 16 : 8);
  const file = openSync(path, 'w');
  try {
    writeAll(file, header);
    ftruncateSync(file, offset(rows, 0));
    for (const part of parts) {
      readPart(part, complex, (region, line) => {
        checkRegion(region, rows, cols);
        writeAll(file, line, offset(region.row, region.col));
      });
    }
    if (mode !== undefined) fchmodSync(file, mode);
    fdatasyncSync(file);
  } finally {
    closeSync(file);
  }
  for (const part of parts) rmSync(part);
}

/**
 * A writer for each process that shares `path`. They agree on a new random `token`, and one is the leader. Told how
 * many `writers` there are, it commits only if it finds the blocks of all. Gives nothing unless `path` can be a plain
 * `.npy` file: `writeMatrix` takes the rest.
 */
export function createBlocks(
  path: string,
  { token, leader, writers }: { token: number; leader: boolean; writers?: number },
): BlockWriter | undefined {
  const exists = isPlainFile(path);
  if (!/\.npy$/i.test(path) || exists === false) return undefined;
  const target = exists ? realpathSync(path) : path;
  const stem = join(dirname(target), `.tilewise-${token.toString(16)}`);
  /** It is there from the leader's `open` until all parts are joined, which shows the others that the folder is shared. */
  const temporary = `${stem}.tmp`;
  let part: { name: string; file: number; shape: Shape } | undefined;
  let closed = false;

  function opened(): NonNullable<typeof part> {
    if (!part) throw new Error('the writer has not been opened.');
    return part;
  }

  function writable(): NonNullable<typeof part> {
    if (closed) throw new Error('the writer is closed.');
    return opened();
  }

  /** A closed part is the leader's to remove, if the leader can see it. */
  function cleanUp(): void {
    const { name } = opened();
    if (!leader && closed && existsSync(temporary)) return;
    for (const each of leader ? [temporary, name, ...findParts(stem)] : [name]) rmSync(each, { force: true });
  }

  function commit(): void {
    const { name, shape } = opened();
    if (!leader) {
      // In this order, since the leader removes the parts before it renames.
      if (!opens(temporary) && opens(name))
        throw new Error(`the leader cannot see this process's blocks. ${UNSHARED}`);
      return;
    }
    const parts = findParts(stem);
    if (writers !== undefined && parts.length !== writers)
      throw new Error(`found the blocks of ${parts.length} of ${writers} processes. ${UNSHARED}`);
    joinParts(temporary, shape, parts, exists ? statSync(target).mode : undefined);
    renameSync(temporary, target);
  }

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
    open: guarded((shape) => {
      part = { ...claimPart(stem), shape };
      closed = false;
      process.once('exit', cleanUp);
      if (leader) closeSync(openSync(temporary, 'w'));
    }),
    write: guarded((region, block) => {
      const { file, shape } = writable();
      checkRegion(region, shape.rows, shape.cols);
      appendBlock(file, region, block, shape.complex);
    }),
    close: guarded(() => {
      endPart(writable().file);
      closed = true;
    }),
    commit: guarded(() => {
      commit();
      if (leader) process.off('exit', cleanUp);
    }),
  };
}
