// What is sought among responses that tie, as functions of the leader's score.
import type { Score } from "../../../evaluation/request.ts";

export type Reading = (score: Score) => number;

/** Minimise `objective`, with every row at most 0. */
export interface Goal {
  objective: Reading;
  rows: { read: Reading; isEquality: boolean }[];
}

/** The leader's own problem. `sample` is any of its scores that did not fail. */
export function leaderGoal(sample: Score): Goal {
  return {
    objective: ({ value }) => value,
    rows: [
      ...sample.constraints.map((_, i) => ({
        read: (score: Score) => score.constraints[i],
        isEquality: false,
      })),
      ...sample.equalities.flatMap((_, i) =>
        [1, -1].map((sign) => ({
          read: (score: Score) => sign * score.equalities[i],
          isEquality: true,
        }))
      ),
    ],
  };
}

export function readingsOf({ objective, rows }: Goal): Reading[] {
  return [objective, ...rows.map(({ read }) => read)];
}
