import { SingleBar } from 'cli-progress';

const QUIET_MILLISECONDS = 1000;

export type OnProgress = (progress: { done: number; total: number }) => void;

/** Runs `work` under a bar that appears only on a terminal, and only once a second has passed. */
export async function withProgress<T>(
  label: string,
  work: (onProgress?: OnProgress) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work();
  const start = performance.now();
  const bar = new SingleBar({
    format: `${label} [{bar}] {percentage}%`,
    stream: process.stderr,
    clearOnComplete: true,
    // Otherwise the bar turns the terminal's wrapping off, and a killed process would leave it so.
    linewrap: true,
  });
  try {
    return await work(({ done, total }) => {
      if (!bar.isActive && performance.now() - start > QUIET_MILLISECONDS) bar.start(1, done / total);
      if (bar.isActive) bar.update(done / total);
    });
  } finally {
    bar.stop();
  }
}
