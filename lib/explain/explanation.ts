// The public types of `explain`.
import type { RunOptions, SolveOptions } from "../options.ts";
import type { LevelResult } from "../result.ts";

/** Options of `explain`. A `journal` gives it the solves of the run that wrote it, and records its own. */
export interface ExplainOptions extends RunOptions, Pick<SolveOptions, "responseTolerance"> {
  /** The most new solves of the follower. By default, 20 for each variable of `x`, from 40 to 200. */
  solves?: number;
}

/** A constraint at the answer, or a bound that a variable is at. */
export interface Limit {
  /** Such as `leader.constraints[0]`, or `toll at its upper bound`. */
  name: string;
  /** Whose limit it is. */
  level: "leader" | "follower";
  /** What kind of limit it is. */
  kind: "constraint" | "equality" | "bound";
  /** The constraint's value, which is at most 0 where it holds; or the variable's. */
  value: number;
  /** Whether it has no room left, or is broken. */
  binds: boolean;
}

/** One solve along a sweep. */
export interface SweepPoint {
  /** The value of the variable that moves. */
  at: number;
  /** The follower's response, or `null` where it has none. */
  y: number[] | null;
  /** The leader's objective, or all of them for a front. It is empty where there is none. */
  values: number[];
  /** Whether the constraints of both levels hold. */
  feasible: boolean;
}

/** A place where the response changes its character. */
export interface Switch {
  /** It lies between these two values of the variable. */
  between: [number, number];
  /** The response jumps, bends as a limit starts or stops binding, or starts or stops existing. */
  kind: "jump" | "kink" | "edge";
  /** The follower's limits that bind on one side only. */
  limits: string[];
}

/** What happens as one variable of `x` moves, and the others stay at the answer. */
export interface Sweep {
  /** The variable's place in `x`. */
  index: number;
  /** How to draw it: on a plain or a log scale, as whole numbers, or by the names of its choices. */
  scale: "linear" | "log" | "whole" | string[];
  /** In order, with the answer among them. */
  points: SweepPoint[];
  /** In order. */
  switches: Switch[];
}

/** The response that the opposite `attitude` would get at the answer's `x`. */
export interface OtherTie {
  /** That response. It is the answer's own if no other is as good for the follower. */
  y: number[];
  /** The leader's value there. */
  value: number;
  /** How much worse that is for the leader than the answer. A pessimist's is at most 0. */
  loss: number;
  /** Whether the leader's constraints hold there. */
  feasible: boolean;
}

/** What `explain` found: plain data that survives `JSON.stringify`. */
export interface Explanation {
  /** The name of each entry of `x` and of `y`. */
  names: { x: string[]; y: string[] };
  /** The pair that is explained. */
  x: number[];
  /** Every constraint, and the bounds that a variable is at. */
  limits: Limit[];
  /** One for each variable that is free to move, as far as the solves went. */
  sweeps: Sweep[];
  /** `null` where it cannot be told: for a front, for noise, for `respond` without `breakTie`, or for want of budget. */
  tie: OtherTie | null;
  /** The new solves that were made and allowed, and those of the run that were used in place of new ones. */
  solves: { made: number; allowed: number; reused: number };
  /** The evaluations that it took. */
  evaluations: Record<"leader" | "follower", LevelResult["evaluations"]>;
  /** False if `maxEvaluations` or `signal` cut it short. */
  complete: boolean;
}
