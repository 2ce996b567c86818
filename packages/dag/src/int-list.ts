/** An Int32Array that grows by doubling. */
export class IntList {
  data = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  /** The values, not copied. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}
