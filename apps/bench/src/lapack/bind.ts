/** Calls Fortran from JavaScript. */
export type Library = ReturnType<typeof import('koffi').load>;

/** A string is one letter, and a number is an integer. Any other number goes in an array. */
export type Fortran = (...args: (string | number | Float64Array | Int32Array)[]) => void;

/**
 * A routine less its `info`, if it has one. Everything goes by reference, and the length of each string goes last.
 * The references are made once, since making them takes longer than a small product does.
 */
export function bind(library: Library, name: string, hasInfo: boolean): Fortran {
  let native: ReturnType<Library['func']> | undefined;
  let slots: (Int32Array | Uint8Array)[];
  let passed: unknown[];
  const info = Int32Array.of(0);
  return (...args) => {
    if (!native) {
      slots = args.map((arg) => (typeof arg === 'string' ? new Uint8Array(1) : new Int32Array(1)));
      passed = [
        ...slots,
        ...(hasInfo ? [info] : []),
        ...args.filter((arg) => typeof arg === 'string').map(() => 1),
      ];
      native = library.func(
        `${name}_`,
        'void',
        passed.map((arg) => (arg === 1 ? 'size_t' : 'void *')),
      );
    }
    for (let k = 0; k < args.length; k++) {
      const arg = args[k];
      if (typeof arg === 'object') passed[k] = arg;
      else slots[k][0] = typeof arg === 'string' ? arg.charCodeAt(0) : arg;
    }
    native(...passed);
    // Or the last call's matrices could never be collected.
    for (let k = 0; k < args.length; k++) passed[k] = slots[k];
    if (info[0] !== 0) throw new Error(`OpenBLAS's ${name} returned info = ${info[0]}.`);
  };
}
