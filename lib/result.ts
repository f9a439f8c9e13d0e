import type { NamedValues } from "./problem.ts";

/** Why a run ended. */
export type StopReason = "converged" | "generations" | "budget" | "aborted";

/**
 * How far `y` can be trusted as the follower's answer to `x`.
 *
 * - `"predicted"`: an estimate; no follower solve was finished at this `x`.
 * - `"solved"`: the outcome of a follower solve, or of `respond`.
 * - `"verified"`: solved, and an independent global search found nothing better.
 */
export type ResponseStatus = "predicted" | "solved" | "verified";

/** One level's side of an answer. */
export interface LevelResult {
  /** The objective at `x` and `y`, in the level's own sense. */
  value: number;
  /** The sum of the amounts by which the level's constraints are missed. */
  violation: number;
  /** The number of points at which the level's functions were called, for any purpose. */
  evaluations: number;
  /** How many of those evaluations gave NaN or an infinity. */
  failures: number;
}

/** The leader's side of an answer. */
export interface LeaderResult extends LevelResult {
  /**
   * Present where values are noisy. `value` is then the mean of fresh draws at `x`, which played no
   * part in choosing it, and this is the standard error of that mean.
   */
  standardError?: number;
}

/** The answers of `respond` that were not used, as they missed the follower's constraints. */
export interface Rejections {
  /** How many there were. */
  count: number;
  /** The most by which one missed a constraint. */
  largestMiss: number;
}

/** The follower's side of an answer. */
export interface FollowerResult extends LevelResult {
  /** How far `y` can be trusted. */
  response: ResponseStatus;
  /** Present if `respond` missed a constraint by more than `responseTolerance`. */
  rejected?: Rejections;
}

/** One of several followers' side of an answer. */
export interface FollowerOutcome {
  /** Its objective at `x` and `y`, in its own sense. */
  value: number;
  /** The most that it was seen to gain by changing only its own variables. */
  regret: number;
}

/** A pair by the names of its variables. */
export interface NamedPair<X = NamedValues, Y = NamedValues> {
  /** The leader's choice. */
  x: X;
  /** The follower's answer. */
  y: Y;
}

/** The best pair's value at one moment of a run. */
export interface HistoryEntry {
  /** Leader evaluations so far. */
  leaderEvaluations: number;
  /** Follower evaluations so far. */
  followerEvaluations: number;
  /** The leader's value. It can worsen when a check overturns the best pair. */
  value: number;
  /** Whether the pair met the constraints of both levels. */
  feasible: boolean;
}

/** The best pair so far, with the counts so far. */
export interface Progress {
  /** The leader's choice. */
  x: number[];
  /** The follower's answer. */
  y: number[];
  /** Whether the pair meets the constraints of both levels. */
  feasible: boolean;
  /** The leader's value and counts. */
  leader: LeaderResult;
  /** The follower's value and counts. Of several: the sums, and the weakest status. */
  follower: FollowerResult;
  /** Present where there are several followers. */
  followers?: FollowerOutcome[];
  /** Present for a problem from `defineProblem`. */
  named?: NamedPair;
  /** What to know before trusting the answer. Absent if there is nothing. */
  warnings?: string[];
}

/** The outcome of a run: plain data that survives `JSON.stringify`. */
export interface Result extends Progress {
  /** The method that ran. */
  method: "adaptive" | "nested-de";
  /** The seed that repeats this run. */
  seed: number | string;
  /** Why the run ended. */
  stop: StopReason;
  /** The best pair's value each time it changed, and at the end. */
  history: HistoryEntry[];
}

/** One compromise between the leader's objectives. */
export interface FrontPoint extends Pick<Progress, "x" | "y" | "followers" | "named" | "warnings"> {
  /** The leader's objectives, each in its own sense. */
  values: number[];
  /** How far `y` can be trusted. */
  response: ResponseStatus;
}

/** The front so far, with the counts so far. */
export interface FrontProgress {
  /** Feasible points of which none beats another in every objective, in order of the first. */
  points: FrontPoint[];
  /** Whether each objective is minimised or maximised. */
  senses: ("min" | "max")[];
  /** The leader's counts. */
  leader: Pick<LevelResult, "evaluations" | "failures">;
  /** The counts of the follower, or of all followers. */
  follower: Pick<LevelResult, "evaluations" | "failures">;
  /** What to know before trusting the front. Absent if there is nothing. */
  warnings?: string[];
}

/** The outcome of `solveFront`: plain data that survives `JSON.stringify`. */
export interface FrontResult extends FrontProgress {
  /** The seed that repeats this run. */
  seed: number | string;
  /** Why the run ended. */
  stop: StopReason;
}

/** The outcome of `solve` for a problem from `defineProblem`. */
export interface NamedResult<X, Y> extends Omit<Result, "named"> {
  /** The answer by the names of its variables. */
  named: NamedPair<X, Y>;
}

/** The outcome of `solveFront` for a problem from `defineProblem`. */
export interface NamedFront<X, Y> extends Omit<FrontResult, "points"> {
  /** The front, with each point by the names of its variables too. */
  points: (Omit<FrontPoint, "named"> & { named: NamedPair<X, Y> })[];
}
