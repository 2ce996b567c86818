import { createRequire } from 'node:module';
import { cpus } from 'node:os';
import { loadKernels } from '@tilewise/kernels';
import { info } from '@tilewise/linalg';
import type { Results } from './results.js';

const PEAK_TRIALS = 50;
const SWITCHES = /^(OPENBLAS_(CORETYPE|L2_SIZE|NUM_THREADS)|TILEWISE_(ISA|NATIVE|PROFILE))$/;

/** Noise only slows a trial down, so the best one is nearest the truth. */
function peakGflops(): number | null {
  const { spin } = loadKernels();
  if (!spin) return null;
  const rates = Array.from({ length: PEAK_TRIALS }, () => {
    const start = performance.now();
    return spin() / (performance.now() - start) / 1e6;
  });
  return Math.max(...rates);
}

export function describeMachine(): Results['machine'] {
  const { cores, instructionSet } = info();
  return {
    cpu: cpus()[0]?.model ?? 'unknown CPU',
    cores,
    platform: `${process.platform}-${process.arch}`,
    node: process.versions.node,
    instructionSet,
    peakGflops: peakGflops(),
  };
}

export function packageVersions(): Results['packages'] {
  const require = createRequire(import.meta.url);
  const names = Object.keys(require('../package.json').dependencies);
  const ours = names.filter((name) => name.startsWith('@tilewise/'));
  return Object.fromEntries(ours.map((name) => [name, require(`${name}/package.json`).version]));
}

/** What to type to repeat this run, with the environment variables that change its speed. */
export function commandLine(): string {
  const switches = Object.entries(process.env).filter(([name]) => SWITCHES.test(name));
  const quoted = (word: string): string =>
    /^[\w,./=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  const flags = process.argv.slice(2).map(quoted);
  return [
    ...switches.map(([name, value]) => `${name}=${quoted(value!)}`),
    'npm run bench',
    ...(flags.length > 0 ? ['--', ...flags] : []),
  ].join(' ');
}
