// The best of many noisy values is biased by its luck. So the answer is evaluated once more, and if
// that gives another value, the mean of fresh evaluations is reported.
import { FAILED, respond, type Score, scoreAll, type Task } from "../evaluation/request.ts";
import type { Answer, Run } from "../evaluation/run.ts";
import type { Context } from "./context.ts";

const REPEATS = 8;

export function* remeasured(
  { shape, spaces, budget }: Context,
  answer: Answer,
  report: Run["report"],
): Task<void> {
  const { x, leader } = answer;
  // The noise may be the solver's. Over whole numbers alone, a repeated solve is too large a share.
  const solvesAgain = shape.responds && !shape.breaksTies && spaces.leader.continuous.length > 0;
  const values: number[] = [];
  for (let k = 0; k < REPEATS; k++) {
    const y = solvesAgain && budget.left("follower") > 0 ? (yield* respond(x))?.y : answer.y;
    const [fresh]: Score[] = y ? yield* scoreAll("leader", x, [y]) : [FAILED];
    if (
      fresh === FAILED ||
      (k === 0 && Math.abs(fresh.value - leader.value) <= 1e-9 * Math.abs(leader.value))
    ) return;
    values.push(fresh.value);
    report({
      ...answer,
      leader: { ...leader, value: values.reduce((sum, value) => sum + value) / values.length },
    });
  }
}
