// Tells ties from near ties. A search takes values within its tolerance as equal, and a leader could
// spend that tolerance. Here two responses tie only if rounding, or a shift of x that is too small to
// matter, explains the difference of their values.
import { type Task, together } from "../../evaluation/request.ts";
import { maxNorm, type Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { lagrangian, type Priced, principalAxisSearch } from "../../search/local/principal_axes.ts";
import { FINE, SAME_POINT } from "../../search/space/tolerances.ts";
import { type Context, overResponses, type Scored } from "../context.ts";
import type { FollowerMinimum } from "./response.ts";

/** Values that are this many times their rounding apart may still be equal. */
const ROUNDINGS = 8;
/** Rounding is measured by this many second differences, over steps too short to show any curvature. */
const SCATTER = { lines: 3, step: 1e-12 };

type Candidate = Priced<Scored> & { readonly multipliers?: Vector; readonly noise: number };

/** Of `minima`, which nearly tie, those that do. One that lies in a nearly level valley gives way to its bottom. */
export function* trueTies(
  context: Context,
  x: Point,
  minima: readonly FollowerMinimum[],
): Task<FollowerMinimum[]> {
  const space = context.spaces.follower;
  if (space.continuous.length === 0) return [...minima];
  const landscape = overResponses(context, "follower", x);
  const valleys = yield* together(minima.map((minimum) => principalAxisSearch(landscape, minimum)));
  // A kink leaves an error in each value that only the search's own tolerance covers.
  if (!valleys.every((valley) => valley !== undefined)) {
    return minima.map((minimum) => ({ ...minimum, ground: "kinked" }));
  }
  const candidate = (k: number, part: "floor" | "bottom"): Candidate => ({
    ...valleys[k][part],
    multipliers: minima[k].multipliers,
    noise: valleys[k].noise,
  });
  const best = valleys.map((_, k) => candidate(k, "bottom")).reduce((a, b) =>
    b.value < a.value ? b : a
  );
  const kept: FollowerMinimum[] = [];
  for (const [k, { floor, bottom, hasLevelAxis }] of valleys.entries()) {
    const ground = hasLevelAxis ? "level" : "steep";
    const hasMoved = !space.areNear(floor.sample.point, bottom.sample.point, SAME_POINT);
    if (hasMoved && (yield* ties(context, x, candidate(k, "floor"), best))) {
      kept.push({ ...minima[k], sample: floor.sample, ground });
    } else if (yield* ties(context, x, candidate(k, "bottom"), best)) {
      kept.push({ ...minima[k], sample: bottom.sample, ground });
    }
  }
  return kept.filter(({ sample }, k) =>
    kept.slice(0, k).every((other) => !space.areNear(sample.point, other.sample.point, SAME_POINT))
  );
}

function* ties(context: Context, x: Point, own: Candidate, best: Candidate): Task<boolean> {
  let gap = own.value - best.value - ROUNDINGS * (own.noise + best.noise);
  if (gap > 0) {
    gap -= ROUNDINGS * ((yield* scatter(context, x, own)) + (yield* scatter(context, x, best)));
  }
  return !(gap > 0) || gap <= (yield* changeWithX(context, x, own, best));
}

/** The rounding of the follower's value near a point. Terms that cancel make it far more than the value shows. */
function* scatter(context: Context, x: Point, { sample, multipliers }: Candidate): Task<number> {
  const landscape = overResponses(context, "follower", x);
  const [{ space }, { point }, random] = [landscape, sample, context.random.fork("scatter")];
  const scale = space.scale(point);
  const differences = yield* together(Array.from({ length: SCATTER.lines }, function* () {
    const step = space.continuous.map((j) =>
      SCATTER.step * (0.2 + random.uniform()) * space.sideWithRoom(point, j, scale[j])
    );
    const near = space.moved(point, step, scale);
    const far = space.clip(near.map((value, j) => value + (value - point[j])));
    const [a, b, c] = [sample, ...yield* landscape.evaluate([near, far])].map((other) =>
      lagrangian(other, multipliers)
    );
    return a - 2 * b + c || 0;
  }));
  return maxNorm(differences);
}

/** How much the gap between two responses changes when x moves by the precision to which it is sought. */
function* changeWithX(context: Context, x: Point, own: Candidate, best: Candidate): Task<number> {
  const { spaces: { leader: space }, domains } = context;
  const point = space.fromUser(x);
  const scale = space.scale(point);
  const changes = yield* together(space.continuous.map(function* (j) {
    const step = FINE * scale[j];
    const sides = [step, -step].map((move) => space.clip(point.with(j, point[j] + move))).filter((
      side,
    ) => side[j] !== point[j]);
    const [side] = (yield* domains.ofLeader(sides)).flatMap(({ violation }, i) =>
      violation > 0 ? [] : [sides[i]]
    );
    if (!side) return 0;
    const [a, b] = yield* overResponses(context, "follower", space.toUser(side)).evaluate([
      own.sample.point,
      best.sample.point,
    ]);
    return Math.abs(
      lagrangian(a, own.multipliers) - lagrangian(b, best.multipliers) - (own.value - best.value),
    ) || 0;
  }));
  return changes.reduce((sum, change) => sum + change, 0);
}
