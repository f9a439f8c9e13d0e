import type { Level, Point, Problem } from "../lib/problem.ts";

/** A level whose functions are separate and return at once. */
export interface TestLevel extends Level {
  /** The value to optimise. */
  objective: (x: Point, y: Point) => number;
  /** Values that must be at most 0. */
  constraints?: (x: Point, y: Point) => readonly number[];
  /** Values that must be 0. */
  equalities?: (x: Point, y: Point) => readonly number[];
}

/** A global solution. Where there are several, only `leader` is common to all. */
export interface Optimum {
  /** The leader's decision. */
  x: number[];
  /** The follower's response. */
  y: number[];
  /** The leader's objective, in the leader's sense. */
  leader: number;
  /** The follower's objective, in the follower's sense. */
  follower: number;
  /** Present where the point is not known to be optimal, so that no run can be judged by it. */
  caveat?: string;
}

/** A problem with a known answer. It can be passed to `solve` as it is. */
export interface TestProblem extends Problem {
  /** The canonical name. */
  name: string;
  /** Where the problem comes from. */
  source: string;
  /** The level that picks `x`. */
  leader: TestLevel;
  /** The level that picks `y`. */
  follower: TestLevel;
  /** The known answer. */
  optimum: Optimum;
}

/** The bounds of `count` variables that share one range. */
export function box(count: number, low: number, high: number): number[][] {
  return Array.from({ length: count }, () => [low, high]);
}

export function repeat(count: number, value: number): number[] {
  return Array.from({ length: count }, () => value);
}

/** Completes a problem whose optimal point is known with the objectives' values there. */
export function withOptimumAt(
  problem: Omit<TestProblem, "optimum">,
  x: number[],
  y: number[],
): TestProblem {
  const [leader, follower] = [problem.leader.objective(x, y), problem.follower.objective(x, y)];
  return { ...problem, optimum: { x, y, leader, follower } };
}

export const OWN_SOURCE = "made for this project";

/** A problem yet to be named. Without a source, it is the project's own. */
export type Draft = Omit<TestProblem, "name" | "source"> & { source?: string };

/** Names are positions, and recorded runs refer to them: add new problems at the end. */
export function numberedSuite(prefix: string, drafts: readonly Draft[]): TestProblem[] {
  return drafts.map((draft, i) => ({ source: OWN_SOURCE, ...draft, name: `${prefix}-${i + 1}` }));
}
