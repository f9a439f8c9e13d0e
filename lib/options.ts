import type { Point } from "./problem.ts";
import type { FrontProgress, Progress } from "./result.ts";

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
   * @default {batch}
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
export interface Start<X = Point, Y = Point> {
  /** The leader's choice. */
  x: X;
  /** A guess at the follower's response, from which its search starts. */
  y?: Y;
}

/**
 * The mutation of a target x, where a, b and c are other members, drawn at random.
 *
 * - `"target-to-rand"`: x + F (c - x) + F (a - b)
 * - `"target-to-best"`: x + F (best - x) + F (a - b), the paper's equation 5
 * - `"best"`: best + F (a - b), the paper's equation 4
 */
export type Variant = "target-to-rand" | "target-to-best" | "best";

/** The parameters of the paper's method. The defaults are the paper's values. */
export interface NestedDeOptions {
  /**
   * The method as the paper's text gives it, or as its authors ran it. This chooses the defaults
   * of `archivedResponses`, `gamma`, `repeatedX` and `equalityTolerance`.
   * @default {"as-printed"}
   */
  reading?: "as-printed" | "as-run";
  /**
   * How many members of a follower's first population are the responses at the nearest archived
   * `x`, and not random. As run, 5.
   * @default {0}
   */
  archivedResponses?: number;
  /**
   * What happens when a trial has exactly its parent's `x`: each keeps its own `y`, or, as run,
   * both get the one that is better for the follower.
   * @default {"own-y"}
   */
  repeatedX?: "own-y" | "better-y";
  /**
   * Which pairs enter the archive: those whose `y` was solved, or the predicted ones too. `"all"` with
   * `gamma: 1` is a further fit to the paper's Tables I to IV, and fits its Tables V and VI worse.
   * @default {"solved"}
   */
  archive?: "solved" | "all";
  /**
   * The mutation at both levels.
   * @default {"target-to-rand"}
   */
  variant?: Variant;
  /**
   * β: the probability that a trial's `y` is predicted instead of solved.
   * @default {0.3}
   */
  beta?: number;
  /**
   * γ: the first generation that may predict. The initial population is generation 0. As run, 2.
   * @default {1}
   */
  gamma?: number;
  /**
   * The number of archived neighbours in a prediction.
   * @default {2}
   */
  k?: number;
  /**
   * The power of the inverse distance that weights a neighbour.
   * @default {2}
   */
  p?: number;
  /**
   * F: the scale of a mutation's differences.
   * @default {0.8}
   */
  scaleFactor?: number;
  /**
   * CR: the probability that a variable comes from the mutant.
   * @default {0.9}
   */
  crossoverRate?: number;
  /**
   * The size of the leader's population.
   * @default {30}
   */
  leaderPopulation?: number;
  /**
   * The size of the follower's population.
   * @default {30}
   */
  followerPopulation?: number;
  /**
   * The leader stops when its variance ratio (equation 7) falls below this.
   * @default {1e-5}
   */
  leaderTolerance?: number;
  /**
   * A follower solve stops when its variance ratio (equation 8) falls below this.
   * @default {1e-5}
   */
  followerTolerance?: number;
  /**
   * The most generations of the leader.
   * @default {200}
   */
  leaderGenerations?: number;
  /**
   * The most generations of a follower solve.
   * @default {200}
   */
  followerGenerations?: number;
}

/** Options of `solve`. Those of {@linkcode NestedDeOptions} need `method: "nested-de"`. */
export interface SolveOptions extends RunOptions, NestedDeOptions {
  /**
   * `"nested-de"` is the method of Angelo, Krempser and Barbosa (CEC 2014).
   * @default {"adaptive"}
   */
  method?: "adaptive" | "nested-de";
  /**
   * A point to try first, or a list of them. Unless values are noisy, the result is never worse than
   * any such `x` with its true response.
   */
  start?: Start | readonly Start[];
  /**
   * How many values of `x` are solved in one round, up to 1,024. Set it to the number of workers.
   * Like the seed, it shapes the result. When absent, `solve` takes the journal's.
   * @default {1}
   */
  batch?: number;
  /** Whether values vary from call to call. When absent, the run repeats an early solve to find out. */
  noisy?: boolean;
  /**
   * How far a `y` from `respond` may miss a bound, a whole number or a constraint.
   * @default {1e-6}
   */
  responseTolerance?: number;
  /** Called with the best pair so far when it changes, and now and then in between. */
  onProgress?: (progress: Progress) => void;
}

/** Options of `solveFront`: those of `solve` with the default method. */
export interface FrontOptions
  extends RunOptions, Pick<SolveOptions, "start" | "batch" | "noisy" | "responseTolerance"> {
  /** The only method that finds fronts. */
  method?: "adaptive";
  /** Called with the front so far when it changes, and now and then in between. */
  onProgress?: (progress: FrontProgress) => void;
}

/** The options of a problem from `defineProblem`, whose starts may be given by name. */
export type NamedOptions<Options, X, Y> = Omit<Options, "start"> & {
  start?: Start<X | Point, Y | Point> | readonly Start<X | Point, Y | Point>[];
};
