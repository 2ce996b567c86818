// Makes each kind of call on real and complex matrices of several tiles, and fails on a wrong answer.
import {
  cholesky,
  eigh,
  gram,
  inverse,
  lstsq,
  lu,
  multiply,
  qr,
  solve,
  svd,
  testRatio,
} from '@tilewise/linalg';

const n = 331;
let state = 1;
const random = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;

for (const complex of [false, true]) {
  const matrix = (rows, cols) => {
    const part = () => Float64Array.from({ length: rows * cols }, random);
    return { rows, cols, data: part(), ...(complex && { imag: part() }) };
  };
  const [a, b, tall, tallB] = [matrix(n, n), matrix(n, 3), matrix(3 * n, n), matrix(3 * n, 2)];
  const definite = await gram(tall);
  const [plu, factor] = [await lu(a), await qr(tall)];
  const ratios = {
    cholesky: await testRatio.cholesky(definite, await (await cholesky(definite)).lower()),
    inverse: await testRatio.inverse(definite, await inverse(definite)),
    lu: await testRatio.lu(a, await plu.lower(), await plu.upper(), plu.permutation),
    solve: await testRatio.solve(a, await solve(a, b), b),
    qr: await testRatio.qr(tall, await factor.q(), await factor.r()),
    lstsq: await testRatio.leastSquares(tall, (await lstsq(tall, tallB)).x, tallB),
    eigh: await testRatio.eigh(definite, await eigh(definite)),
    svd: await testRatio.svd(a, await svd(a)),
    strassen: await testRatio.multiply(a, a, await multiply(a, a, { strassen: 1 })),
  };
  for (const [name, ratio] of Object.entries(ratios))
    if (!(ratio < 30)) throw new Error(`${name} has the test ratio ${ratio} (complex: ${complex}).`);
}
console.log('all right');
