// What a method is given. It has no way to a user's function, a name or a known optimum.
import type { Shape } from "../input/shape.ts";
import type { Random } from "../numerics/random.ts";
import type { Point } from "../problem.ts";
import type { FollowerOutcome, ResponseStatus } from "../result.ts";
import type { Budget } from "./budget.ts";
import type { Score, Task } from "./request.ts";

/** A pair that a method offers as its answer. Neither score is a failure. */
export interface Answer {
  readonly x: Point;
  readonly y: Point;
  readonly leader: Score;
  readonly follower: Score;
  readonly feasible: boolean;
  readonly response: ResponseStatus;
  /** Of the leader's value, where that is a mean of fresh draws. */
  readonly standardError?: number;
  /** Of several followers, whose values are in their own senses here. */
  readonly followers?: readonly FollowerOutcome[];
  readonly warnings?: readonly string[];
}

/** A solve that another run has paid for. A failed one has no `y`, and one cut short no `leader`. */
export interface PaidSolve {
  readonly x: Point;
  readonly y?: Point;
  readonly follower: Score;
  readonly leader?: Score;
}

export interface Run {
  readonly shape: Shape;
  readonly random: Random;
  /** How many calls may be in flight. The result must not depend on it. */
  readonly concurrency: number;
  /** Runs `task` so that the history gains at most one entry, at its end. */
  asOneStep<T>(task: Task<T>): Task<T>;
  readonly budget: Budget;
  /** Adds a warning that holds whatever the answer. */
  warn(warning: string): void;
  /** Keeps a solve of the user's own solver, for `explain` to use again. */
  keep(solve: PaidSolve): void;
  /** Replaces the answer that the run would give if it ended now. */
  report(answer: Answer): void;
}
