type ErrorCode = 'SHAPE' | 'OPTION' | 'TOO_LARGE';

/** Carries the brand of the class in @tilewise/tiles, so that `instanceof` accepts it without an import. */
export class TilewiseError extends Error {
  override readonly name = 'TilewiseError';

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
    Object.defineProperty(this, Symbol.for('tilewise.error'), { value: true });
  }
}

/** A received value as a message shows it: strings in quotes, so that '3' and 3 differ. */
export function show(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'string' ? `'${value}'` : String(value);
}

export function checkChoice<T>(name: string, value: T, choices: readonly T[]): void {
  if (choices.includes(value)) return;
  const list = choices.map(show).join(', ');
  throw new TilewiseError('OPTION', `${name} must be one of ${list}; received ${show(value)}.`);
}

export function isIndex(value: number, length: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < length;
}
