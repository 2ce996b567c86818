// The kernels that take a band to tridiagonal or bidiagonal form, and vectors back. They never run on plain loops.
import { TilewiseError, type View } from '@tilewise/tiles';
import { square, type KernelArgs } from '../definition.js';
import type { Given } from '../kinds.js';
import type { Engine, Primitives } from '../primitives/primitives.js';
import { checkStored, sweepsOf } from './sweeps.js';

function chase(ops: Primitives, args: KernelArgs, band: View, right: View, left: View | undefined): void {
  const n = square(band).rows;
  const sweeps = sweepsOf(n, args);
  const { keep = false, wave = 0, waves = n } = args;
  if (!(Number.isInteger(wave) && Number.isInteger(waves) && wave >= 0 && waves >= 0))
    throw new TilewiseError('OPTION', `A chase cannot take ${waves} waves from ${wave}.`);
  checkStored(right, band, sweeps, keep);
  if (left) checkStored(left, band, sweeps, keep);
  // No step lies in a later wave than the last sweep's last.
  const lastWave = sweeps.end - 1 - sweeps.from + Math.floor((n - 1 - sweeps.end) / sweeps.width);
  const endWave = Math.min(wave + waves, lastWave + 1);
  if (wave < endWave) (ops as Engine).chase({ band, right, left, sweeps, keep, firstWave: wave, endWave });
}

function unchase(ops: Primitives, args: KernelArgs, stored: View, x: View): void {
  const sweeps = sweepsOf(x.rows, args);
  checkStored(stored, x, sweeps, true);
  (ops as Engine).unchase(x, stored, sweeps);
}

/** Tiles after the band only tell a graph which stretches of it are changed. */
const CHASING = { inputs: 0, inPlace: true, tiny: 0 };

export const CHASE_KERNELS: Record<string, Given> = {
  chaseHermitian: {
    ...CHASING,
    outputs: 2,
    runAll: (ops, tiles, args) => chase(ops, args, tiles[1], tiles[0], undefined),
  },
  chaseGeneral: {
    ...CHASING,
    outputs: 3,
    runAll: (ops, tiles, args) => chase(ops, args, tiles[2], tiles[1], tiles[0]),
  },
  unchase: { inputs: 1, outputs: 1, tiny: 0, run: unchase },
};
