/** The values of one level's variables. */
export type Point = readonly number[];

/** A function of the leader's `x` and the follower's `y`. It may be async. */
export type PairFunction<T> = (x: Point, y: Point) => T | PromiseLike<T>;

/** What one call of {@linkcode Level.evaluate} gives. */
export interface Evaluation {
  /** The objective's value. NaN or an infinity marks the evaluation as failed. */
  objective: number;
  /** Values that must be at most 0. */
  constraints?: readonly number[];
  /** Values that must be 0. */
  equalities?: readonly number[];
}

/** One decision maker. It has either `objective`, with any constraints, or `evaluate`. */
export interface Level {
  /** `[low, high]` for each variable. Equal ends fix the variable. */
  bounds: readonly (readonly number[])[];
  /** The value to optimise. NaN or an infinity marks the evaluation as failed. */
  objective?: PairFunction<number>;
  /**
   * Whether the objective is minimised or maximised. Results are reported in this sense.
   * @default {"min"}
   */
  sense?: "min" | "max";
  /** Values that must be at most 0. */
  constraints?: PairFunction<readonly number[]>;
  /** Values that must be 0, within the option `equalityTolerance`. */
  equalities?: PairFunction<readonly number[]>;
  /** Indices, from 0, of the whole-number variables. */
  integers?: readonly number[];
  /** Objective and constraints from one call, in place of the three functions. */
  evaluate?: PairFunction<Evaluation>;
}

/** The level that answers the leader. */
export interface Follower extends Level {
  /** An exact solver of the follower: its best `y` at `x`, or `null` where it has none. */
  respond?: (x: Point) => Point | null | PromiseLike<Point | null>;
}

/** A bilevel problem: the leader picks `x`, and the follower answers with its own best `y`. */
export interface Problem {
  /** A label for reports and journals. No method sees it. */
  name?: string;
  /** The level that picks `x` and is judged on `x` and `y`. */
  leader: Level;
  /** The level that picks `y` once `x` is known. */
  follower: Follower;
  /**
   * Which of several equally good responses counts: the leader's best or its worst.
   * @default {"optimistic"}
   */
  attitude?: "optimistic" | "pessimistic";
}
