// XML has no way to write most control characters, lone surrogates, U+FFFE or U+FFFF.
const UNPRINTABLE = /(?![\n\t])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

/** At most `limit` characters, all of which XML allows. */
export function printable(text: string, limit = Infinity): string {
  const short = text.length > limit ? `${text.slice(0, limit - 1)}…` : text;
  return short.replace(/\r\n/g, '\n').replace(UNPRINTABLE, '\uFFFD');
}

/** Safe as an element's content and as a quoted attribute. */
export function escapeHtml(text: string): string {
  return printable(String(text)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Whole numbers in full, and others to six digits. */
export function formatNumber(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}

export function percent(part: number, whole: number): string {
  return `${(whole > 0 ? (100 * part) / whole : 0).toFixed(1)}%`;
}
