import { checkWholeNumber } from "../../lib/input/check.ts";
import type { TestLevel, TestProblem } from "../test_problem.ts";
import { checkTestProblem, variationLabels } from "./variation.ts";

const USUAL_DIGITS = 6;

/**
 * The problem as a simulator would print it: every value has `digits` significant digits.
 *
 * The optimum is the original's, with its values rounded. Rounding makes nearby responses tie,
 * which on some problems moves the true optimum; on those of the suite "rounded" by under 1e-4.
 *
 * ```ts
 * import { getProblem, rounded } from "../mod.ts";
 *
 * rounded(getProblem("P13")).optimum.leader; // 3.11111
 * ```
 */
export function rounded(problem: TestProblem, digits: number = USUAL_DIGITS): TestProblem {
  checkTestProblem(problem);
  checkWholeNumber("digits", digits, 1, 17);
  const round = (value: number) => Number(value.toPrecision(digits));
  const roundLevel = ({ objective, constraints, equalities, ...rest }: TestLevel): TestLevel => ({
    ...rest,
    objective: (x, y) => round(objective(x, y)),
    constraints: constraints && ((x, y) => constraints(x, y).map(round)),
    equalities: equalities && ((x, y) => equalities(x, y).map(round)),
  });
  const { optimum } = problem;
  return {
    ...problem,
    ...variationLabels(problem, "rounded", digits, USUAL_DIGITS),
    leader: roundLevel(problem.leader),
    follower: roundLevel(problem.follower),
    optimum: { ...optimum, leader: round(optimum.leader), follower: round(optimum.follower) },
  };
}
