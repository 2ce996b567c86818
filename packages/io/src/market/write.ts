import type { FileMatrix } from '../matrix.js';
import { formatNumber } from '../text/number.js';

const CHUNK_CHARACTERS = 2 ** 17;

/** Matrix Market's `array general` form: every entry, column by column. */
export function* encodeMarket({ rows, cols, data, imag, order }: FileMatrix): Generator<Uint8Array> {
  const [down, across] = order === 'column' ? [1, rows] : [cols, 1];
  let text = `%%MatrixMarket matrix array ${imag ? 'complex' : 'real'} general\n${rows} ${cols}\n`;
  for (let j = 0; j < cols && rows > 0; j++) {
    for (let i = 0; i < rows; i++) {
      const k = i * down + j * across;
      text += imag ? `${formatNumber(data[k])} ${formatNumber(imag[k])}\n` : `${formatNumber(data[k])}\n`;
      if (text.length >= CHUNK_CHARACTERS) {
        yield Buffer.from(text, 'latin1');
        text = '';
      }
    }
  }
  yield Buffer.from(text, 'latin1');
}
