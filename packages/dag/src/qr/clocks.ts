/** The two models of time, on unlimited processors, by which Greedy and Asap choose their pairs. */
import { FLOPS } from '../weights.js';

/** Every elimination takes one step, in which it holds both of its rows. */
export class CoarseClock {
  readonly free: Float64Array;

  constructor(rows: number) {
    this.free = new Float64Array(rows);
  }

  /** Returns the step at which the tile is zeroed. */
  eliminate(row: number, pivot: number): number {
    return (this.free[row] = this.free[pivot] = Math.max(this.free[row], this.free[pivot]) + 1);
  }
}

/** Every kernel takes its flop weight. Columns must come in order. */
export class TiledClock {
  /** When each row's tile in the current column can next take part in an elimination. */
  readonly free: Float64Array;
  /** When each row's tiles to the right are up to date. They all meet the same updates, so one time serves. */
  private readonly updated: Float64Array;

  constructor(rows: number) {
    this.free = new Float64Array(rows);
    this.updated = new Float64Array(rows);
  }

  /** Moves a row on to the next column, where its tile gets a GEQRT or stays square. */
  enter(row: number, square: boolean): void {
    this.free[row] = this.updated[row] + (square ? 0 : FLOPS.geqrt);
    if (!square) this.updated[row] = this.free[row] + FLOPS.unmqr;
  }

  eliminate(row: number, pivot: number, square: boolean): void {
    const { free, updated } = this;
    free[pivot] = Math.max(free[row], free[pivot]) + (square ? FLOPS.tsqrt : FLOPS.ttqrt);
    const start = Math.max(free[pivot], updated[row], updated[pivot]);
    updated[row] = updated[pivot] = start + (square ? FLOPS.tsmqr : FLOPS.ttmqr);
  }
}
