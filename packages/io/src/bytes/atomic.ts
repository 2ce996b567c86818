import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Chunks } from './gzip.js';

const unfinished = new Set<string>();

/** `process.exit` runs no `finally` block. */
function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
}

/** Lends `use` a new file in the folder of `path`. Unless `use` renames it, it is gone afterwards. */
export async function withTemporary(
  path: string,
  use: (handle: FileHandle, temporary: string) => Promise<void>,
): Promise<void> {
  const temporary = join(dirname(path), `.tilewise-${randomBytes(8).toString('hex')}.tmp`);
  if (unfinished.size === 0) process.on('exit', removeUnfinished);
  unfinished.add(temporary);
  try {
    const handle = await open(temporary, 'wx');
    try {
      await use(handle, temporary);
    } finally {
      await handle.close().finally(() => rm(temporary, { force: true }));
    }
  } finally {
    unfinished.delete(temporary);
    if (unfinished.size === 0) process.off('exit', removeUnfinished);
  }
}

/** Replaces the regular file at `path` whole or not at all. `mode` holds the permissions to keep. */
export function replaceFile(
  path: string,
  chunks: Chunks,
  mode?: number,
  signal?: AbortSignal,
): Promise<void> {
  return withTemporary(path, async (handle, temporary) => {
    if (mode !== undefined) await handle.chmod(mode).catch(ignoreUnsupported);
    for await (const chunk of chunks) {
      signal?.throwIfAborted();
      await handle.appendFile(chunk);
    }
    // Otherwise a power cut could keep the rename and lose the data.
    await handle.datasync().catch(ignoreUnsupported);
    await handle.close();
    signal?.throwIfAborted();
    await rename(temporary, path);
  });
}

/** FAT and some network file systems have no permissions, or cannot flush. */
function ignoreUnsupported(error: NodeJS.ErrnoException): void {
  if (!['ENOTSUP', 'ENOSYS', 'EINVAL', 'EPERM'].includes(error.code ?? '')) throw error;
}
