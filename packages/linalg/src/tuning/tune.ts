// Fits each kernel's curve through its measured times on small tiles and on large ones.
import { GraphBuilder, taskWeights } from '@tilewise/dag';
import { loadKernels } from '@tilewise/kernels';
import { checkOptions, type Options } from '../options.js';
import { measureKernels } from './measure.js';
import { savedProfile, type Profile } from '../plan/profile.js';
import { KERNELS, type Curve } from '../plan/speeds.js';

const [SMALL, LARGE] = [120, 480];

type TuneOptions = Pick<Options, 'backend' | 'threads' | 'signal'>;

function flopsOf(kernel: string, tile: number): number {
  const graph = new GraphBuilder();
  graph.add(kernel, {});
  return (taskWeights(graph.build(), 'flops')[0] * tile ** 3) / 3;
}

/** The time of a flop is (1 + half/side)/rate, a straight line in 1/side. */
function fit(kernel: string, small: number, large: number): Curve {
  const [slow, fast] = [small / flopsOf(kernel, SMALL), large / flopsOf(kernel, LARGE)];
  const slope = Math.max(0, (slow - fast) / (1 / SMALL - 1 / LARGE));
  // Noise could put the line's end below zero.
  const limit = Math.max(fast / 2, fast - slope / LARGE);
  return { gflops: Number((1e-9 / limit).toPrecision(3)), half: Math.round((fast / limit - 1) * LARGE) };
}

/** Measures one back end for some seconds. Gives the saved profile with those speeds put in, and saves nothing. */
export async function tune(options: TuneOptions = {}): Promise<Profile> {
  checkOptions(options);
  const { backend, threads, signal } = options;
  const common = { backend, threads, signal };
  const [small, large] = [
    await measureKernels({ ...common, tile: SMALL }),
    await measureKernels({ ...common, tile: LARGE }),
  ];
  const kernels = Object.fromEntries(
    KERNELS.map((name) => [name, fit(name, small.seconds[name], large.seconds[name])]),
  );
  const measured = {
    kernels,
    bytesPerSecond: Number(((3 * 8 * LARGE ** 2) / large.seconds.add).toPrecision(3)),
  };
  return {
    version: 1,
    speeds: { ...savedProfile().profile?.speeds, [loadKernels({ backend }).instructionSet]: measured },
  };
}
