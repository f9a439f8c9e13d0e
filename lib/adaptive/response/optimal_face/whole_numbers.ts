// Branch and bound over tied responses with whole numbers, whose mixtures are no responses. A large
// weight holds a variable at its least or its most, which for a binary one covers all cases.
import { FAILED, type Task } from "../../../evaluation/request.ts";
import { dot, filled, scaled, type Vector } from "../../../numerics/vector.ts";
import { type Candidate, differ, type Face, type Oracle, spread } from "./face.ts";
import { type Goal, type Reading, readingsOf } from "./goal.ts";

/** The most nodes for a leader that is linear on the face, and for one where there is no bound. */
const MAX_NODES = { linear: 1000, other: 64 };
/** The weight that holds a variable, against others that add up to about 1 over the face. */
const HOLD = 1e3;

/**
 * Meets the responses that matter for `goal`, through the face's oracle, whose finds are `met`.
 * `searchRest` is given each choice of all the whole numbers that leaves other values free.
 */
export function* searchWholeNumbers(
  face: Face,
  goal: Goal,
  met: Candidate[],
  searchRest: (first: Candidate, oracle: Oracle) => Task<void>,
): Task<void> {
  const whole = face.pivots.filter((j) => face.integers.includes(j));
  const widths = face.corners[0].y.map((_, j) => spread(face.corners.map(({ y }) => y[j])));
  const holding = (held: Map<number, number>): Oracle => (weights) => {
    const mixed = scaled(weights, 1 / (dot(weights.map(Math.abs), widths) || 1));
    // Earlier holds weigh more, so that a later one cannot undo them.
    [...held].forEach(([j, sign], depth) => mixed[j] += sign * HOLD * (held.size - depth));
    return face.oracle(mixed);
  };
  const lowering = (read: Reading): Vector => {
    const slopes = face.slopes(face.corners.map(({ leader }) => read(leader)));
    return slopes.every(Number.isFinite) ? face.weights(slopes) : filled(widths.length, 0);
  };
  const isMet = ({ leader }: Candidate) =>
    leader !== FAILED && (goal.rows.length === 0 || leader.violation === 0);
  let checked = 0;
  let isLinear = true;
  /** True until a response beyond the corners shows otherwise. */
  const looksLinear = () => {
    for (; isLinear && checked < met.length; checked++) {
      isLinear = readingsOf(goal).every((read) => face.isLinearAt(met[checked], read));
    }
    return isLinear;
  };
  let nodes = 0;

  function* visit(held: Map<number, number>, oracle: Oracle, least: Candidate): Task<void> {
    if (looksLinear()) {
      const best = Math.min(...met.filter(isMet).map(({ leader }) => goal.objective(leader)));
      if (goal.objective(least.leader) >= best) return;
      for (const { read } of goal.rows.filter(({ read }) => read(least.leader) > 0)) {
        const nearest = yield* oracle(lowering(read));
        if (
          nearest && !isMet(nearest) && read(nearest.leader) > 0 &&
          differ(read(nearest.leader), 0) && looksLinear()
        ) return;
      }
    }
    const j = whole.find((j) => !held.has(j));
    if (j === undefined) {
      return whole.length < face.pivots.length ? yield* searchRest(least, oracle) : undefined;
    }
    const values = new Set<number>();
    for (const sign of [1, -1]) {
      if (++nodes > MAX_NODES[looksLinear() ? "linear" : "other"]) return;
      const more = new Map(held).set(j, sign);
      const child = yield* holding(more)(lowering(goal.objective));
      if (!child || values.has(child.y[j])) continue;
      values.add(child.y[j]);
      yield* visit(more, holding(more), child);
    }
  }

  const root = yield* face.oracle(lowering(goal.objective));
  // The corners fit any linear model, so the far end is what can show a curved leader.
  yield* face.oracle(scaled(lowering(goal.objective), -1));
  if (root) yield* visit(new Map(), face.oracle, root);
}
