// A set of small integers in shared memory that gives up its least member first, without a lock: a bit for
// each member, and above those, levels with a bit for each word below that may not be empty.

function levelSizes(capacity: number): number[] {
  const sizes = [Math.max(1, Math.ceil(capacity / 32))];
  while (sizes[0] > 1) sizes.unshift(Math.ceil(sizes[0] / 32));
  return sizes;
}

export class ReadySet {
  /** Where each level starts, from the single top word down. */
  private readonly starts: number[] = [];

  static words(capacity: number): number {
    return levelSizes(capacity).reduce((sum, size) => sum + size, 0);
  }

  constructor(
    private readonly words: Int32Array,
    capacity: number,
  ) {
    let start = 0;
    for (const size of levelSizes(capacity)) {
      this.starts.push(start);
      start += size;
    }
  }

  add(member: number): void {
    this.mark(this.starts.length - 1, member);
  }

  /** The least member, or -1. Another thread may change that at once. */
  peek(): number {
    const { words, starts } = this;
    let position = 0;
    for (let level = 0; level < starts.length; level++) {
      const word = Atomics.load(words, starts[level] + position);
      if (word !== 0) {
        position = 32 * position + 31 - Math.clz32(word & -word);
        continue;
      }
      if (level === 0) return -1;
      // The bit above is stale. Clear it, then look again in case an `add` saw it set just before.
      Atomics.and(words, starts[level - 1] + (position >> 5), ~(1 << position));
      if (Atomics.load(words, starts[level] + position) !== 0) this.mark(level - 1, position);
      level = -1;
      position = 0;
    }
    return position;
  }

  /** Removes and returns the least member. Returns -1 if there is none, or if another thread got there first. */
  take(): number {
    const member = this.peek();
    if (member < 0) return -1;
    const bit = 1 << member;
    return Atomics.and(this.words, this.starts[this.starts.length - 1] + (member >> 5), ~bit) & bit
      ? member
      : -1;
  }

  private mark(level: number, position: number): void {
    for (; level >= 0; level--, position >>= 5) {
      const at = this.starts[level] + (position >> 5);
      // Reading first keeps the upper words, which every thread looks at, from bouncing between caches.
      if (!(Atomics.load(this.words, at) & (1 << position))) Atomics.or(this.words, at, 1 << position);
    }
  }
}
