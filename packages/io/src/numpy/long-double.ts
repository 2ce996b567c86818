import { formatError } from '../faults.js';

const BIAS = 16383;
const MAX_EXPONENT = 0x7fff;

/**
 * Decodes x86's 80-bit floats, padded to 12 or 16 bytes with whatever was in memory. NumPy gives the same name to
 * the IEEE 128-bit floats of other processors, so the values themselves must show which they are.
 */
export class LongDoubles {
  private likeQuad = false;
  private likeX86 = false;

  constructor(
    private readonly name: string,
    private readonly size: number,
  ) {}

  get(view: DataView, at: number): number {
    const low = view.getUint32(at, true);
    const high = view.getUint32(at + 4, true);
    const top = view.getUint16(at + 8, true);
    const exponent = top & MAX_EXPONENT;
    // x86 stores the leading bit of the significand, and sets it just when the exponent is not zero.
    if (high >>> 31 !== Math.sign(exponent)) throw this.refusal();
    if (this.size === 16) {
      const quadExponent = view.getUint16(at + 14, true) & MAX_EXPONENT;
      if (quadExponent === MAX_EXPONENT || Math.abs(quadExponent - BIAS) < 1075) this.likeQuad = true;
      else if (exponent > 0) this.likeX86 = true;
    }
    const sign = top === exponent ? 1 : -1;
    if (exponent === MAX_EXPONENT) return high === 2 ** 31 && low === 0 ? sign * Infinity : NaN;
    if (exponent === 0) return sign * 0;
    // Scaled in two steps, since the whole power of two can underflow where the result does not.
    const half = (exponent - BIAS) >> 1;
    return sign * (high / 2 ** 31 + low / 2 ** 63) * 2 ** half * 2 ** (exponent - BIAS - half);
  }

  /** Throws if all the values would make as much sense in the other layout. */
  finish(): void {
    if (this.likeQuad && !this.likeX86) throw this.refusal();
  }

  private refusal(): Error {
    const reason =
      'its long doubles are not clearly in the x86 layout, and the file does not say which it uses.';
    return formatError(this.name, `${reason} Save it as float64 or complex128.`);
  }
}
