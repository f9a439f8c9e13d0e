import type { Point, ProblemInput } from "../../lib/problem.ts";
import type { TestLevel } from "../test_problem.ts";

/** A problem whose follower has its own solver. It can be passed to `solve` as it is. */
export interface Application extends ProblemInput {
  /** The canonical name. */
  name: string;
  /** Where the problem comes from. */
  source: string;
  /** The level that picks `x`. It has bounds, perhaps a `domain`, and no other constraint. */
  leader: TestLevel;
  /** The solver. Its answer depends on `x` alone, not on earlier calls. */
  follower: { respond: (x: Point) => number[] };
}

/** The best point that any search has found. */
export interface BestKnown {
  /** The leader's decision. */
  x: number[];
  /** The leader's objective at `x` and its response, in the leader's sense. */
  value: number;
  /** The search that found it. */
  foundBy: string;
}

/** An application of the suite. */
export interface SuiteApplication extends Application {
  /** What runs are measured against. */
  bestKnown: BestKnown;
}

/** What a generated application is drawn from. */
export interface GeneratorOptions {
  /**
   * A whole number that, with the size, fixes the data.
   * @default {1}
   */
  seed?: number;
}

/** The leader's value at `x`, after one solve of the follower. */
export function composedValue({ leader, follower }: Application, x: Point): number {
  return leader.objective(x, follower.respond(x));
}
