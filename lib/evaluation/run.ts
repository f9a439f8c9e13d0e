// What a method is given. It has no way to a user's function, a name or a known optimum.
import type { Box } from "../numerics/box.ts";
import type { Random } from "../numerics/random.ts";
import type { Point } from "../problem.ts";
import type { ResponseStatus } from "../result.ts";
import type { Budget } from "./budget.ts";
import type { LevelName, Score, Task } from "./request.ts";

/** The form of a problem. */
export interface Shape {
  readonly leader: Box;
  readonly follower: Box;
  readonly pessimistic: boolean;
  /** Whether the follower has a solver of its own. */
  readonly responds: boolean;
  /** Whether that solver can be asked for another of the responses that tie. */
  readonly breaksTies: boolean;
  readonly hasDomain: Readonly<Record<LevelName, boolean>>;
  /** What a follower evaluation costs, in leader evaluations. */
  readonly costRatio: number;
}

/** A pair that a method offers as its answer. Neither score is a failure. */
export interface Answer {
  readonly x: Point;
  readonly y: Point;
  readonly leader: Score;
  readonly follower: Score;
  readonly feasible: boolean;
  readonly response: ResponseStatus;
}

export interface Run {
  readonly shape: Shape;
  readonly random: Random;
  /** How many calls may be in flight. The result must not depend on it. */
  readonly concurrency: number;
  /** Runs `task` so that the history gains at most one entry, at its end. */
  asOneStep<T>(task: Task<T>): Task<T>;
  readonly budget: Budget;
  /** Replaces the answer that the run would give if it ended now. */
  report(answer: Answer): void;
}
