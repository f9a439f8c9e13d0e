const TURN_INTERVAL_MS = 25;
/** How long an aborted run waits for calls in flight. A simulator that hangs must not hold it. */
const ABORT_GRACE_MS = 1000;

/** Thrown out of the driver when the run's signal is aborted. */
export class Aborted extends Error {}

/** `setImmediate` where there is one: `setTimeout` idles for a millisecond or more. */
const defer = (globalThis as { setImmediate?: (callback: () => void) => unknown }).setImmediate ??
  setTimeout;

/** Gives the event loop its turns during synchronous work, so that timers and signals fire. */
export class Pacer {
  #lastTurn = performance.now();

  constructor(public signal: AbortSignal | undefined, readonly onTurn: () => void) {}

  get aborted(): boolean {
    return this.signal?.aborted ?? false;
  }

  get turnIsDue(): boolean {
    return performance.now() - this.#lastTurn > TURN_INTERVAL_MS;
  }

  async turn(): Promise<void> {
    this.#lastTurn = performance.now();
    await new Promise<void>((resolve) => defer(() => resolve()));
    this.onTurn();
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
