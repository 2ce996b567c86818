// How fast the kernels are, as the planner sees them.

/** A kernel tends to `gflops` on large tiles, and reaches half of that on tiles of side `half`. */
export interface Curve {
  gflops: number;
  half: number;
}

export interface Speeds {
  kernels: Record<string, Curve>;
  /** What one thread reads and writes in an addition of tiles that are not in cache. */
  bytesPerSecond: number;
}

/** Measured on one machine for AVX-512; the others scale with the vector width. Plans depend only on ratios. */
const PEAKS: Record<string, number> = { avx512: 94, avx2: 50, neon: 25, simd: 22, 'relaxed-simd': 26 };

const HALVES: Record<string, number> = {
  gemm: 18,
  syrk: 40,
  trsm: 45,
  trmm: 80,
  potrf: 250,
  trtri: 220,
  lauum: 300,
  geqrt: 220,
  unmqr: 85,
  tsqrt: 130,
  tsmqr: 45,
  ttqrt: 350,
  ttmqr: 110,
};

export const KERNELS = Object.keys(HALVES);

export function builtInSpeeds(instructionSet: string): Speeds {
  const gflops = PEAKS[instructionSet];
  const wasm = instructionSet.endsWith('simd');
  // Slower arithmetic hides more of a kernel's overhead, but WebAssembly also copies each tile in and out.
  const shrink = Math.sqrt(gflops / PEAKS.avx512);
  const kernels = Object.fromEntries(
    Object.entries(HALVES).map(([name, half]) => [name, { gflops, half: half * shrink + (wasm ? 40 : 0) }]),
  );
  return { kernels, bytesPerSecond: wasm ? 6e9 : 2e10 };
}

/** Claiming a task, finding its tiles and calling its kernel. */
const TASK_SECONDS = 3e-6;

/** The time of `flops` of a kernel on tiles of about this side. */
export function taskSeconds(speeds: Speeds, kernel: string, flops: number, side: number): number {
  const { gflops, half } = speeds.kernels[kernel];
  return TASK_SECONDS + (flops * (1 + half / side)) / (1e9 * gflops);
}
