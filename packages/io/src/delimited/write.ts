import { TilewiseError } from '@tilewise/tiles';
import type { FileMatrix } from '../matrix.js';
import { formatNumber } from '../text/number.js';

const CHUNK_CHARACTERS = 2 ** 17;

/** Always in quotes, which mark even `2020` as a name. An apostrophe stops a spreadsheet from running a formula. */
function formatName(name: string): string {
  // A spreadsheet that expects another delimiter starts a cell after that one, quotes or not.
  const safe = name.replace(/[\t\r\n]/g, ' ').replace(/(^|[,;])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${safe.replaceAll('"', '""')}"`;
}

/** As `numpy.savetxt` writes it, and `numpy.loadtxt` reads it. */
function formatComplex(real: number, imag: number): string {
  const second = formatNumber(imag);
  return `(${formatNumber(real)}${second[0] === '-' ? '' : '+'}${second}j)`;
}

function* encodeRows(matrix: FileMatrix, delimiter: string, text: string): Generator<Uint8Array> {
  const { rows, cols, data, imag, order } = matrix;
  const [down, across] = order === 'column' ? [1, rows] : [cols, 1];
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      const k = i * down + j * across;
      const cell = imag ? formatComplex(data[k], imag[k]) : formatNumber(data[k]);
      // A first row of 0,1,2 could be the names that pandas gives, and 1,5 could be one number.
      const doubtful = k === 0 && /^-?\d+$/.test(cell) && (cell === '0' || (cols === 2 && delimiter === ','));
      text += `${cell}${doubtful ? '.0' : ''}${j < cols - 1 ? delimiter : '\n'}`;
      if (text.length >= CHUNK_CHARACTERS) {
        yield Buffer.from(text);
        text = '';
      }
    }
  }
  yield Buffer.from(text);
}

export function encodeDelimited(
  matrix: FileMatrix,
  delimiter: string,
  names?: readonly string[],
): Iterable<Uint8Array> {
  const { rows, cols } = matrix;
  if (rows === 0 || cols === 0) {
    throw new TilewiseError(
      'SHAPE',
      `Delimited text cannot hold a ${rows} x ${cols} matrix. Write .npy or .mtx.`,
    );
  }
  if (names === undefined) return encodeRows(matrix, delimiter, '');
  const isName = (name: unknown): boolean => typeof name === 'string' && name.trim() !== '';
  if (!Array.isArray(names) || names.length !== cols || ![...names].every(isName)) {
    throw new TilewiseError(
      'OPTION',
      `The names must be ${cols} strings that are not blank, one for each column.`,
    );
  }
  return encodeRows(matrix, delimiter, `${names.map(formatName).join(delimiter)}\n`);
}
