// Problems on the unit box, and a way to run the method's parts on them. Until a gauge is fitted
// its scale is 1, so every number that a part sees is the function's own.
import { createContext } from "../../lib/adaptive/context.ts";
import { followerAt } from "../../lib/adaptive/follower/reply.ts";
import { scorePairs } from "../../lib/adaptive/leader/pair.ts";
import { checkProblem } from "../../lib/check_problem.ts";
import { Budget, BudgetSpent } from "../../lib/evaluation/budget.ts";
import { Gate } from "../../lib/evaluation/gate.ts";
import { Random } from "../../lib/numerics/random.ts";
import { listOf } from "../numerics/support.ts";

export const SEEDS = [1, 2, 3];

export const cube = (size, low = 0, high = 1) => listOf(size, () => [low, high]);

/** A level is an objective of one variable in [0, 1], or the fields that differ from that. */
export function problemOf(leader, follower, attitude) {
  const levelOf = (level) => ({
    bounds: cube(1),
    ...typeof level === "function" ? { objective: level } : level,
  });
  return { leader: levelOf(leader), follower: levelOf(follower), attitude };
}

export function rigOf(problem, { seed = 1, effort = 1 } = {}) {
  const shape = checkProblem(problem);
  const settings = { effort, equalityTolerance: 1e-6 };
  const context = createContext(shape, settings, new Random(seed));
  const budget = new Budget();
  const gate = new Gate(problem, shape, settings.equalityTolerance, budget);
  function run(task) {
    let step = task.next();
    while (!step.done) {
      const covered = step.value.every((query) =>
        budget.left(query.level) > 0 && !gate.answer(query)
      );
      step = covered ? task.next() : task.throw(new BudgetSpent());
    }
    return step.value;
  }
  const replyAt = (x, u) => run(followerAt(context, x).evaluate([u]))[0];
  /** Takes `u` for the follower's response, true or not. */
  const pairAt = (x, u) => run(scorePairs(context, x, [{ sample: replyAt(x, u) }]))[0];
  return { context, budget, run, replyAt, pairAt };
}

export const copies = ([x], [y]) => (y - x) ** 2;

/** Wells at y = 0.2 and 0.8, of the values 0 and 0.36 (0.5 - x): the right one wins past x = 0.5. */
export const wells = ([x], [y]) =>
  Math.min(4 * (y - 0.2) ** 2, 4 * (y - 0.8) ** 2 + 0.36 * (0.5 - x));

export const responseOf = (pair) => pair.outcome.y;

export const placesOf = (minima) => minima.map(({ sample }) => sample.y);

export const sixDigits = (value) => Number(value.toPrecision(6));
