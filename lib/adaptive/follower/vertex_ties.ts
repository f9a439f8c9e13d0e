// Ties of a follower that has `breakTie`. A unique response costs two more solves, and a tie about
// two for each dimension of the set of best responses.
import { FAILED, type Score, scoreAll, type Task } from "../../evaluation/request.ts";
import type { Shape } from "../../input/shape.ts";
import type { Random } from "../../numerics/random.ts";
import type { Point } from "../../problem.ts";
import type { Response } from "./response.ts";
import { type Candidate, differ, Face, type Oracle, Responses } from "./optimal_face/face.ts";
import { type Goal, leaderGoal, readingsOf } from "./optimal_face/goal.ts";
import { searchMixtures } from "./optimal_face/simplicial_decomposition.ts";
import { searchWholeNumbers } from "./optimal_face/whole_numbers.ts";

/**
 * Of the best responses at `x`, the leader's best, or a pessimist's worst: one that breaks the
 * leader's constraints, if any does. `first` is what `respond` gave.
 */
export function* settleVertexTies(
  x: Point,
  first: { y: Point; score: Score },
  shape: Shape,
  random: Random,
): Task<Pick<Response, "y" | "follower" | "leader" | "worseTie">> {
  const responses = new Responses(x);
  const chosen = yield* chooseAmong(responses, first, shape, random);
  const worst = responses.all.reduce((a, b) => compare(b.leader, a.leader) > 0 ? b : a);
  const isWorse = worst.leader.violation > chosen.leader.violation ||
    differ(worst.leader.value, chosen.leader.value);
  return isWorse && !shape.pessimistic ? { ...chosen, worseTie: worst } : chosen;
}

function* chooseAmong(
  responses: Responses,
  first: { y: Point; score: Score },
  shape: Shape,
  random: Random,
): Task<Candidate> {
  const { x } = responses;
  const start = yield* responses.add(first.y, first.score);
  if (first.score.violation > 0) return start;
  const face = yield* Face.span(
    start,
    (weights, limits) => responses.vertex(weights, limits),
    shape.follower.integers,
    random,
  );
  const sample = responses.all.find(({ leader }) => leader !== FAILED);
  if (face.pivots.length === 0 || !sample) return start;

  const order = (a: Candidate, b: Candidate) =>
    (shape.pessimistic ? -1 : 1) * compare(a.leader, b.leader);
  const mixtures: Candidate[] = [];
  const own = leaderGoal(sample.leader);
  const goals: Goal[] = shape.pessimistic
    ? readingsOf(own).map((read) => ({ objective: (score) => -read(score), rows: [] }))
    : [own];
  for (const goal of goals) {
    // A constraint with one value at all corners is taken not to depend on y.
    const isLevel = face.corners.every(({ leader }) =>
      goal.objective(leader) === goal.objective(sample.leader)
    );
    if (isLevel && goal !== goals[0]) continue;
    const searchRest = function* (corner: Candidate, oracle: Oracle): Task<void> {
      const rest = yield* Face.span(corner, oracle, face.integers, random);
      if (rest.pivots.length > 0 && !hasWholePivot(rest)) {
        mixtures.push(...yield* searchMixtures(x, rest, goal, random));
      }
    };
    if (hasWholePivot(face)) yield* searchWholeNumbers(face, goal, responses.all, searchRest);
    else mixtures.push(...yield* searchMixtures(x, face, goal, random));
  }

  const [vertex] = responses.all.toSorted(order);
  const [mixture] = mixtures.sort(order);
  if (!mixture || order(mixture, vertex) >= 0) return vertex;
  if (shape.follower.isOpen) return mixture;
  // Between two optima of a follower that is not convex there may be none.
  const [follower] = yield* scoreAll("follower", x, [mixture.y]);
  const isResponse = follower.violation < 1e-9 &&
    !differ(Math.max(follower.value, first.score.value), first.score.value);
  return isResponse ? { ...mixture, follower: { ...follower, violation: 0 } } : vertex;
}

function hasWholePivot({ pivots, integers }: Face): boolean {
  return pivots.some((j) => integers.includes(j));
}

/** By violation, and then by value. A failure is the worst. */
function compare(a: Score, b: Score): number {
  return a === b ? 0 : a.violation - b.violation || a.value - b.value;
}
