const TURN_INTERVAL_MS = 25;
/** How long an aborted run waits for calls in flight. A simulator that hangs must not hold it. */
export const ABORT_GRACE_MS = 1000;
/** Ctrl-C reaches a simulator's process too, whose death can be seen this long before the abort. */
const ABORT_LAG_MS = 5;

/** Thrown out of the driver when the run's signal is aborted. */
export class Aborted extends Error {}

/** `setImmediate` where there is one: `setTimeout` idles for a millisecond or more. */
const defer = (globalThis as { setImmediate?: (callback: () => void) => unknown }).setImmediate ??
  setTimeout;

/** Gives the event loop its turns during synchronous work, so that timers and signals fire. */
export class Pacer {
  #lastTurn = performance.now();
  #turn?: Promise<void>;

  constructor(readonly signal: AbortSignal | undefined, readonly onTurn: () => void) {}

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
      this.onTurn();
    });
  }

  /** Whether the run is aborted now or in a moment, which would explain a call that just failed. */
  async abortFollows(): Promise<boolean> {
    if (this.signal && !this.aborted) {
      await new Promise((resolve) => setTimeout(resolve, ABORT_LAG_MS));
    }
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
