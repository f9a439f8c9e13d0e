// The types of `defineProblem`.
import type {
  Evaluation,
  Followers,
  FrontEvaluation,
  FrontLeader,
  Level,
  Point,
  Problem,
} from "./problem.ts";

/** A variable's `[low, high]`, or all that there is to say of it. */
export type Variable = readonly number[] | {
  /** `[low, high]`. By default it has none. */
  bounds?: readonly number[];
  /** Whether it is a whole number. */
  integer?: boolean;
  /** Whether it is searched on a log scale. */
  logarithmic?: boolean;
  /** In place of those three: the values that it may take, whose order means nothing. */
  choices?: readonly (string | number | boolean)[];
  /** Makes it a list of this many such values. */
  length?: number;
};

/** A level's variables by name, in the order in which `x` or `y` lists them. */
export type Variables = Readonly<Record<string, Variable>>;

/** What functions get for these variables. */
export type Values<V> = {
  -readonly [K in keyof V]: V[K] extends readonly number[] ? number
    : V[K] extends { choices: readonly (infer Choice)[] }
      ? V[K] extends { length: number } ? Choice[] : Choice
    : V[K] extends { length: number } ? number[]
    : number;
};

/** The values of one follower's variables `Y`, or of all of several followers' `Ys`. */
export type AllValues<Y, Ys extends readonly unknown[]> = [Y] extends [never] ? Values<
    (Ys[number] extends infer V ? V extends unknown ? (variables: V) => void : never
      : never) extends (variables: infer All) => void ? All : never
  >
  : Values<Y>;

/** The functions of a level, over named values. They mean what those of {@linkcode Level} do. */
export interface NamedFunctions<X, Y> extends Pick<Level, "sense" | "cost"> {
  /** The value to optimise. */
  objective?: (x: X, y: Y) => number | PromiseLike<number>;
  /** Values that must be at most 0. */
  constraints?: (x: X, y: Y) => Point | PromiseLike<Point>;
  /** Values that must be 0. */
  equalities?: (x: X, y: Y) => Point | PromiseLike<Point>;
  /** Objective and constraints from one call. */
  evaluate?: (x: X, y: Y) => Evaluation | PromiseLike<Evaluation>;
  /** Cheap values that must be at most 0. The leader's gets no `y`. */
  domain?: (x: X, y: Y) => Point | PromiseLike<Point>;
}

/** A leader with one objective. */
export interface NamedLeader<V, Y> extends NamedFunctions<Values<V>, Y> {
  /** Several objectives make a {@linkcode NamedFrontLeader}. */
  objectives?: undefined;
  /** So do several senses. */
  senses?: undefined;
}

/** A leader with two to four objectives. With `evaluate`, it must have `senses`. */
export interface NamedFrontLeader<V, Y>
  extends
    Omit<NamedFunctions<Values<V>, Y>, "objective" | "sense" | "evaluate">,
    Pick<FrontLeader, "senses"> {
  /** The values to optimise. */
  objectives?: (x: Values<V>, y: Y) => Point | PromiseLike<Point>;
  /** Objectives and constraints from one call. */
  evaluate?: (
    x: Values<V>,
    y: Y,
  ) => FrontEvaluation | Evaluation | PromiseLike<FrontEvaluation | Evaluation>;
}

/** A problem as `defineProblem` takes it, but for the leader's functions. */
export interface Definition<X, Y, Ys extends readonly unknown[]>
  extends Pick<Problem, "name" | "attitude">, Pick<Followers, "equilibrium"> {
  /** The level that picks `x`. */
  leader: { variables: X };
  /** The level that answers. Its `respond` gives named values, a list of them in order, or `null`. */
  follower?:
    & { variables: Y }
    & NoInfer<
      NamedFunctions<Values<X>, Values<Y>> & {
        respond?: (
          x: Values<X>,
        ) => Values<Y> | Point | null | PromiseLike<Values<Y> | Point | null>;
      }
    >;
  /** In place of `follower`. No two may have a variable of the same name. */
  followers?: {
    [K in keyof Ys]:
      & { variables: Ys[K] }
      & NoInfer<NamedFunctions<Values<X>, AllValues<never, Ys>>>;
  };
  /** Values that must be at most 0, and that bind every follower. */
  shared?: NoInfer<(x: Values<X>, y: AllValues<never, Ys>) => Point | PromiseLike<Point>>;
}
