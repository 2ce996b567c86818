// The order of the levels of a categorical column.

/** A decimal comma counts too, for the order alone. */
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

/** A double tells apart any two numbers of this many digits. Longer ones are identifiers. */
const SAFE_DIGITS = 15;

const byText = (a: string, b: string): number => Number(a > b) - Number(a < b);
const valueOf = (text: string): number => Number(text.replace(',', '.'));

/** The levels in sorted order, each as its spellings: in a column of numbers, 1 and 1.0 are one level. */
export function sortLevels(texts: readonly string[]): string[][] {
  if (!texts.every((text) => NUMBER.test(text))) return [...texts].sort(byText).map((text) => [text]);
  const levels = new Map<number | string, string[]>();
  for (const text of [...texts].sort((a, b) => valueOf(a) - valueOf(b) || byText(a, b))) {
    const key = text.length <= SAFE_DIGITS && !text.includes(',') ? Number(text) : text;
    levels.set(key, [...(levels.get(key) ?? []), text]);
  }
  return [...levels.values()];
}
