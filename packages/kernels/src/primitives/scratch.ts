import { columnStride, View, type Store } from '@tilewise/tiles';

/** A stack of temporary matrices. Their contents start as whatever was there before. */
export class Scratch {
  private top = 0;
  private store: Store = { data: new Float64Array(0) };
  private base = 0;

  /** `grow` supplies room for `length` entries from `base` on, and leaves earlier views valid. */
  constructor(private readonly grow: (length: number) => { store: Store; base: number }) {}

  take(length: number): View {
    const start = this.top;
    this.top += 8 * Math.ceil(length / 8);
    if (this.base + this.top > this.store.data.length)
      ({ store: this.store, base: this.base } = this.grow(this.top));
    return new View(this.store, this.base + start, length, 1, 1, length);
  }

  matrix(rows: number, cols: number, complex: boolean): View {
    const stride = columnStride(rows);
    const plane = complex ? Math.max(1, stride * cols) : 0;
    const { store, offset } = this.take(stride * cols + plane);
    return new View(store, offset, rows, cols, 1, stride, plane);
  }

  /** Runs `work`, then frees whatever it took. */
  scope<T>(work: () => T): T {
    const top = this.top;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }
}
