import { ByteSource } from '../bytes/source.js';

/** The encoding that a byte-order mark announces, or the zero bytes beside the first ASCII letter in UTF-16. */
function encodingOf([a, b, c]: Buffer): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return 'utf-16be';
  return undefined;
}

/** The start of a file as text, to recognise its format by. */
export function headText(head: Buffer): string {
  return new TextDecoder(encodingOf(head)).decode(head);
}

/** `source` without a byte-order mark, and in an encoding that has ASCII as single bytes. A mark outranks `named`. */
export async function asciiCompatible(source: ByteSource, named?: string): Promise<ByteSource> {
  const marked = encodingOf(await source.peek(3));
  const encoding = marked ?? named;
  if (marked === 'utf-8') await source.take(3);
  if (marked === 'utf-8' || encoding === undefined) return source;
  async function* transcode(): AsyncGenerator<Buffer> {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of source) yield Buffer.from(decoder.decode(chunk, { stream: true }));
    yield Buffer.from(decoder.decode());
  }
  return new ByteSource(source.name, transcode());
}
