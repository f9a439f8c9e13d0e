// Runs a method: serves its requests within the budget, the concurrency and the abort signal.
import { BudgetSpent } from "./budget.ts";
import type { MaybePromise } from "./caller.ts";
import { EvaluationError } from "./evaluation_error.ts";
import type { Gate } from "./gate.ts";
import { Aborted, type Pacer } from "./pacer.ts";
import type { Query, Sweep, SweepingTask } from "./request.ts";

/** Sweeps go through the hot loop only after this many calls have shown the functions plain. */
const PROBATION_CALLS = 1000;
/** Slower functions gain little from the hot loop, which reuses arrays and seldom stops. */
const HOT_LOOP_MAX_MS = 0.01;
/** Reading the clock costs as much as an evaluation, so the hot loop does it seldom. */
const CALLS_PER_CLOCK_READ = 400;

export class Driver {
  /** Told of each list of queries once it is served, in whole or in part. */
  observer?: (queries: readonly Query[]) => void;
  #hot = false;
  #callsSinceClock = 0;

  constructor(readonly gate: Gate, readonly pacer: Pacer, public concurrency: number) {}

  /** Runs `task` to its end. Throws `Aborted`, or `BudgetSpent` if the task does not catch it. */
  async run<T>(task: SweepingTask<T>): Promise<T> {
    let step = task.next();
    while (!step.done) {
      const request = step.value;
      let served: MaybePromise<boolean> = false;
      try {
        if (Array.isArray(request)) served = this.#serveQueries(request);
        else if (!this.pacer.aborted) served = this.#serveSweep(request);
      } catch (error) {
        served = this.#fail(error);
      }
      if (typeof served !== "boolean") served = await served;
      if (this.pacer.aborted) throw new Aborted();
      step = served ? task.next() : task.throw(new BudgetSpent());
    }
    return step.value;
  }

  /** Serves the queries that the budget covers, and says whether that was all of them. */
  #serveQueries(queries: readonly Query[]): MaybePromise<boolean> {
    const { budget } = this.gate;
    const left = { leader: budget.left("leader"), follower: budget.left("follower") };
    const covered = queries.filter((query) => query.domainOnly || left[query.level]-- > 0);
    const finish = () => {
      this.observer?.(covered);
      return covered.length === queries.length;
    };
    // An empty request is a pause in a long computation.
    if (queries.length === 0 && this.pacer.turnIsDue) return this.pacer.turn().then(() => true);
    for (let i = 0; i < covered.length && !this.pacer.aborted; i++) {
      if (this.pacer.turnIsDue) return this.#pool(covered, i).then(finish);
      const pending = this.gate.answer(covered[i]);
      if (pending) return this.#pool(covered, i + 1, pending).then(finish);
    }
    return finish();
  }

  /** Serves the queries from `next` on, `concurrency` at a time, with the `pending` one before. */
  async #pool(queries: readonly Query[], next: number, pending?: Promise<void>): Promise<void> {
    let hasFailed = false;
    // The error of the earliest query, which does not depend on timing.
    let first: { index: number; error: unknown } | undefined;
    const lane = async (answered?: MaybePromise<void>) => {
      let index = next - 1;
      try {
        while (true) {
          if (answered) await answered;
          if (this.pacer.turnIsDue) await this.pacer.turn();
          if (next >= queries.length || hasFailed || this.pacer.aborted) return;
          index = next++;
          answered = this.gate.answer(queries[index]);
        }
      } catch (error) {
        hasFailed = true;
        // A function that shares the run's signal throws because of the abort.
        if (error instanceof EvaluationError && await this.pacer.abortFollows()) return;
        if (!first || index < first.index) first = { index, error };
      }
    };
    const count = Math.min(this.concurrency, queries.length - next + (pending ? 1 : 0));
    const lanes = Array.from({ length: count }, (_, k) => lane(k === 0 ? pending : undefined));
    await this.pacer.wait(Promise.all(lanes));
    if (first) throw first.error;
  }

  /** Ends the run for a call that threw at once, unless an abort explains it. */
  #fail(error: unknown): Promise<boolean> {
    return this.#pool([], 0, Promise.reject(error)).then(() => false);
  }

  #serveSweep(sweep: Sweep): MaybePromise<boolean> {
    const { budget, callers: { follower } } = this.gate;
    const size = sweep.ys.length;
    if (!this.#hot || !follower.plain || budget.left("follower") < size) {
      return this.#serveSlowly(sweep, 0);
    }
    const interruption = follower.sweep(sweep);
    budget.used.follower += interruption?.index ?? size;
    if (interruption?.error) {
      budget.used.follower++;
      throw interruption.error;
    }
    if (interruption) return this.#serveSlowly(sweep, interruption.index, interruption.parts);
    this.#callsSinceClock += size;
    if (this.#callsSinceClock < CALLS_PER_CLOCK_READ) return true;
    this.#callsSinceClock = 0;
    if (!this.pacer.turnIsDue) return true;
    // The functions may have become slow, so the next sweep is timed again.
    this.#hot = false;
    return this.pacer.turn().then(() => true);
  }

  /** Serves a sweep from `start` on as ordinary queries, and times it for the hot loop. */
  #serveSlowly(sweep: Sweep, start: number, parts?: unknown[]): MaybePromise<boolean> {
    const { gate } = this;
    const began = performance.now();
    const queries = sweep.ys.slice(start).map((y): Query => ({ level: "follower", x: sweep.x, y }));
    const finish = (served: boolean) => {
      queries.forEach(({ score }, k) => {
        if (!score) return;
        sweep.values[start + k] = score.value;
        sweep.violations[start + k] = score.violation;
      });
      this.#hot = !gate.recorder && !this.observer &&
        gate.budget.used.follower >= PROBATION_CALLS &&
        performance.now() - began < HOT_LOOP_MAX_MS * queries.length;
      return served;
    };
    const serveRest = () => this.#serveQueries(parts ? queries.slice(1) : queries);
    const pending = parts && gate.answer(queries[0], parts);
    const served = pending ? this.#pool([], 0, pending).then(serveRest) : serveRest();
    return typeof served === "boolean" ? finish(served) : served.then(finish);
  }
}
