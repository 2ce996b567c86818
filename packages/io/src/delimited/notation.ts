/* Numbers as spreadsheets and Fortran display them, brought back to plain digits. */

export type Notation = 'price' | 'percentage' | 'accounting' | 'truth' | 'exponent';

/** What a notice says of each. */
export const NOTATIONS: Record<Notation, string> = {
  price: 'Prices are read without their currency',
  percentage: 'Percentages are read as fractions',
  accounting: 'Numbers in brackets, or with a minus after them, are read as negative',
  truth: 'True is read as 1, and false as 0',
  exponent: 'Exponents without a letter are read as Fortran writes them',
};

export interface Notated {
  notation: Notation;
  /** The sign and digits, with their marks as written. */
  digits: string;
  /** Such as `e-2`, to go after the digits, so that the value is rounded only once. */
  exponent?: string;
  currency?: string;
}

// In other languages only the spreadsheet's capitals count, since "Vero" may be a name. See also `RESERVED`.
const TRUE = /^(?:true|True|TRUE|WAHR|VRAI|VERDADERO|VERDADEIRO|VERO)$/;
const FALSE = /^(?:false|False|FALSE|FALSCH|FAUX|FALSO)$/;
const DIGITS = /^[-+]?[.,]?\d(?:[\d.,'’\s]*\d)?$/;
const CURRENCY = /^([-+(]?)\s?((?:[A-Z]{1,2}(?=\$))?\p{Sc})\s*|(?<=[\d)-])\s{0,4}(\p{Sc})(?=\)?$)/u;
/** Fortran drops the E to make room for a third digit. */
const BARE_EXPONENT = /^([-+]?\d?\.\d{3,})([-+][1-3]\d\d)$/;
/** Room for any amount. It keeps long text away from the patterns. */
const LONGEST = 64;

export function readNotation(cell: string): Notated | undefined {
  if (TRUE.test(cell)) return { notation: 'truth', digits: '1' };
  if (FALSE.test(cell)) return { notation: 'truth', digits: '0' };
  if (cell.length > LONGEST || !/[%(\p{Sc}]|\d[-+]/u.test(cell)) return undefined;
  const fortran = BARE_EXPONENT.exec(cell);
  if (fortran) return { notation: 'exponent', digits: fortran[1], exponent: `e${fortran[2]}` };

  let text = cell.replace('−', '-');
  const money = CURRENCY.exec(text);
  const currency = money?.[2] ?? money?.[3];
  const unit = money ? text.replace(CURRENCY, '$1') : text.replace(/\s?%(?=\)?$)/, '');
  const percent = !money && unit !== text;
  // The accounting format shows zero as a dash.
  text = money && unit === '-' ? '0' : unit;
  // Without a mark, "5-" is likelier a grade or a range than an amount.
  const negative = /^\(([^-+]+)\)$|^([^-+]+[.,]\d+)-$/.exec(text);
  const digits = negative ? `-${(negative[1] ?? negative[2]).trim()}` : text;
  if (!DIGITS.test(digits)) return undefined;
  if (percent) return { notation: 'percentage', digits, exponent: 'e-2' };
  if (negative) return { notation: 'accounting', digits, currency };
  return money ? { notation: 'price', digits, currency } : undefined;
}
