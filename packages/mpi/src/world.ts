// Keeps the ranks in step. Every collective step begins with a roll call, and a rank that fails or leaves says so
// at the next one. So all of them throw the same error, and none waits for a rank that will not come.
import { TilewiseError, type ErrorCode } from '@tilewise/tiles';
import { startMpi, type Mpi } from './library.js';

interface Notice {
  code: ErrorCode;
  message: string;
  position: { index?: number; row?: number; col?: number; line?: number };
  leaving?: boolean;
}

function toNotice(error: unknown, rank: number): Notice {
  if (!(error instanceof TilewiseError)) {
    return {
      code: 'WORKER_FAILED',
      message: `Rank ${rank} stopped: ${error instanceof Error ? error.message : String(error)}`,
      position: {},
    };
  }
  const { code, message, index, row, col, line } = error;
  return { code, message, position: { index, row, col, line } };
}

/**
 * The lowest is reported, so that the error is the one that a single process would meet first. A pivot comes
 * last, since it may have failed only on what an earlier failure left behind.
 */
function precedence({ code, position: { index, row = 0, col = 0 }, leaving }: Notice): number {
  if (leaving) return 2 ** 52;
  if (index !== undefined) return 2 ** 51 + index;
  return 1 + (code === 'NOT_SYMMETRIC' ? 2 ** 50 : 0) + 2 ** 20 * row + Math.min(col, 2 ** 20 - 1);
}

export class World {
  readonly mpi: Mpi = startMpi();
  /** Whether a graph is running. */
  busy = false;
  private readonly shared = new Set<unknown>();
  private ended?: TilewiseError;

  constructor() {
    process.once('exit', () => {
      // In the middle of a graph no roll call can be had. Ending unfinalized makes the launcher end the job.
      if (this.busy) return;
      const message = `Rank ${this.mpi.rank} ended while the others were still at work.`;
      if (!this.ended) this.rollCall({ code: 'WORKER_FAILED', message, position: {}, leaving: true });
      this.mpi.finalize();
    });
  }

  /** Throws, on every rank, if any has failed. */
  check(): void {
    const error = this.ready() ?? this.rollCall();
    if (error) throw error;
  }

  /** Tells the others of an error, unless they have heard. Gives the error that all are to throw. */
  fail(error: unknown): unknown {
    if (this.shared.has(error) || this.ready()) return error;
    return this.rollCall(toNotice(error, this.mpi.rank), error);
  }

  private ready(): TilewiseError | undefined {
    return this.busy
      ? new TilewiseError('OPTION', 'Across ranks, one call must end before the next begins.')
      : this.ended;
  }

  private rollCall(own?: Notice, original?: unknown): unknown {
    const { mpi } = this;
    const text = Buffer.from(own ? JSON.stringify(own) : '');
    const answers = new Float64Array(2 * mpi.size);
    if (own) answers.set([precedence(own), text.length], 2 * mpi.rank);
    mpi.sum(answers);
    let first = -1;
    for (let rank = 0; rank < mpi.size; rank++) {
      if (answers[2 * rank] > 0 && (first < 0 || answers[2 * rank] < answers[2 * first])) first = rank;
    }
    if (first < 0) return undefined;

    const received = first === mpi.rank ? text : Buffer.alloc(answers[2 * first + 1]);
    mpi.broadcast(received, first);
    const { code, message, position } = JSON.parse(received.toString()) as Notice;
    const revived = new TilewiseError(code, message, position);
    if (answers.includes(2 ** 52)) this.ended = revived;
    // An abort keeps its own reason on each rank that has one.
    const error =
      own && !own.leaving && (first === mpi.rank || !(original instanceof TilewiseError))
        ? original
        : revived;
    this.shared.clear();
    this.shared.add(error);
    return error;
  }
}
