type ErrorCode = 'SHAPE' | 'OPTION' | 'FORMAT' | 'TOO_LARGE';

/** Branded like the class in @tilewise/tiles, whose `instanceof` therefore accepts it. */
export class TilewiseError extends Error {
  override readonly name = 'TilewiseError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }

  get [Symbol.for('tilewise.error')](): boolean {
    return true;
  }
}

/** A received value as a message shows it: strings in quotes, so that "3" and 3 differ. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === undefined) return 'nothing';
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}
