// Shared memory through which the calling thread hands graph after graph to threads that are standing by.
//
// It writes a graph, opens the gate and counts up POSTED. A helper that sees the count change passes the gate, runs
// tasks and leaves. The next graph is written only once the gate is closed and nobody is inside.
import type { BackendChoice } from '@tilewise/kernels';
import type { Failure } from '../failure.js';
import type { Ranked } from '../ranked.js';
import { Scheduler } from '../scheduler.js';
import { TILE_FIELDS } from '../tile-table.js';
import { decodeGraph, encodeGraph, fromText, toText } from './graph-code.js';

/** Words of the header. Those that threads wait on or contend for have a cache line each. */
const [POSTED, GATE, SLEEPERS, DISMISSALS, FAILED, POST, PRESENT] = [0, 16, 32, 48, 64, 80, 96];

/** The bit of GATE that says it is closed. The others count the helpers inside. */
const CLOSED = 2 ** 30;

export const MOST_HELPERS = 256;

/** The words for a failure's text, for the graph and its scheduler, and for the table of tiles. */
const [FAILURE_WORDS, GRAPH_WORDS, TABLE_WORDS] = [2 ** 12, 2 ** 19, 2 ** 19];
const FAILURE = PRESENT + MOST_HELPERS;
const GRAPH = FAILURE + FAILURE_WORDS;
const TABLE = GRAPH + GRAPH_WORDS;

/** Words in a cache line. */
const LINE = 16;

/** What a helper finds inside the gate. */
export interface Post {
  scheduler: Scheduler;
  backend: BackendChoice;
  table: Float64Array;
  helpers: number;
}

export class Mailbox {
  private readonly words: Int32Array;
  readonly table: Float64Array;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
    this.table = new Float64Array(buffer, 4 * TABLE);
  }

  static create(): Mailbox {
    const mailbox = new Mailbox(new SharedArrayBuffer(4 * (TABLE + TABLE_WORDS)));
    mailbox.words[GATE] = CLOSED;
    return mailbox;
  }

  /** Whether no helper is still in an earlier graph, and no other call has the gate open. */
  get isFree(): boolean {
    return Atomics.load(this.words, GATE) === CLOSED;
  }

  get isOpen(): boolean {
    return (Atomics.load(this.words, GATE) & CLOSED) === 0;
  }

  get posted(): number {
    return Atomics.load(this.words, POSTED);
  }

  get dismissals(): number {
    return Atomics.load(this.words, DISMISSALS);
  }

  /** Writes a graph whose tiles are in `table`, and calls the helpers. Gives nothing if the graph does not fit. */
  open(ranked: Ranked, backend: BackendChoice, tiles: number, helpers: number): Scheduler | undefined {
    const { words } = this;
    const { id, code } = encodeGraph(ranked, backend);
    const start = this.stateStart(code.length);
    const end = Scheduler.lengths(ranked.graph.tasks, helpers + 1).reduce(
      (at, length) => at + length + LINE,
      start,
    );
    if (end > TABLE) return undefined;
    words.set(code, GRAPH);
    words.fill(0, start, end);
    words[POST] = id;
    words[POST + 1] = code.length;
    words[POST + 2] = tiles;
    words[POST + 3] = helpers;
    words[FAILED] = 0;
    const scheduler = this.schedulerOf(ranked, start, helpers).start();
    Atomics.and(words, GATE, ~CLOSED);
    this.announce();
    return scheduler;
  }

  close(): void {
    Atomics.or(this.words, GATE, CLOSED);
  }

  /** Tells the helpers to go back to the pool. */
  dismiss(): void {
    Atomics.add(this.words, DISMISSALS, 1);
    this.announce();
  }

  /** Whether a thread is standing by in this place, or has been sent for. */
  isPresent(thread: number): boolean {
    return Atomics.load(this.words, PRESENT + thread) === this.dismissals + 1;
  }

  markPresent(thread: number): void {
    Atomics.store(this.words, PRESENT + thread, this.dismissals + 1);
  }

  /** Leaves the mark alone if a later job has taken the place. */
  markAbsent(thread: number, dismissals: number): void {
    Atomics.compareExchange(this.words, PRESENT + thread, dismissals + 1, 0);
  }

  /** Sleeps until there has been more than `seen` posts, or the time is up. */
  sleep(seen: number, milliseconds: number): void {
    Atomics.add(this.words, SLEEPERS, 1);
    Atomics.wait(this.words, POSTED, seen, milliseconds);
    Atomics.sub(this.words, SLEEPERS, 1);
  }

  /** Whether the gate was open. Either way, `leave` must follow. */
  enter(): boolean {
    return (Atomics.add(this.words, GATE, 1) & CLOSED) === 0;
  }

  leave(): void {
    Atomics.sub(this.words, GATE, 1);
  }

  read(): Post {
    const { words } = this;
    const length = words[POST + 1];
    const helpers = words[POST + 3];
    const { ranked, backend } = decodeGraph(words[POST], () => words.slice(GRAPH, GRAPH + length));
    const scheduler = this.schedulerOf(ranked, this.stateStart(length), helpers);
    return { scheduler, backend, helpers, table: this.table.subarray(0, TILE_FIELDS * words[POST + 2]) };
  }

  /** Keeps the first failure of a graph. */
  fail({ code, message, index }: Failure): void {
    if (Atomics.compareExchange(this.words, FAILED, 0, 1) !== 0) return;
    // JSON may spend six characters on one.
    const text = fromText(JSON.stringify({ code, index, message: message.slice(0, FAILURE_WORDS / 8) }));
    this.words.set(text, FAILURE);
    Atomics.store(this.words, FAILED, text.length);
  }

  /** It is whole only once the helpers have left. */
  get failure(): Failure | undefined {
    const length = Atomics.load(this.words, FAILED);
    return length > 1 ? JSON.parse(toText(this.words.subarray(FAILURE, FAILURE + length))) : undefined;
  }

  private announce(): void {
    Atomics.add(this.words, POSTED, 1);
    if (Atomics.load(this.words, SLEEPERS) > 0) Atomics.notify(this.words, POSTED);
  }

  private stateStart(codeLength: number): number {
    return GRAPH + LINE * Math.ceil(codeLength / LINE);
  }

  private schedulerOf(ranked: Ranked, start: number, helpers: number): Scheduler {
    const lengths = Scheduler.lengths(ranked.graph.tasks, helpers + 1);
    let next = 0;
    return Scheduler.over(ranked, () => {
      const array = new Int32Array(this.buffer, 4 * start, lengths[next]);
      start += lengths[next++] + LINE;
      return array;
    });
  }
}
