/** One variable of an Octave text file: the keywords that describe it, then its numbers. */
import { quote } from '../faults.js';
import { allocatePlanes, type FileMatrix } from '../matrix.js';
import type { OctaveText } from './text.js';

export const NUMERIC_TYPE =
  /^(?:(?:sparse |float )?(?:complex |bool |u?int\d+ )?(?:diagonal |permutation |null_)?matrix|(?:float )?(?:complex |u?int\d+ )?scalar|bool|(?:double_)?range)$/;

const KEYS = ['type', 'rows', 'columns', 'ndims', 'nnz', 'size', 'orient', 'base', 'length'];
/** Far more than any array has, and few enough to hold. */
const MAX_DIMENSIONS = 1024;
/** How far short of its limit, relatively, a range may fall by rounding and still reach it, as 0:0.1:0.3 does. */
const RANGE_SLACK = 3 * Number.EPSILON;

export class Variable {
  private readonly keywords = new Map<string, string>();
  /** The sides that follow `ndims`. The entries of such an array are by columns. */
  private dimensions?: number[];

  constructor(
    private readonly text: OctaveText,
    readonly name: string,
  ) {}

  get type(): string {
    return this.keywords.get('type')?.replace(/^global /, '') ?? '';
  }

  private get isString(): boolean {
    return /string$/.test(this.type);
  }

  /** Reads from after the name up to the data. */
  async readHeader(): Promise<void> {
    const { text } = this;
    for (let line = await text.peek(); typeof line === 'object'; line = await text.peek()) {
      if (line.key === 'name' || (line.key === 'length' && this.isString)) return;
      if (KEYS.includes(line.key)) this.keywords.set(line.key, line.value);
      text.skip();
      if (line.key !== 'ndims') continue;
      const count = this.count('ndims');
      if (count > MAX_DIMENSIONS) throw this.error(`claims ${count} dimensions`);
      this.dimensions = await this.list(count);
      if (!this.dimensions.every(isCount)) throw this.error('has a side that is not a whole number');
    }
  }

  /** Passes the data, and returns how many of the variables that follow are parts of this one. */
  async skip(): Promise<number> {
    const { text } = this;
    let parts = Number(this.keywords.get('length') ?? this.type === 'lazy_index');
    if (this.type === 'cell') parts = this.sides().reduce((product, side) => product * side, 1);
    if (this.isString && this.dimensions) await text.skipString(this.dimensions.reduce((a, b) => a * b, 1));
    for (let line = await text.peek(); line; line = await text.peek()) {
      if (line !== 'data' && line.key === 'name') break;
      text.skip(line === 'data');
      if (line === 'data' || line.key !== 'length') continue;
      // A function handle counts the variables that it captured after its text.
      if (this.isString) await text.skipString(Number(line.value));
      else parts = Number(line.value);
    }
    return parts || 0;
  }

  /** Why this is no matrix, if it is not. */
  get obstacle(): string | undefined {
    if (!NUMERIC_TYPE.test(this.type)) return `has the type ${quote(this.type)}`;
    const { dimensions } = this;
    return dimensions && dimensions.length !== 2 ? `is a ${dimensions.join(' x ')} array` : undefined;
  }

  async read(): Promise<FileMatrix> {
    const { type } = this;
    if (type.endsWith('range')) return this.readRange();
    if (type.startsWith('permutation')) return this.readPermutation();
    const [rows, cols] = type.endsWith('matrix') ? this.sides() : [1, 1];
    const matrix = this.zeros(rows, cols);
    const { parts } = this.text;
    const put = (index: number): void => {
      matrix.data[index] = parts[0];
      if (matrix.imag) matrix.imag[index] = parts[1];
    };
    if (type.startsWith('sparse')) await this.readSparse(matrix, put);
    else if (type.includes('diagonal')) await this.each(Math.min(rows, cols), (k) => put(k * cols + k));
    else if (this.dimensions)
      await this.each(rows * cols, (k) => put((k % rows) * cols + Math.floor(k / rows)));
    else await this.each(rows * cols, put);
    return matrix;
  }

