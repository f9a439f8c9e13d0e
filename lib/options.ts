import type { NestedDeOptions } from "./nested_de/options.ts";
import type { Point } from "./problem.ts";
import type { Progress } from "./result.ts";

/** The most evaluations that each level may use. */
export interface EvaluationBudget {
  /** The leader's limit. */
  leader?: number;
  /** The follower's limit. */
  follower?: number;
}

/** Options that `solve` and `verify` share. */
export interface RunOptions {
  /** Makes the run repeatable. When absent, `solve` takes the journal's or draws one. */
  seed?: number | string;
  /** Limits that are never exceeded. */
  maxEvaluations?: EvaluationBudget;
  /** Ends the run early. */
  signal?: AbortSignal;
  /**
   * The most calls of async functions in flight. The result does not depend on it.
   * @default {1}
   */
  concurrency?: number;
  /**
   * How far from 0 an equality may be and still hold.
   * @default {1e-6}
   */
  equalityTolerance?: number;
  /**
   * Trades evaluations for thoroughness: 2 searches about twice as widely at both levels.
   * From 0.25 to 100; not for `"nested-de"`.
   * @default {1}
   */
  effort?: number;
  /** The path of a file that records every evaluation, and from which a rerun resumes. */
  journal?: string;
  /**
   * When a few of the journal's evaluations are repeated, to see that the problem is the same.
   * `"auto"` does so only if the text of a function has changed.
   * @default {"auto"}
   */
  journalCheck?: "auto" | "always" | "never";
}

/** A point to try first. */
export interface Start {
  /** The leader's choice. */
  x: Point;
  /** A guess at the follower's response, from which its search starts. */
  y?: Point;
}

/** Options of `solve`. Those of {@linkcode NestedDeOptions} need `method: "nested-de"`. */
export interface SolveOptions extends RunOptions, NestedDeOptions {
  /**
   * `"nested-de"` is the method of Angelo, Krempser and Barbosa (CEC 2014).
   * @default {"adaptive"}
   */
  method?: "adaptive" | "nested-de";
  /** A point to try first. The result is never worse than its `x` with the true response. */
  start?: Start;
  /**
   * How far a `y` from `respond` may miss a bound, a whole number or a constraint.
   * @default {1e-6}
   */
  responseTolerance?: number;
  /** Called with the best pair so far when it changes, and now and then in between. */
  onProgress?: (progress: Progress) => void;
}
