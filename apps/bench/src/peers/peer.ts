import type { Call } from '../calls/call.js';
import type { Backend, Output, Problem } from '../problem.js';
import { readerOf, type Routine, type Value } from '../routine.js';

export interface LoadedPeer extends Pick<Peer, 'optional'> {
  /** As in `--peers`. The names of a JavaScript peer's routines begin with it. */
  name: string;
  /** Its version and whatever else decides its speed, for the record. */
  about: Record<string, string>;
  /** What holds it below its best. */
  warnings: string[];
  /** It can do every case, so a failure is the bench's own fault. Other peers fail on some shapes, or on complex numbers. */
  complete?: boolean;
  /** Its ways of doing a call. Setting them up is not timed. */
  routines(call: Call, problem: Problem, threads: number): Iterable<Routine>;
}

export interface Peer {
  /** The back ends of ours that it runs beside, and whether it runs beside the small calls. */
  beside: (Backend | 'small')[];
  /** Targets are judged even without it. */
  optional?: boolean;
  /** Rejects with a message that says how to get the peer. */
  load(): Promise<Omit<LoadedPeer, 'name'>>;
}

/** A library's named ways as routines. */
export function routinesOf<M>(
  library: string,
  ways: Record<string, () => Value<M>> | undefined,
  { read, release }: { read(matrix: M): Output; release?(value: Value<M>): void },
): Routine<Value<M>>[] {
  return Object.entries(ways ?? {}).map(([name, call]) => ({
    name: `${library} ${name}`,
    call,
    read: readerOf(read),
    release,
  }));
}
