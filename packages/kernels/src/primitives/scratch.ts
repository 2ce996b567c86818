import { columnStride, View, type Store } from '@tilewise/tiles';

/** A stack of temporary matrices. Their contents start as whatever was there before. */
export class Scratch {
  private top = 0;
  private store: Store = { data: new Float64Array(0) };
  private base = 0;

  /** `grow` supplies room for `length` entries from `base` on, and leaves earlier views valid. */
  constructor(private readonly grow: (length: number) => { store: Store; base: number }) {}

  /** Returns the offset in `this.store`, which it may replace. */
  private claim(length: number): number {
    const start = this.top;
    this.top += 8 * Math.ceil(length / 8);
    if (this.base + this.top > this.store.data.length)
      ({ store: this.store, base: this.base } = this.grow(this.top));
    return this.base + start;
  }

  take(length: number): View {
    const offset = this.claim(length);
    return new View(this.store, offset, length, 1, 1, length);
  }

  matrix(rows: number, cols: number, complex: boolean): View {
    const stride = columnStride(rows);
    const plane = complex ? Math.max(1, stride * cols) : 0;
    const offset = this.claim(stride * cols + plane);
    return new View(this.store, offset, rows, cols, 1, stride, plane);
  }

  /** A point for `release` to go back to. */
  mark(): number {
    return this.top;
  }

  /** Frees whatever was taken since the mark, or everything. */
  release(mark = 0): void {
    this.top = mark;
  }
}
