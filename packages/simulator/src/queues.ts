/** Holds tasks, and decides which leaves next. */
export interface Queue {
  readonly size: number;
  push(task: number): void;
  pop(): number;
}

/** A binary heap that gives the task with the least key, and of equal keys the first in program order. */
export class Heap implements Queue {
  size = 0;
  private readonly tasks: Int32Array;
  /** The keys again, beside the tasks: in a large graph, looking each up would miss the cache. */
  private readonly keys: Float64Array;

  constructor(
    private readonly keyOf: Float64Array,
    capacity = keyOf.length,
  ) {
    this.tasks = new Int32Array(capacity);
    this.keys = new Float64Array(capacity);
  }

  get leastKey(): number {
    return this.keys[0];
  }

  push(task: number): void {
    this.rise(this.size++, task, this.keyOf[task]);
  }

  pop(): number {
    const { tasks, keys } = this;
    const first = tasks[0];
    const last = --this.size;
    // The last entry nearly always belongs near the bottom, so the hole sinks all the way before it is filled.
    let hole = 0;
    for (let child = 1; child < last; child = 2 * hole + 1) {
      const right = child + 1;
      if (right < last && precedes(keys[right], tasks[right], keys[child], tasks[child])) child = right;
      tasks[hole] = tasks[child];
      keys[hole] = keys[child];
      hole = child;
    }
    this.rise(hole, tasks[last], keys[last]);
    return first;
  }

  private rise(hole: number, task: number, key: number): void {
    const { tasks, keys } = this;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (!precedes(key, task, keys[parent], tasks[parent])) break;
      tasks[hole] = tasks[parent];
      keys[hole] = keys[parent];
      hole = parent;
    }
    tasks[hole] = task;
    keys[hole] = key;
  }
}

function precedes(key: number, task: number, otherKey: number, otherTask: number): boolean {
  return key < otherKey || (key === otherKey && task < otherTask);
}

/** Gives any of its tasks with equal chance. */
export class Lottery implements Queue {
  size = 0;
  private readonly tasks: Int32Array;

  constructor(
    capacity: number,
    private state: number,
  ) {
    this.tasks = new Int32Array(capacity);
  }

  push(task: number): void {
    this.tasks[this.size++] = task;
  }

  pop(): number {
    const drawn = Math.floor(this.uniform() * this.size);
    const task = this.tasks[drawn];
    this.tasks[drawn] = this.tasks[--this.size];
    return task;
  }

  /** A counter through MurmurHash3's finaliser, so that neighbouring seeds give unrelated draws. */
  private uniform(): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
}
