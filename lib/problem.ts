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
  /** `[low, high]` for each variable. Equal ends fix it, and an end may be infinite. */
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
  /** Indices of whole-number variables whose order means nothing. They need not be in `integers`. */
  categorical?: readonly number[];
  /** Objective and constraints from one call, in place of the three functions. */
  evaluate?: PairFunction<Evaluation>;
  /** Indices of positive variables that are searched on a log scale. Functions see plain values. */
  logarithmic?: readonly number[];
  /**
   * Cheap values that must be at most 0, of `x` alone for the leader. They are checked first and
   * not counted, and no other function of the level is called outside them.
   */
  domain?: PairFunction<readonly number[]>;
  /**
   * What an evaluation costs, relative to the other level's. It steers the search's effort.
   * @default {1}
   */
  cost?: number;
}

/** A linear limit on `y`: the sum of `values[k] * y[indices[k]]` is at most `upper`. */
export interface TieLimit {
  /** Places in `y`. */
  indices: readonly number[];
  /** The coefficient of each. */
  values: Point;
  /** The most that the sum may be. */
  upper: number;
}

/** The level that answers the leader. */
export interface Follower extends Level {
  /** An exact solver of the follower: its best `y` at `x`, or `null` where it has none. */
  respond?: (x: Point) => Point | null | PromiseLike<Point | null>;
  /**
   * Beside `respond`: of the best responses at `x`, one with the least sum of `weights[j] * y[j]`.
   * With it, `attitude` decides between responses that tie. A follower with `integers` may be given
   * `limits`, which that response must meet; it returns `null` where no best response does.
   */
  breakTie?: (
    x: Point,
    weights: Point,
    limits?: readonly TieLimit[],
  ) => Point | null | PromiseLike<Point | null>;
}

/** A follower that is only a solver. Its value is reported as 0, and it cannot be verified. */
export interface RespondingFollower extends Pick<Follower, "breakTie" | "cost" | "integers"> {
  /** The follower's best `y` at `x`, of up to 100,000 values, or `null` where it has none. */
  respond: (x: Point) => Point | null | PromiseLike<Point | null>;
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

/** What `solve` accepts: a {@linkcode Problem}, or one whose follower is only a solver. */
export interface ProblemInput extends Omit<Problem, "follower"> {
  /** The level that picks `y` once `x` is known. */
  follower: Follower | RespondingFollower;
}

/** Followers that answer together, with an equilibrium: none can gain by changing only its own variables. */
export interface Followers {
  /** Up to 50. `y` is their variables joined in order, and every function sees all of it. */
  followers: readonly Level[];
  /** Values that must be at most 0, and that bind every follower. */
  shared?: PairFunction<readonly number[]>;
  /**
   * Required with `shared`. `"variational"` counts only equilibria in which a shared constraint has
   * the same price for every follower. `"any"` counts all, and `attitude` chooses among them.
   */
  equilibrium?: "variational" | "any";
}

/** A bilevel problem with several followers. `attitude` chooses among their equilibria. */
export interface Game extends Omit<Problem, "follower">, Followers {}

/** What one call of {@linkcode FrontLeader.evaluate} gives. */
export interface FrontEvaluation extends Omit<Evaluation, "objective"> {
  /** Two to four values. NaN or an infinity marks the evaluation as failed. */
  objectives: readonly number[];
}

/** A leader with several objectives. It has either `objectives`, with any constraints, or `evaluate`. */
export interface FrontLeader extends Omit<Level, "objective" | "sense" | "evaluate"> {
  /** Two to four values to optimise. NaN or an infinity marks the evaluation as failed. */
  objectives?: PairFunction<readonly number[]>;
  /** For each objective, whether it is minimised, as it is by default, or maximised. */
  senses?: readonly ("min" | "max")[];
  /** Objectives and constraints from one call. One that failed may give `{ objective: NaN }`. */
  evaluate?: PairFunction<FrontEvaluation | Evaluation>;
}

/** What `solveFront` accepts: a leader with several objectives, over one follower or several. */
export type FrontProblem =
  & { name?: string; leader: FrontLeader; attitude?: "optimistic" }
  & (Pick<ProblemInput, "follower"> | Followers);

/** A problem of any kind. */
export type AnyProblem = ProblemInput | Game | FrontProblem;

/** Values by the names of their variables: a number, a choice, or a list of either. */
export type NamedValues = Record<string, number | string | boolean | (number | string | boolean)[]>;

/** What `defineProblem` adds to a problem. */
export interface Named<X, Y> {
  /** Any pair of this problem, by the names of its variables. */
  named(pair: { x: Point; y: Point }): { x: X; y: Y };
}
