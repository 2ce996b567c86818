/** A binary heap of numbers. It gives the one of least key first, and of equal keys the least number. */
export class Heap {
  private readonly keys: number[] = [];
  private readonly values: number[] = [];

  get size(): number {
    return this.keys.length;
  }

  /** Infinity if the heap is empty. */
  get leastKey(): number {
    return this.size > 0 ? this.keys[0] : Infinity;
  }

  get first(): number {
    return this.values[0];
  }

  push(key: number, value: number): void {
    let at = this.size;
    this.keys.push(key);
    this.values.push(value);
    for (let parent = (at - 1) >> 1; at > 0 && this.precedes(at, parent); parent = (at - 1) >> 1) {
      this.exchange(at, parent);
      at = parent;
    }
  }

  pop(): number {
    this.exchange(0, this.size - 1);
    this.keys.pop();
    const value = this.values.pop()!;
    for (let at = 0, child = 1; child < this.size; at = child, child = 2 * at + 1) {
      if (child + 1 < this.size && this.precedes(child + 1, child)) child++;
      if (!this.precedes(child, at)) break;
      this.exchange(at, child);
    }
    return value;
  }

  private precedes(a: number, b: number): boolean {
    const { keys, values } = this;
    return keys[a] < keys[b] || (keys[a] === keys[b] && values[a] < values[b]);
  }

  private exchange(a: number, b: number): void {
    const { keys, values } = this;
    const key = keys[a];
    const value = values[a];
    keys[a] = keys[b];
    values[a] = values[b];
    keys[b] = key;
    values[b] = value;
  }
}