  private async readSparse({ rows, cols, data }: FileMatrix, put: (index: number) => void): Promise<void> {
    const { parts } = this.text;
    const place = [0, 0];
    const use = (k: number): void => {
      if (k % 3 < 2) return void (place[k % 3] = this.index(parts[0], k % 3 === 0 ? rows : cols));
      const index = place[0] * cols + place[1];
      if (data[index] !== 0) throw this.error(`has two entries at (${place[0] + 1}, ${place[1] + 1})`);
      put(index);
    };
    await this.each(3 * this.count('nnz'), use, 3);
  }

  private async readPermutation(): Promise<FileMatrix> {
    const order = this.count('size');
    const orient = this.keywords.get('orient');
    if (orient !== 'c' && orient !== 'r') throw this.error('needs a line "# orient: c" or "# orient: r"');
    const matrix = this.zeros(order, order);
    const seen = new Uint8Array(order);
    await this.each(order, (k) => {
      const other = this.index(this.text.parts[0], order);
      if (seen[other]++) throw this.error(`is no permutation: it has ${other + 1} twice`);
      matrix.data[orient === 'c' ? other * order + k : k * order + other] = 1;
    });
    return matrix;
  }

  private async readRange(): Promise<FileMatrix> {
    const [base, limit, step] = await this.list(3);
    const slack = RANGE_SLACK * Math.max(Math.abs(base), Math.abs(limit));
    let length = Math.floor((limit - base) / step) + 1;
    if (length > 0 && Math.abs(base + length * step - limit) < Math.min(slack, Math.abs(step) / 2)) length++;
    // With no increment, the second number is the length.
    if (step === 0) length = this.keywords.get('base')?.startsWith('length') ? limit : 0;
    length = Math.max(length, 0);
    if (!isCount(length) || !Number.isFinite(step)) throw this.error('is a range with no finite length');
    const matrix = this.zeros(1, length);
    const clamp = step > 0 ? Math.min : Math.max;
    for (let k = 0; k < length; k++) matrix.data[k] = step === 0 ? base : clamp(base + k * step, limit);
    return matrix;
  }

  /** Calls `use` for each of `count` numbers, which is then in `text.parts`. */
  private async each(count: number, use: (k: number) => void, perLine?: number): Promise<void> {
    const { text } = this;
    const complex = this.type.includes('complex');
    let k = 0;
    const next = (): void => {
      if (k === count) throw this.error(`has more than the ${count} numbers that its header promises`);
      use(k++);
    };
    while (k < count) {
      if ((await text.peek()) !== 'data') throw this.error(`ends after ${k} of its ${count} numbers`);
      text.numbers(complex, next, perLine);
    }
  }

  private async list(count: number): Promise<number[]> {
    const values: number[] = [];
    await this.each(count, () => values.push(this.text.parts[0]));
    return values;
  }

  private zeros(rows: number, cols: number): FileMatrix {
    const planes = allocatePlanes(this.text.name, rows, cols, this.type.includes('complex'));
    return { rows, cols, ...planes, order: 'row' };
  }

  private sides(): number[] {
    return this.dimensions ?? [this.count('rows'), this.count('columns')];
  }

  private count(key: string): number {
    const value = this.keywords.get(key) ?? '';
    if (!/^\d+$/.test(value)) throw this.error(`needs a line "# ${key}:" with a whole number`);
    return Number(value);
  }

  /** From 0, for an index from 1. */
  private index(value: number, most: number): number {
    if (Number.isInteger(value) && value >= 1 && value <= most) return value - 1;
    throw this.error(`has the index ${value}, which is not one of 1 to ${most}`);
  }

  error(reason: string): Error {
    return this.text.error(`the variable ${quote(this.name)} ${reason}.`);
  }
}

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 0;
}
