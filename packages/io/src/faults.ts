import { getSystemErrorMap } from 'node:util';
import { TilewiseError } from '@tilewise/tiles';

/** The content of the file `name` is broken, or is not a matrix. */
export function formatError(name: string, reason: string, cause?: unknown): TilewiseError {
  return new TilewiseError('FORMAT', `${name}: ${reason}`, { cause });
}

/** Puts a refusal by the operating system into plain words. Any other error comes back as it is. */
export function pathError(name: string, verb: 'read' | 'write', cause: unknown): unknown {
  const { syscall, errno, code } = (cause ?? {}) as NodeJS.ErrnoException;
  if (syscall === undefined || errno === undefined) return cause;
  let reason = getSystemErrorMap().get(errno)?.[1] ?? code;
  if (code === 'EISDIR') reason = 'it is a folder';
  if (code === 'ENOENT') reason = verb === 'read' ? 'there is no such file' : 'its folder does not exist';
  return new TilewiseError('OPTION', `${name}: cannot ${verb}: ${reason}.`, { cause });
}

export function checkPath(path: string): void {
  if (typeof path !== 'string' || path === '' || path.includes('\0')) {
    const given = typeof path === 'string' ? quote(path) : typeof path;
    throw new TilewiseError('OPTION', `The path must be a file name or "-", and is ${given}.`);
  }
}

/** Text from a file, made short and safe to print on a terminal. */
export function quote(text: string): string {
  const short = text.length > 40 ? `${text.slice(0, 40)}...` : text;
  return `"${short.replace(/[^\S ]|\p{C}/gu, (c) => `\\u{${c.codePointAt(0)?.toString(16)}}`)}"`;
}

const NAMES_SHOWN = 20;

/** The file `name` holds several `things`, and `member` does not pick one of their `names`. */
export function memberError(name: string, names: string[], things: string, member?: string): TilewiseError {
  const list =
    names.slice(0, NAMES_SHOWN).map(quote).join(', ') + (names.length > NAMES_SHOWN ? ', ...' : '');
  const reason =
    member === undefined ? `it holds ${names.length} ${things}` : `it has no member ${quote(String(member))}`;
  return new TilewiseError('OPTION', `${name}: ${reason}. Name the member to read: ${list}.`);
}
