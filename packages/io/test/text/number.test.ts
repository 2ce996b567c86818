import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatNumber, scanNumber } from '../../src/text/number.js';

function scan(text) {
  const out = new Float64Array(1);
  return scanNumber(Buffer.from(`${text}\n`), 0, out, 0) === text.length ? out[0] : 'refused';
}

const agrees = (text) => Object.is(scan(text), Number(text));
const runs = { seed: 1, numRuns: 10_000 };
const digits = (minLength) =>
  fc.array(fc.nat(9), { minLength, maxLength: 40, size: 'max' }).map((d) => d.join(''));

it('agrees with Number() on any digits and exponent', () => {
  const parts = [fc.constantFrom('', '-', '+'), digits(0), digits(1), fc.integer({ min: -370, max: 330 })];
  fc.assert(
    fc.property(...parts, (sign, whole, part, power) => agrees(`${sign}${whole}.${part}e${power}`)),
    runs,
  );
});

it('reads back any double from its shortest and its 17-digit form', () => {
  const roundTrips = (x) => Object.is(scan(formatNumber(x)), x) && agrees(x.toExponential(16));
  fc.assert(fc.property(fc.noBias(fc.double({ noNaN: true })), roundTrips), runs);
});

it('agrees with Number() on and beside the midpoints between doubles', () => {
  const significand = fc.bigInt({ min: 2n ** 52n, max: 2n ** 53n - 1n });
  const parts = [significand, fc.integer({ min: -1075, max: 970 }), fc.integer({ min: 16, max: 45 })];
  const nearTie = (m, e, kept) => {
    const exact = String((2n * m + 1n) * (e < 0 ? 5n : 2n) ** BigInt(Math.abs(e)));
    return [exact, exact.slice(0, kept)].every((head) =>
      [-1n, 0n, 1n].every((step) =>
        agrees(`${BigInt(head) + step}e${Math.min(e, 0) + exact.length - head.length}`),
      ),
    );
  };
  fc.assert(fc.property(...parts, nearTie), runs);
});

it.each([
  ['2.5D-03', 0.0025],
  ['1d-310', 1e-310],
  ['12.', 12],
  ['-0.0', -0],
  ['9007199254740993', 2 ** 53],
  ['1E310', Infinity],
  ['1e-99999999999999', 0],
  ['0e99999999999999', 0],
  ['-Inf', -Infinity],
  ['INFINITY', Infinity],
  ['NaN', NaN],
  ...['', '.', '-', '1e', '1e+', 'e5', '1.2.3', '--1', '0x10', '1_0', 'infinit'].map((text) => [
    text,
    'refused',
  ]),
])('reads "%s" as %s', (text, value) => expect(scan(text)).toBe(value));
