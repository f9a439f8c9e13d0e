// The rule of the authors' code for a trial that has exactly its parent's x. The paper omits it.
import { isNoWorse } from "../de/selection.ts";
import type { Answer } from "../evaluation/run.ts";
import type { Point } from "../problem.ts";
import type { Trial } from "./responder.ts";

/**
 * Lets the `y` that is better for the follower serve both trial and parent; the trial's wins a tie.
 * A trial that loses is changed here. Returns the indices of the parents that lose, which have to
 * be evaluated again.
 */
export function shareResponses(
  trials: readonly Trial[],
  parents: readonly (Answer | undefined)[],
): number[] {
  const outdated: number[] = [];
  trials.forEach((trial, k) => {
    const [{ x, response }, parent] = [trial, parents[k]];
    if (!response || !parent || !isSame(x, parent.x) || isSame(response.y, parent.y)) return;
    const [fresh, old] = [response.score, parent.follower];
    if (isNoWorse(fresh.value, fresh.violation, old.value, old.violation)) {
      outdated.push(k);
    } else {
      trial.response = { y: parent.y, score: old };
      trial.predicted = parent.response === "predicted";
    }
  });
  return outdated;
}

function isSame(a: Point, b: Point): boolean {
  return a.every((value, j) => value === b[j]);
}
