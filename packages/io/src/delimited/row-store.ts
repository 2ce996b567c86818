import { requireMemory } from '@tilewise/tiles';

const BLOCK_CELLS = 2 ** 17;

/** Node 20 has these, though the types for its edition of the language do not. */
const Resizable = ArrayBuffer as unknown as new (
  length: number,
  options: { maxByteLength: number },
) => ArrayBuffer & { resize(length: number): void };

/**
 * Rows of doubles whose number is not known beforehand. Full blocks wait in resizable buffers, which give their
 * pages back the moment they shrink, so moving them into the result never holds the data twice.
 */
export class RowStore {
  /** The block being filled, row by row. */
  readonly block: Float64Array;
  readonly blockRows: number;
  private readonly full = new Map<number, InstanceType<typeof Resizable>>();

  constructor(
    private readonly name: string,
    private readonly width: number,
  ) {
    this.blockRows = Math.ceil(BLOCK_CELLS / width);
    this.block = new Float64Array(this.blockRows * width);
  }

  /** Puts away the block, which ends just before row `end`, and clears it. */
  shelve(end: number): void {
    requireMemory(8 * end * this.width, `${this.name}: a matrix of at least ${end} x ${this.width}`);
    const buffer = new Resizable(this.block.byteLength, { maxByteLength: this.block.byteLength });
    new Float64Array(buffer).set(this.block);
    this.full.set(end - this.blockRows, buffer);
    this.block.fill(0);
  }

  /** Hands over each block and its first row, once. Blocks from before the store was made are left out. */
  drain(rows: number, use: (values: Float64Array, first: number) => void): void {
    const rest = rows % this.blockRows;
    use(this.block.subarray(0, rest * this.width), rows - rest);
    for (const [first, buffer] of this.full) {
      this.block.set(new Float64Array(buffer));
      buffer.resize(0);
      use(this.block, first);
    }
    this.full.clear();
  }
}
