// What the wrappers of test problems share.

import { checkKeys, checkObject, checkWholeNumber } from "../../lib/input/check.ts";
import type { Level, Point, Problem } from "../../lib/problem.ts";
import type { TestLevel, TestProblem } from "../test_problem.ts";

const DEFAULT_SEED = 1;

export function checkSeed(seed: unknown): number {
  return checkWholeNumber("seed", seed, 0, Number.MAX_SAFE_INTEGER);
}

/** Checks a wrapper's options and returns their seed. */
export function seedOf(options: { seed?: number }, otherKeys: readonly string[] = []): number {
  checkObject("options", options);
  checkKeys("options", options, ["seed", ...otherKeys]);
  return checkSeed(options.seed ?? DEFAULT_SEED);
}

export function checkLevels(problem: Problem): void {
  checkObject("problem", problem);
  checkObject("problem.leader", problem.leader);
  checkObject("problem.follower", problem.follower);
}

export function checkTestProblem(problem: TestProblem): void {
  checkLevels(problem);
  checkObject("problem.optimum", problem.optimum);
}

/** The problem with each `domain` as constraints, which are all that a change of variables carries over. */
export function withoutDomains(problem: TestProblem): TestProblem {
  const restated = ({ domain, ...level }: TestLevel): TestLevel =>
    domain
      ? {
        ...level,
        constraints: (x, y) => [...domain(x, y) as Point, ...level.constraints?.(x, y) ?? []],
      }
      : level;
  const { leader, follower } = problem;
  return leader.domain || follower.domain
    ? { ...problem, leader: restated(leader), follower: restated(follower) }
    : problem;
}

/** The name and source of a variation, such as "P1-twisted" or, for seed 2, "P1-twisted-2". */
export function variationLabels(
  { name, source }: TestProblem,
  word: string,
  setting: number,
  usual = DEFAULT_SEED,
): Pick<TestProblem, "name" | "source"> {
  return {
    name: `${name}-${word}${setting === usual ? "" : `-${setting}`}`,
    source: `${source}; ${word} for this project`,
  };
}

/** Whether a variable may be remapped: it is neither fixed nor whole. */
export function isContinuous({ bounds, integers }: Level, index: number): boolean {
  return bounds[index][0] < bounds[index][1] && !integers?.includes(index);
}

/** The level in new variables, which `toOriginal` maps to the old ones. */
export function substitute(
  level: TestLevel,
  toOriginal: (x: Point, y: Point) => [Point, Point],
): TestLevel {
  const { objective, constraints, equalities } = level;
  return {
    ...level,
    objective: (x, y) => objective(...toOriginal(x, y)),
    constraints: constraints && ((x, y) => constraints(...toOriginal(x, y))),
    equalities: equalities && ((x, y) => equalities(...toOriginal(x, y))),
  };
}
