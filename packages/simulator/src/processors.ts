import { show, TilewiseError } from './error.js';
import { checkProcessors } from './inputs.js';
import { Heap } from './queues.js';

/** Give either. If both are given, they must agree. */
export interface ProcessorOptions {
  /** How many there are, each of speed 1. */
  processors?: number;
  /** The speed of each. A task takes its weight divided by the speed of its processor. */
  speeds?: readonly number[];
}

/** Options that name `processors`, or the same with `speeds` in its place. */
export type OrSpeeds<Options> = Options | (Omit<Options, 'processors'> & ProcessorOptions);

/** What the bounds need to know of the processors. */
export interface Capacity {
  readonly total: number;
  readonly fastest: number;
  readonly slowest: number;
}

/** The number of processors, once the options have been checked. `work` is the sum of the weights. */
export function countProcessors({ processors, speeds }: ProcessorOptions, work = 0): number {
  if (speeds === undefined) {
    checkProcessors(processors!);
    return processors!;
  }
  const refuse = (problem: string): never => {
    throw new TilewiseError('OPTION', problem);
  };
  if (!Array.isArray(speeds)) refuse(`speeds must be an array of numbers; received ${show(speeds)}.`);
  if (speeds.length === 0) refuse('speeds is empty. Give a speed for each processor.');
  const bad = speeds.findIndex((speed) => !(Number.isFinite(speed) && speed > 0));
  if (bad >= 0) refuse(`speeds[${bad}] must be a finite number above 0; received ${show(speeds[bad])}.`);
  if (processors !== undefined && processors !== speeds.length) {
    refuse(`processors is ${show(processors)}, but speeds has ${speeds.length}. Give speeds alone.`);
  }
  const { total, slowest } = capacity(speeds.length, speeds);
  if (!(total + work / slowest < Infinity))
    refuse('Times overflow at these speeds. Give speeds nearer to 1.');
  return speeds.length;
}

export function capacity(processors: number, speeds?: readonly number[]): Capacity {
  if (!speeds) return { total: processors, fastest: 1, slowest: 1 };
  return {
    total: speeds.reduce((sum, speed) => sum + speed),
    fastest: speeds.reduce((most, speed) => Math.max(most, speed)),
    slowest: speeds.reduce((least, speed) => Math.min(least, speed)),
  };
}

/** The processors without a task. `pop` gives the fastest, and of equals the one that was freed last. */
export interface IdleProcessors {
  push(processor: number): void;
  pop(): number;
}

/** Numbers are given out as they are needed, so there may be any number of processors. */
export class Alike implements IdleProcessors {
  private readonly freed: number[] = [];
  private next = 0;

  push(processor: number): void {
    this.freed.push(processor);
  }

  pop(): number {
    return this.freed.pop() ?? this.next++;
  }
}

export class FastestFirst implements IdleProcessors {
  private readonly level: Int32Array;
  /** The idle processors of each distinct speed, and the speeds that have any. */
  private readonly stacks: number[][];
  private readonly levels: Heap;

  constructor(speeds: readonly number[]) {
    const index = new Map([...new Set(speeds)].map((speed, k) => [speed, k]));
    const key = Float64Array.from(index.keys(), (speed) => -speed);
    this.level = Int32Array.from(speeds, (speed) => index.get(speed)!);
    this.stacks = Array.from(key, () => []);
    this.levels = new Heap(key);
    for (let processor = speeds.length - 1; processor >= 0; processor--) this.push(processor);
  }

  push(processor: number): void {
    const level = this.level[processor];
    if (this.stacks[level].push(processor) === 1) this.levels.push(level);
  }

  pop(): number {
    const level = this.levels.pop();
    if (this.stacks[level].length > 1) this.levels.push(level);
    return this.stacks[level].pop()!;
  }
}
