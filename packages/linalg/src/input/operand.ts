import type { Region, View } from '@tilewise/tiles';

/** A matrix that a call reads: an array used where it lies, or a source that is asked for a block at a time. */
export class Operand {
  /** Whether it is one column that stands for a vector. */
  vector = false;

  private constructor(
    /** What errors call it. */
    readonly name: string,
    readonly rows: number,
    readonly cols: number,
    readonly complex: boolean,
    /** All of it, if it is in memory. */
    readonly view: View | undefined,
    private readonly read: ((region: Region) => View) | undefined,
  ) {}

  static of(name: string, view: View): Operand {
    return new Operand(name, view.rows, view.cols, view.plane !== 0, view, undefined);
  }

  static reading(
    name: string,
    rows: number,
    cols: number,
    complex: boolean,
    read: (region: Region) => View,
  ): Operand {
    return new Operand(name, rows, cols, complex, undefined, read);
  }

  /** A source's block lasts only until its next one. */
  block(row: number, col: number, rows: number, cols: number): View {
    return this.view ? this.view.block(row, col, rows, cols) : this.read!({ row, col, rows, cols });
  }

  adjoint(): Operand {
    if (this.view) return Operand.of(this.name, this.view.adjoint());
    return Operand.reading(this.name, this.cols, this.rows, this.complex, ({ row, col, rows, cols }) =>
      this.block(col, row, cols, rows).adjoint(),
    );
  }
}
