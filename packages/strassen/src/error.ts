/** An error that `instanceof TilewiseError` accepts, without importing the package that defines it. */
export function failure(code: 'SHAPE' | 'OPTION' | 'TOO_LARGE', message: string): Error {
  const error = Object.assign(new Error(message), { name: 'TilewiseError', code });
  return Object.defineProperty(error, Symbol.for('tilewise.error'), { value: true });
}
