/** What `--mpi` changes: every rank runs the command, rank 0 speaks, and `.npy` files go tile by tile. */
import { createBlocks, type BlockWriter } from '@tilewise/io';
import type { MatrixSink } from '@tilewise/linalg';
import { TilewiseError } from '@tilewise/tiles';
import type { Input } from './files.js';
import type { ComputingFlags } from './flags.js';
import { checkSameInput, checkSharedFolder, sharedToken, type Cluster } from './shared-files.js';

/** A larger result that has no file is not gathered just to be printed in outline. */
const MOST_GATHERED = 1e6;

let connect:
  ((options: { grid?: [number, number]; onWarning?(message: string): void }) => Cluster) | undefined;
let world: Cluster | undefined;

/** Comes before the arguments are parsed, so that even a usage error is printed once. */
export async function joinRanks(): Promise<void> {
  try {
    ({ connect } = await import('@tilewise/mpi'));
  } catch (cause) {
    const message =
      '--mpi needs the package @tilewise/mpi (npm install @tilewise/mpi), and MPICH or Open MPI (apt-get install mpich).';
    throw new TilewiseError('OPTION', message, { cause });
  }
  world = connect({ onWarning: (message) => console.error(`warning: ${message}`) });
  if (world.rank > 0) for (const stream of [process.stdout, process.stderr]) stream.write = () => true;
}

export const isLeader = (): boolean => !world?.rank;

/** The error that every rank is to end with. */
export const sharedFailure = (error: unknown): unknown => (world ? world.fail(error) : error);

/** A tall matrix is dealt out by rows alone, so that its QR sends only triangles. */
export function clusterFor(
  { grid }: ComputingFlags,
  { rows, cols }: { rows: number; cols: number },
): Cluster | undefined {
  if (!connect || !world) return undefined;
  return connect({ grid: grid ?? (rows >= 2 * world.size * cols ? [world.size, 1] : undefined) });
}

/** Refuses, before any work is done, an `.npy` output that the ranks could not write together. */
export function checkSharedFolders(paths: string[]): void {
  if (world) for (const path of paths) if (/\.npy$/i.test(path)) checkSharedFolder(world, path);
}

export function checkSameInputs(inputs: Input[]): void {
  if (world) for (const input of inputs) checkSameInput(world, input);
}

export class Sinks {
  private readonly writers = new Map<string, BlockWriter | undefined>();

  constructor(
    private readonly outputs: Record<string, string | undefined>,
    private readonly flags: ComputingFlags,
    private readonly entries: number,
  ) {}

  /** Where the result of this name should go block by block, if anywhere. */
  readonly into = (name: string): MatrixSink | undefined => {
    // A check needs the whole result.
    if (!world || this.flags.check) return undefined;
    const path = this.outputs[name];
    if (path === undefined && this.entries > MOST_GATHERED) {
      this.writers.set(name, undefined);
      return { open() {}, write() {} };
    }
    const team = { token: sharedToken(world), leader: isLeader(), writers: world.size };
    const writer = path === undefined ? undefined : createBlocks(path, team);
    if (writer) this.writers.set(name, writer);
    return writer;
  };

  has(name: string): boolean {
    return this.writers.has(name);
  }

  commit(): void {
    const writers = [...this.writers.values()];
    world?.agree(() => writers.forEach((writer) => writer?.close()));
    world?.agree(() => writers.forEach((writer) => writer?.commit()));
  }
}
