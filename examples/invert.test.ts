import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

it('prints the back end, speed and accuracy of an inverse', () => {
  const script = fileURLToPath(new URL('invert.js', import.meta.url));
  const output = execFileSync(process.execPath, [script, '300'], { encoding: 'utf8' });
  expect(output).toMatch(/back end +(native|wasm) /);
  expect(output).toMatch(/\d GFLOP\/s/);
  expect(Number(/ε\) = (\S+);/.exec(output)[1])).toBeLessThan(30);
});
