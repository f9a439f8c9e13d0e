// Turns queries into scores: counts them, and replays or records them in a journal.
import type { LevelName, Shape } from "../input/shape.ts";
import type { AnyProblem } from "../problem.ts";
import type { Rejections } from "../result.ts";
import type { Budget } from "./budget.ts";
import { Caller, type MaybePromise } from "./caller.ts";
import type { Outcome } from "./outcome.ts";
import { FAILED, type Query } from "./request.ts";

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
  rejected?: Rejections;
  recorder?: Recorder;
  readonly #players: readonly Caller[];

  constructor(
    problem: AnyProblem,
    readonly shape: Shape,
    equalityTolerance: number,
    readonly budget: Budget,
    responseTolerance?: number,
  ) {
    const caller = (level: LevelName, player?: number) =>
      new Caller(problem, shape, { level, player }, equalityTolerance, responseTolerance);
    this.callers = { leader: caller("leader"), follower: caller("follower") };
    this.#players = shape.game?.players.map((_, k) => caller("follower", k)) ?? [];
  }

  callerOf({ level, player }: Pick<Query, "level" | "player">): Caller {
    return player === undefined ? this.callers[level] : this.#players[player];
  }

  /** Fills in the query's score. `parts` are the returns that an interrupted sweep already has. */
  answer(query: Query, parts?: unknown[]): MaybePromise<void> {
    const caller = this.callerOf(query);
    if (query.domainOnly) return caller.checkDomain(query);
    this.budget.used[query.level]++;
    const outcome = this.recorder
      ? this.recorder.recall(query, () => caller.call(query))
      : caller.call(query, parts);
    if (outcome instanceof Promise) return outcome.then((value) => this.#accept(query, value));
    this.#accept(query, outcome);
  }

  #accept(query: Query, outcome: Outcome): void {
    const { reader } = this.callerOf(query);
    query.score = reader.score(outcome);
    if (query.score === FAILED && query.y) query.rows = reader.brokenRows(outcome);
    if (outcome.response) query.y = outcome.response;
    const miss = reader.missOfResponse(outcome);
    if (miss > 0) {
      const { count = 0, largestMiss = 0 } = this.rejected ?? {};
      this.rejected = { count: count + 1, largestMiss: Math.max(largestMiss, miss) };
      return;
    }
    // A null from `respond` is an answer: the follower has no feasible y.
    if (outcome.response === null) this.refusals++;
    else if (query.score === FAILED) this.failures[query.level]++;
  }
}
