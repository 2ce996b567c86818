// The calling thread's side of standby: it sends for helpers, dismisses them, and lets the event loop turn.
import { sharedHeap, type Heap } from '../heap.js';
import { nextTurn } from '../host.js';
import { droppedBytes } from '../memory.js';
import { SLICE_MILLISECONDS } from '../options.js';
import { submit } from '../pool.js';
import { singleton } from '../singleton.js';
import { Mailbox } from './mailbox.js';

export interface Team {
  heap: Heap;
  mailbox: Mailbox;
  /** Jobs whose end has not been heard of. */
  jobs: number;
  /** Why a helper could not start, or died. No more are sent for. */
  problem?: Error;
}

/** A team lasts as long as the heap that its helpers hold. */
const state = singleton('standby', () => ({
  teams: new WeakMap<Heap, Team>(),
  mailbox: undefined as Mailbox | undefined,
  /** How long the calling thread has worked with helpers since the event loop was last let turn. */
  heldMilliseconds: 0,
}));

export function currentTeam(): Team | undefined {
  const heap = sharedHeap();
  if (!heap) return undefined;
  let team = state.teams.get(heap);
  if (!team) state.teams.set(heap, (team = { heap, mailbox: Mailbox.create(), jobs: 0 }));
  return team;
}

/** Sends for those of the helpers that are not standing by. Nobody waits for them. */
export function muster(team: Team, helpers: number): void {
  const { mailbox, heap } = team;
  state.mailbox = mailbox;
  for (let thread = 0; thread < helpers && !team.problem; thread++) {
    if (mailbox.isPresent(thread)) continue;
    mailbox.markPresent(thread);
    // The pool takes a thread for busy until it hears otherwise, which it does only when the event loop turns.
    if (++team.jobs > helpers) state.heldMilliseconds = Infinity;
    const { buffer, dismissals } = mailbox;
    void submit(
      { mailbox: buffer, heap: heap.data, thread, dismissals, dropped: droppedBytes() },
      helpers + 1,
    )
      .catch((error: Error) => (team.problem = error))
      .finally(() => team.jobs--);
  }
}

/** Frees the pool's threads for other jobs. */
export function dismissStandby(): void {
  state.mailbox?.dismiss();
  state.mailbox = undefined;
}

export function recordHold(milliseconds: number): void {
  state.heldMilliseconds += milliseconds;
}

/**
 * Lets the event loop turn, if runs with helpers have held it for a few milliseconds in all. A loop of them needs
 * that: it is when memory comes back.
 */
export function turnIfDue(): Promise<void> | undefined {
  if (state.heldMilliseconds < SLICE_MILLISECONDS) return undefined;
  state.heldMilliseconds = 0;
  return nextTurn();
}
