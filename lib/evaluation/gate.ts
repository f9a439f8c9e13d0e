// Turns queries into scores: counts them, and replays or records them in a journal.
import type { Problem } from "../problem.ts";
import type { Budget } from "./budget.ts";
import { Caller, type MaybePromise } from "./caller.ts";
import type { Outcome } from "./outcome.ts";
import { FAILED, type LevelName, type Query } from "./request.ts";
import type { Shape } from "./run.ts";

/** A store of evaluations, such as a journal. */
export interface Recorder {
  /** The stored outcome of `query`, or else that of `call`, which is then stored. */
  recall(query: Query, call: () => MaybePromise<Outcome>): MaybePromise<Outcome>;
}

export class Gate {
  readonly callers: Readonly<Record<LevelName, Caller>>;
  readonly failures: Record<LevelName, number> = { leader: 0, follower: 0 };
  /** How often `respond` gave null. */
  refusals = 0;
  recorder?: Recorder;

  constructor(
    problem: Problem,
    shape: Shape,
    equalityTolerance: number,
    readonly budget: Budget,
  ) {
    const caller = (level: LevelName) =>
      new Caller(level, problem[level], shape[level], equalityTolerance);
    this.callers = { leader: caller("leader"), follower: caller("follower") };
  }

  /** Fills in the query's score. `parts` are the returns that an interrupted sweep already has. */
  answer(query: Query, parts?: unknown[]): MaybePromise<void> {
    const caller = this.callers[query.level];
    this.budget.used[query.level]++;
    const outcome = this.recorder
      ? this.recorder.recall(query, () => caller.call(query))
      : caller.call(query, parts);
    if (outcome instanceof Promise) return outcome.then((value) => this.#accept(query, value));
    this.#accept(query, outcome);
  }

  #accept(query: Query, outcome: Outcome): void {
    query.score = this.callers[query.level].reader.score(outcome);
    if (outcome.response) query.y = outcome.response;
    // A null from `respond` is an answer: the follower has no feasible y.
    if (outcome.response === null) this.refusals++;
    else if (query.score === FAILED) this.failures[query.level]++;
  }
}
