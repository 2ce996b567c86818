import { scanNumber } from '../text/number.js';
import { type Notation, readNotation } from './notation.js';

export type Decimal = '.' | ',';
/** `grouped` is a number with thousands separators. */
export type CellKind = 'real' | 'grouped' | 'complex' | 'missing' | 'text' | Notation;

/** Spreadsheets' #N/A, in the languages of Europe. */
const NOT_AVAILABLE = '#(?:n/[abd]|nv|n/disp|н/д|i/t|yok|saknas!?|puuttuu!|hiányzik|není_k_dispozici)';
const MISSING = new RegExp(`^(?:|n/a|na|<na>|null|none|missing|[?.\\-–—]|${NOT_AVAILABLE})$`, 'i');
/** Such as #DIV/0!, #¡VALOR! or #ИМЯ?. */
const ERROR = '#[¡¿]?[\\p{Lu}/0_.]+[!?]';
const STARTS_WITH_ERROR = new RegExp(`^${ERROR}`, 'u');
const STARTS_NOT_AVAILABLE = new RegExp(`^${NOT_AVAILABLE}(?=[\\t,;|]| +[-+.\\d#]| *$)`, 'i');
const SPOILT = new RegExp(`^[-+−(<>~\\p{Sc} ]*[.,]?\\d|^(?:${ERROR}|Err:\\d{3})$`, 'u');
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([,'’ \u00a0\u202f])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([.'’ \u00a0\u202f])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};
const SPARE = new Float64Array(2);

/** Reads a trimmed cell, and leaves the real and imaginary parts of a number in `out`. */
export function parseCell(cell: string, decimal: Decimal, out: Float64Array = SPARE): CellKind {
  if (MISSING.test(cell)) return 'missing';
  const notated = readNotation(cell);
  if (!notated) return parseDigits(cell, '', decimal, out);
  return parseDigits(notated.digits, notated.exponent ?? '', decimal, out) === 'text'
    ? 'text'
    : notated.notation;
}

function parseDigits(cell: string, exponent: string, decimal: Decimal, out: Float64Array): CellKind {
  if (!/^[-+−(.,\d]|^(?:inf|nan)/i.test(cell)) return 'text';
  let text = cell.replaceAll('−', '-');
  const separator = GROUPED[decimal].exec(text)?.[1];
  if (separator) text = text.replaceAll(separator, '');
  const imaginary = /[ij]\)?$/i.test(text);
  if (imaginary) {
    // Old versions of NumPy write 1+-2j, and MATLAB puts blanks around the sign.
    text = text.replace(/^\((.*)\)$/, '$1');
    text = text.replace(/ ?([+-]) ?/g, '$1').replace('+-', '-');
  }
  const bytes = Buffer.from(`${text}${exponent}\n`);
  const [point, last] = [decimal.charCodeAt(0), bytes.length - 1];
  const end = scanNumber(bytes, 0, out, 0, point);
  out[1] = 0;
  if (!imaginary) return end !== last ? 'text' : separator ? 'grouped' : 'real';
  if (!/[ij]$/i.test(text)) return 'text';
  if (end === last - 1) {
    out.set([0, out[0]]);
    return 'complex';
  }
  const signed = end > 0 && (text[end] === '+' || text[end] === '-');
  return signed && scanNumber(bytes, end, out, 1, point) === last - 1 ? 'complex' : 'text';
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** Whether the cell is a number with this decimal mark, or with either if none is given. */
export function isNumber(cell: string, decimal?: Decimal): boolean {
  if (!decimal) return isNumber(cell, '.') || (/[,.]/.test(cell) && isNumber(cell, ','));
  const kind = parseCell(cell, decimal);
  return kind !== 'text' && kind !== 'missing';
}

export function isText(cell: string): boolean {
  return !isMissing(cell) && !isNumber(cell);
}

/** Text such as `1.5abc`, `<3` or `#DIV/0!`, which is likelier a spoilt number than a name. */
export function resemblesNumber(cell: string): boolean {
  return SPOILT.test(cell);
}

/** Whether a line starts with a spreadsheet's error cell, whose # opens no comment. */
export function startsWithError(text: string): boolean {
  return text.startsWith('#N/A') || STARTS_WITH_ERROR.test(text) || STARTS_NOT_AVAILABLE.test(text);
}

/**
 * The two readings of a cell such as `1,234`, which is one number with a decimal point and another with a decimal
 * comma. Undefined for any other cell.
 */
export function twoReadings(cell: string): { whole: string; fraction: string } | undefined {
  const { digits = cell, currency = '', notation } = readNotation(cell) ?? {};
  if (notation === 'exponent' || !/^[-+−]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) return undefined;
  // These currencies are written with commas between thousands.
  if (/^[$£¥]$/.test(currency) && digits.includes(',')) return undefined;
  return { whole: digits.replace(/[.,]/, ''), fraction: digits.replace(',', '.') };
}

/** The decimal mark that makes the cell a number, if it needs one. A point is tried first. */
export function markOf(cell: string): Decimal | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  if (isNumber(cell, '.')) return '.';
  return cell.includes(',') && isNumber(cell, ',') ? ',' : undefined;
}
