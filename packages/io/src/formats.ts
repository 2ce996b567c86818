import { TilewiseError } from '@tilewise/tiles';
import type { ByteSource } from './bytes/source.js';
import { readDelimitedMatrix } from './delimited/matrix.js';
import type { TextOptions } from './delimited/options.js';
import { isDelimited } from './delimited/text-file.js';
import type { Triangle } from './delimited/triangle.js';
import { encodeDelimited } from './delimited/write.js';
import { formatError, quote } from './faults.js';
import { isJson, readJson } from './json/read.js';
import { isMarket } from './market/header.js';
import { readMarket } from './market/read.js';
import { encodeMarket } from './market/write.js';
import type { FileMatrix } from './matrix.js';
import { isNpy } from './numpy/header.js';
import { isNpz, readNpz } from './numpy/npz.js';
import { readNpy } from './numpy/read.js';
import { encodeNpy } from './numpy/write.js';
import { isOctave, octaveAsDelimited, readOctave } from './octave/read.js';

export type OutputFormat = 'mtx' | 'npy' | 'csv' | 'tsv' | 'txt';

export interface Format {
  readonly name: OutputFormat | 'npz' | 'octave' | 'json';
  readonly extensions: readonly string[];
  /** Whether it holds named arrays, so that `member` means something. */
  readonly archive?: boolean;
  recognises(head: Buffer): boolean;
  read(
    source: ByteSource,
    options: TextOptions & { member?: string; triangle?: Triangle },
  ): Promise<FileMatrix>;
  encode?(matrix: FileMatrix, names?: readonly string[]): Iterable<Uint8Array>;
}

function delimited(name: OutputFormat, delimiter: string): Format {
  return {
    name,
    extensions: [`.${name}`],
    recognises: isDelimited,
    read: readDelimitedMatrix,
    encode: (matrix, names) => encodeDelimited(matrix, delimiter, names),
  };
}

/** Tried in order, so a format with no signature of its own belongs last. */
const FORMATS: readonly Format[] = [
  { name: 'npy', extensions: ['.npy'], recognises: isNpy, read: readNpy, encode: encodeNpy },
  { name: 'npz', extensions: ['.npz'], recognises: isNpz, read: readNpz, archive: true },
  { name: 'mtx', extensions: ['.mtx', '.mm'], recognises: isMarket, read: readMarket, encode: encodeMarket },
  { name: 'octave', extensions: [], recognises: isOctave, read: readOctave, archive: true },
  { name: 'json', extensions: [], recognises: isJson, read: readJson, archive: true },
  delimited('csv', ','),
  delimited('tsv', '\t'),
  delimited('txt', ' '),
];

const HEAD_BYTES = 1024;

/** The first entries of a zipped workbook, as Excel, LibreOffice and the libraries that write one name them. */
const WORKBOOK_PART = /^PK[^]{28}(?:\[Content_Types\]\.xml|_rels\/|docProps\/|xl\/|mimetype[^]*spreadsheet)/;
/** How the container of an .xls file starts. */
const COMPOUND_FILE = '\xd0\xcf\x11\xe0';

/** What to do with a file of a kind that people often have, and that is not read. */
function adviceOnForeign(name: string, head: Buffer): string | undefined {
  const text = head.toString('latin1');
  // Web sites export HTML, XML and plain delimited text under these names. The last can be read.
  const named =
    /\.(?:xls[xmb]?|f?ods|numbers)$/i.test(name) && /^(?:PK\p{Cc}|(?:\xef\xbb\xbf)?\s*<[?!a-z])/iu.test(text);
  if (named || WORKBOOK_PART.test(text) || text.startsWith(COMPOUND_FILE)) {
    return 'this is a workbook or another office document. Open it and save it as CSV.';
  }
  if (/^(?:MATLAB \d\.\d MAT-file|Octave-1-[LB])/.test(text)) {
    return 'this is a binary file of MATLAB or Octave. Save the matrix with writematrix, or in Octave with save -text.';
  }
  return undefined;
}

/** The format of `source`, by content: names are often wrong, and pipes have none. */
export async function recognise(source: ByteSource): Promise<Format> {
  const head = await source.peek(HEAD_BYTES);
  if (head.length === 0) throw formatError(source.name, 'it is empty.');
  const advice = adviceOnForeign(source.name, head);
  if (advice) throw formatError(source.name, advice);
  const format = FORMATS.find(({ recognises }) => recognises(head));
  // Without its banner, a Matrix Market file would pass for three columns of text.
  const bannerless = format?.name === 'csv' && /\.(?:mtx|mm)(?:\.gz)?$/i.test(source.name);
  if (format && !bannerless) return format;
  throw formatError(
    source.name,
    `not a matrix in a known format: it starts with ${quote(head.toString().split(/[\r\n]/)[0])}. ` +
      (bannerless
        ? 'If it is delimited text, rename it. Expected '
        : 'Expected delimited text without control characters, ') +
      'Matrix Market (a first line that starts with %%MatrixMarket), NumPy .npy or .npz, Octave text or JSON.',
  );
}

/** `source` as the delimited text that a table is read from, or an error that says what it is instead. */
export async function tableText(source: ByteSource, { name }: Format): Promise<ByteSource> {
  if (name === 'csv') return source;
  if (name === 'octave') return octaveAsDelimited(source);
  let found = `a matrix in the .${name} format`;
  if (name === 'npz') found = 'a zip archive. Save a workbook as CSV first';
  if (name === 'json') found = 'JSON. Save it as CSV first';
  throw formatError(source.name, `a table must be delimited text, and this is ${found}.`);
}

/** The encoder that is `named`, or else the one for the extension of `path`, or else `fallback`. */
export function encoderFor(
  path: string,
  named?: string,
  fallback?: OutputFormat,
): NonNullable<Format['encode']> {
  const bare = path.toLowerCase().replace(/\.gz$/, '');
  const wanted =
    named ?? FORMATS.find((f) => f.extensions.some((end) => bare.endsWith(end)))?.name ?? fallback;
  const encode = FORMATS.find(({ name }) => name === wanted)?.encode;
  if (encode) return encode;
  const names = FORMATS.filter((format) => format.encode).map(({ name }) => name);
  const reason =
    wanted === undefined ? 'the name does not say which format' : `cannot write the format "${wanted}"`;
  const advice =
    named === undefined
      ? `End the name in .${names.join(', .')}, with or without .gz.`
      : `Choose one of ${names.join(', ')}.`;
  throw new TilewiseError('OPTION', `${path}: ${reason}. ${advice}`);
}
