/** What Octave's `save` writes by default: variables, each a `# name:` line, more keywords, and numbers. */
import { ByteSource } from '../bytes/source.js';
import { formatError, memberError, quote } from '../faults.js';
import type { FileMatrix } from '../matrix.js';
import { asciiCompatible, headText } from '../text/encoding.js';
import { OctaveText } from './text.js';
import { NUMERIC_TYPE, Variable } from './variable.js';

const FIRST_TYPE =
  /^(?:[ \t]*(?:[#%][^\r\n]*)?[\r\n])*?[#%] ?name: [^\r\n]+[\r\n]+[#%] ?type: (?:global )?([^\r\n]+)/;
const OTHER_TYPE = /^(?:(?:sq_|null_|null_sq_)?string|cell|(?:scalar )?struct|class|function handle)$/;
const MAX_VARIABLES = 2 ** 16;
const HEAD_BYTES = 1024;

function firstType(head: Buffer): string | undefined {
  return FIRST_TYPE.exec(headText(head))?.[1].trim();
}

/** Delimited text may have comments such as `# name:` too, so the type must be one of Octave's. */
export function isOctave(head: Buffer): boolean {
  const type = firstType(head);
  if (type === undefined) return false;
  return NUMERIC_TYPE.test(type) || OTHER_TYPE.test(type) || headText(head).startsWith('# Created by Octave');
}

/** Reads the variable `member`, or the only one. */
export async function readOctave(source: ByteSource, { member }: { member?: string }): Promise<FileMatrix> {
  const text = new OctaveText(await asciiCompatible(source));
  const names = new Set<string>();
  let found: FileMatrix | string | undefined;
  /** How many of the coming variables are the cells or fields of an earlier one. */
  let parts = 0;
  for (let line = await text.peek(); line; line = await text.peek()) {
    if (line === 'data') throw text.error('there are more numbers than the header above promises.');
    text.skip();
    if (line.key !== 'name') continue;
    const variable = new Variable(text, line.value);
    await variable.readHeader();
    if (parts > 0) {
      parts += (await variable.skip()) - 1;
      continue;
    }
    if (names.add(variable.name).size > MAX_VARIABLES) {
      throw text.lines.error(`only ${MAX_VARIABLES} variables are allowed.`, undefined, 'TOO_LARGE');
    }
    // After `save -append` a name may come twice, and Octave loads the later.
    const wanted = member === undefined ? names.size === 1 : variable.name === member;
    if (wanted && !variable.obstacle) found = await variable.read();
    else {
      if (wanted) found = `the variable ${quote(variable.name)} ${variable.obstacle}`;
      parts = await variable.skip();
    }
  }
  if (found === undefined || (member === undefined && names.size > 1)) {
    throw memberError(source.name, [...names], 'variables', member);
  }
  if (typeof found !== 'string') return found;
  throw formatError(source.name, `${found}. Only a numeric or logical matrix can be read.`);
}

/** One full real matrix is delimited text below comments, so it can be a table. Other saves are refused. */
export async function octaveAsDelimited(raw: ByteSource): Promise<ByteSource> {
  const refuse = (what: string): Error =>
    formatError(
      raw.name,
      `a table must be delimited text, and this is an Octave file ${what}. Save it with csvwrite.`,
    );
  const head = await raw.peek(HEAD_BYTES);
  const type = firstType(head) ?? '';
  if (!/^(?:float )?matrix$/.test(type)) throw refuse(`with a variable of type ${quote(type)}`);
  if (headText(head).includes('# ndims:')) throw refuse('with an array that is not saved by rows');
  const source = await asciiCompatible(raw);
  async function* oneVariable(): AsyncGenerator<Buffer> {
    const mark = '# name: ';
    let [count, tail] = [0, ''];
    for await (const chunk of source) {
      const text = tail + chunk.toString('latin1');
      count += text.split(mark).length - 1;
      if (count > 1) throw refuse('of several variables');
      tail = text.slice(1 - mark.length);
      yield chunk;
    }
  }
  return new ByteSource(raw.name, oneVariable());
}
