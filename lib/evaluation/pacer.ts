const TURN_INTERVAL_MS = 25;
/** How long an aborted run waits for calls in flight. A simulator that hangs must not hold it. */
export const ABORT_GRACE_MS = 1000;
/** Ctrl-C reaches a simulator's process too, whose death can be seen this long before the abort. */
export const STOP_LAG_MS = 200;
/** A call that took less than this waited for no process. */
export const SHORTEST_PROCESS_MS = 0.5;
/** A wrapper may turn a death into a number, so a value is doubted too: for this share of its time. */
const DOUBT_SHARE = 0.05;

/** How long to wait for a stop that may have spoiled a call which took `ms`. */
export function doubtOf(hasFailed: boolean, ms: number): number {
  return hasFailed ? STOP_LAG_MS : Math.min(DOUBT_SHARE * ms, STOP_LAG_MS);
}

/** Thrown out of the driver when the run's signal is aborted. */
export class Aborted extends Error {}

/** `setImmediate` where there is one: `setTimeout` idles for a millisecond or more. */
const defer = (globalThis as { setImmediate?: (callback: () => void) => unknown }).setImmediate ??
  setTimeout;

/** Gives the event loop its turns during synchronous work, so that timers and signals fire. */
export class Pacer {
  onTurn?: () => void;
  #lastTurn = performance.now();
  #turn?: Promise<void>;

  constructor(readonly signal: AbortSignal | undefined) {}

  get aborted(): boolean {
    return this.signal?.aborted ?? false;
  }

  get turnIsDue(): boolean {
    return performance.now() - this.#lastTurn > TURN_INTERVAL_MS;
  }

  /** All who ask share one turn; otherwise each would work on while the others wait. */
  turn(): Promise<void> {
    return this.#turn ??= new Promise<void>((resolve) => defer(() => resolve())).then(() => {
      this.#turn = undefined;
      this.#lastTurn = performance.now();
      this.onTurn?.();
    });
  }

  /** Whether the run is aborted now or within `ms`, which would explain a call that just failed. */
  async abortFollows(ms = STOP_LAG_MS): Promise<boolean> {
    if (!this.signal || this.aborted) return this.aborted;
    // In short waits, as a thread that is busy or held up would spend one long wait without listening.
    for (let left = ms; left >= 1 && !this.aborted; left -= TURN_INTERVAL_MS) {
      await new Promise((resolve) => setTimeout(resolve, Math.min(left, TURN_INTERVAL_MS)));
    }
    // After a long synchronous call a timer and a signal are both due, and the timer comes first.
    await new Promise<void>((resolve) => defer(() => resolve()));
    return this.aborted;
  }

  /** Waits for `work`, or for a short while after an abort. */
  async wait(work: Promise<unknown>): Promise<void> {
    const { signal } = this;
    if (!signal) return void await work;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let startGrace = () => {};
    const graceOver = new Promise((resolve) => {
      startGrace = () => void (timer = setTimeout(resolve, ABORT_GRACE_MS));
    });
    if (signal.aborted) startGrace();
    else signal.addEventListener("abort", startGrace);
    try {
      await Promise.race([work, graceOver]);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", startGrace);
    }
  }
}
