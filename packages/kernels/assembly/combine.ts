import { entry, factor, isFull, operand } from './view';

/** c = alpha a + beta b, within the band of c. A term whose factor is zero is not read. */
export function combine(): void {
  const c = operand(0);
  const a = operand(1);
  const b = operand(2);
  const alpha = factor(0);
  const beta = factor(1);
  const plain =
    c.rs === 8 && alpha !== 0 && a.rs === 8 && isFull(a) && (beta === 0 || (b.rs === 8 && isFull(b)));
  for (let j = 0; j < c.cols; j++) {
    const end = min(c.rows, j - c.lo + 1);
    const out = c.p + j * c.cs;
    const x = a.p + j * a.cs;
    const y = b.p + j * b.cs;
    let i = max(0, j - c.hi);
    for (; plain && i + 2 <= end; i += 2) {
      let sum = f64x2.mul(f64x2.splat(alpha), v128.load(x + 8 * i));
      if (beta !== 0) sum = f64x2.add(sum, f64x2.mul(f64x2.splat(beta), v128.load(y + 8 * i)));
      v128.store(out + 8 * i, sum);
    }
    for (; i < end; i++) {
      const first = alpha === 0 ? 0 : alpha * inline.always(entry(a, i, j));
      store<f64>(out + i * c.rs, beta === 0 ? first : first + beta * inline.always(entry(b, i, j)));
    }
  }
}
