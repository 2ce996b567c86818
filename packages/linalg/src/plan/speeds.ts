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

/** The side of the tile on which each kernel has half of its best speed, on AVX-512. */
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
  tsmqr: 75,
  ttqrt: 350,
  ttmqr: 110,
};

/** What copying its tiles in and out adds to a WebAssembly kernel's `half`. */
const STAGING_HALF = 40;

/** One thread's additions out of cache. */
const [NATIVE_BYTES_A_SECOND, WASM_BYTES_A_SECOND] = [2e10, 6e9];

export const KERNELS = Object.keys(HALVES);

export function builtInSpeeds(instructionSet: string): Speeds {
  const gflops = PEAKS[instructionSet];
  const wasm = instructionSet.endsWith('simd');
  // Slower arithmetic hides more of a kernel's overhead.
  const shrink = Math.sqrt(gflops / PEAKS.avx512);
  const kernels = Object.fromEntries(
    Object.entries(HALVES).map(([name, half]) => [
      name,
      { gflops, half: half * shrink + (wasm ? STAGING_HALF : 0) },
    ]),
  );
  return { kernels, bytesPerSecond: wasm ? WASM_BYTES_A_SECOND : NATIVE_BYTES_A_SECOND };
}

/** Claiming a task, finding its tiles and calling its kernel. */
export const TASK_SECONDS = 3e-6;

/** The time of `flops` of a kernel on tiles of about this side. */
export function taskSeconds(speeds: Speeds, kernel: string, flops: number, side: number): number {
  const { gflops, half } = speeds.kernels[kernel];
  return TASK_SECONDS + (flops * (1 + half / side)) / (1e9 * gflops);
}
