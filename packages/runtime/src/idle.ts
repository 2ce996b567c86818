import { whenIdle } from './host.js';

/** Memory that has not been asked for in this long is given up. */
const IDLE_MILLISECONDS = 10_000;

/** Acts once it has gone untouched for a while. A touch costs far less than setting a timer anew. */
export class IdleTimer {
  private armed = false;
  private touched = false;

  constructor(private readonly action: () => void) {}

  touch(): void {
    this.touched = this.armed;
    if (!this.armed) this.arm(2);
  }

  /** It looks twice in each period, so that the action is at most half a period late. */
  private arm(looks: number): void {
    this.armed = true;
    whenIdle(IDLE_MILLISECONDS / 2, () => {
      const left = this.touched ? 2 : looks - 1;
      this.armed = this.touched = false;
      if (left > 0) this.arm(left);
      else this.action();
    });
  }
}
