// How a method asks for evaluations: it yields a request, and finds the scores filled in.
import type { LevelName } from "../input/shape.ts";
import type { Point, TieLimit } from "../problem.ts";

/** A level's clean numbers at one point. The value is always to be minimised. */
export interface Score {
  /** Infinity when the evaluation failed, and finite otherwise. */
  readonly value: number;
  readonly violation: number;
  readonly constraints: readonly number[];
  readonly equalities: readonly number[];
  /** Of a leader with several: all of them, to be minimised. `value` is then the first, or what a search aims at. */
  readonly objectives?: readonly number[];
  /** The score behind one that a search for a front has given its own value and rows. */
  readonly unaimed?: Score;
  /** How many of the last constraints are those that all followers share. */
  readonly sharedRows?: number;
  /** Where the functions were called, if the point that was asked for had to be moved into a domain. */
  readonly place?: { readonly x: Point; readonly y: Point };
}

/** The score of a failed evaluation, which loses to every other. */
export const FAILED: Score = {
  value: Infinity,
  violation: Infinity,
  constraints: [],
  equalities: [],
};

/** One evaluation. A follower query without `y` asks `respond` for it. */
export interface Query {
  readonly level: LevelName;
  /** Which of several followers is meant. */
  player?: number;
  readonly x: Point;
  y?: Point;
  /** In place of `y`: asks `breakTie` rather than `respond`. */
  readonly weights?: Point;
  readonly limits?: readonly TieLimit[];
  /** Asks only for the values of the level's `domain`, as constraints. This is not counted. */
  readonly domainOnly?: boolean;
  score?: Score;
  /** Where only the objective failed: the constraints that the point breaks, with no value. */
  rows?: Score;
}

/** Many follower points at one `x`, in buffers that are reused, so that nothing is allocated. */
export interface Sweep {
  readonly x: Point;
  readonly ys: readonly Point[];
  readonly values: Float64Array;
  readonly violations: Float64Array;
}

/** A computation that needs evaluations. */
export type Task<T> = Generator<Query[], T, void>;

/** A task that may also ask for sweeps, and so cannot run {@linkcode together} with others. */
export type SweepingTask<T> = Generator<Query[] | Sweep, T, void>;

/** Scores `ys` at one `x`. */
export function* scoreAll(level: LevelName, x: Point, ys: readonly Point[]): Task<Score[]> {
  const queries = ys.map((y): Query => ({ level, x, y }));
  if (queries.length > 0) yield queries;
  return queries.map((query) => query.score!);
}

/** The answer of the user's own follower solver, if it has one at `x`. */
export function* respond(
  x: Point,
  weights?: Point,
  limits?: readonly TieLimit[],
): Task<{ y: Point; score: Score } | undefined> {
  const query: Query = { level: "follower", x, ...weights && { weights }, ...limits && { limits } };
  yield [query];
  return query.y && query.score !== FAILED ? { y: query.y, score: query.score! } : undefined;
}

/**
 * Runs tasks in lockstep and merges their requests. This gives `concurrency` work to spread, in an
 * order that does not depend on timing.
 */
export function* together<T>(tasks: readonly Task<T>[]): Task<T[]> {
  const results = new Array<T>(tasks.length);
  let running = tasks.map((_, i) => i);
  while (true) {
    const merged: Query[] = [];
    running = running.filter((i) => {
      const step = tasks[i].next();
      if (step.done) results[i] = step.value;
      else for (const query of step.value) merged.push(query);
      return !step.done;
    });
    if (running.length === 0) return results;
    yield merged;
  }
}
