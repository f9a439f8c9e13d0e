import type { RunOptions } from "../options.ts";
import type { Progress, Result } from "../result.ts";

/** Options of the solver for fully linear problems. */
export interface LinearOptions extends Pick<RunOptions, "seed" | "maxEvaluations" | "signal"> {
  /**
   * The search stops after about 20 seconds' work times this, with the gap that is left. The work is
   * counted, not timed, so a seed gives the same result on any machine. From 0.01 to `Infinity`.
   * @default {1}
   */
  effort?: number;
  /** The other file of the pair, where it is not the one that would be found beside `path`. */
  partner?: string | URL;
  /** Called with the best pair so far when it changes, and now and then in between. */
  onProgress?: (progress: Progress) => void;
}

/**
 * The usual result, with what is proved about it. A leader evaluation is a solve of the relaxation,
 * and a follower evaluation is a solve over the follower's columns.
 */
export interface LinearResult extends Omit<Result, "method"> {
  /** The method that ran. */
  method: "branch-and-bound";
  /** The names of the columns, in the order of `x` and `y`. */
  names: { x: string[]; y: string[] };
  /** The sense in which each level was solved. A file that records none minimises. */
  senses: { leader: "min" | "max"; follower: "min" | "max" };
  /** Whether it is proved that no pair is better for the leader. */
  optimal: boolean;
  /** No pair is better for the leader than this value; `null` where no bound is known. */
  bound: number | null;
  /** `|value - bound| / max(1, |value|)`; `null` without a bound or a feasible pair. */
  gap: number | null;
  /** The nodes of the search tree that were solved. */
  nodes: number;
}
