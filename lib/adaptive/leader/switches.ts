// Finds the x at which the follower is indifferent, as where a price equals a cost. There the leader
// may have a response that no x nearby gives, so no sample or descent leads to it. The leader picks x
// and y together, and y must only be as good for the follower as each response seen so far: the lower
// bounding problem of Mitsos, Lemonidis and Barton (2008). A real solve judges each such claim.
import { FAILED, type Task, together } from "../../evaluation/request.ts";
import type { Vector } from "../../numerics/vector.ts";
import { sqp } from "../../search/local/sqp.ts";
import { evaluateOne, type Landscape } from "../../search/space/landscape.ts";
import { beats, bestOf, isDefined, outputs, type Sample } from "../../search/space/sample.ts";
import { FEASIBILITY, FINE, SAME_POINT } from "../../search/space/tolerances.ts";
import type { JointDerivatives } from "./joint_derivatives.ts";
import type { Pair, Pairs } from "./pairs.ts";

/** The variables of both levels beyond which a descent's second differences cost too much. */
const MOST_VARIABLES = 40;
const MOST = { claims: 8, starts: 5, cuts: 16, steps: 20, probedAxes: 6, probedX: 4, samples: 6 };
/** A second difference under this share of the values is none. */
const LEVEL = 1e-9;
/** A claim must promise this share of the leader's value, or of its gain without any cut. */
const NOTABLE = 1e-4;

/** Another choice of the follower: the values that it would give to some or all of its variables. */
type Cut = readonly (number | undefined)[];

/** A pair that beats `best` at a switch of the response, if one is found. */
export function* searchSwitches(
  derivatives: JointDerivatives,
  pairs: Pairs,
  best: Pair,
  isMultimodal: boolean,
): Task<Pair | undefined> {
  const { space, context: { random, spaces } } = derivatives;
  const minimum = best.response?.minimum;
  const count = best.point.length;
  if (
    !minimum || spaces.follower.continuous.length === 0 || space.continuous.length > MOST_VARIABLES
  ) return;
  const home = [...best.point, ...minimum.sample.point];
  const samples = (size = MOST.samples) =>
    space.sample(size, random, home).map((point) =>
      point.map((value, j) => space.axes[j].isWhole ? home[j] : value)
    );
  if (!(yield* mayBeIndifferent(derivatives, home, samples(MOST.probedX), isMultimodal))) return;
  const [cuts, responses]: [Cut[], Vector[]] = [[], [minimum.sample.point]];
  let [from, starts, found, margin]: [Vector, number, Pair, number?] = [home, 1, best];
  for (let left = MOST.claims; left > 0;) {
    const relaxation = relaxed(derivatives, cuts.slice(-MOST.cuts), count);
    const { sample: claim } = yield* sqp(
      relaxation,
      yield* evaluateOne(relaxation, from),
      derivatives.context,
      {
        tolerance: FINE,
        maxSteps: MOST.steps,
      },
    );
    margin ??= NOTABLE * Math.max(Math.abs(best.value - claim.value), Math.abs(best.value)) || 0;
    if (!claim.feasible || !beats(claim, found, found.feasible ? margin : 0)) {
      if (starts++ === MOST.starts) break;
      from = bestOf(yield* relaxation.evaluate(samples())).point;
      continue;
    }
    left--;
    from = (yield* withZeros(relaxation, claim, count)).point;
    const y = from.slice(count);
    const guesses = [y, ...responses.slice(-2)].map((point) => ({
      point,
      variation: minimum.variation,
    }));
    const pair = yield* pairs.at(from.slice(0, count), { tolerance: FINE, guesses, claim: y });
    found = bestOf([found, pair]);
    const response = pair.response?.minimum?.sample.point;
    if (!response) break;
    responses.push(response);
    // A cut for each variable alone keeps a gain in one from paying for a loss in another.
    const alone = response.map((value, j) => y.map((_, k) => k === j ? value : undefined))
      .filter((_, j) => !spaces.follower.areNear(y, y.with(j, response[j]), SAME_POINT));
    cuts.push(...alone.length > 1 ? alone : [], response);
  }
  return found === best ? undefined : found;
}

/** Where a cost vanishes with a power of x, a descent only creeps towards that zero. */
function* withZeros(relaxation: Landscape, claim: Sample, count: number): Task<Sample> {
  const { space, space: { origin } } = relaxation;
  const scale = space.scale(claim.point);
  const point = claim.point.map((value, j) =>
    j < count && Math.abs(value - origin[j]) < SAME_POINT * scale[j] ? origin[j] : value
  );
  const rounded = yield* evaluateOne(relaxation, point);
  const worst = ({ constraints }: Sample) => Math.max(0, ...constraints);
  return rounded.feasible && worst(rounded) < worst(claim) ? rounded : claim;
}

/** A switch needs tastes that vary with x, along an axis that is linear, concave at a bound, or whose wells turn into hills. */
function* mayBeIndifferent(
  { space, split, landscapes: { follower }, context: { spaces } }: JointDerivatives,
  home: Vector,
  others: readonly Vector[],
  isMultimodal: boolean,
): Task<boolean> {
  const count = spaces.leader.axes.length;
  const places = [home, ...others.map((other) => [...other.slice(0, count), ...home.slice(count)])];
  const scale = space.scale(home);
  for (const j of space.continuous.slice(split, split + MOST.probedAxes)) {
    const step = scale[j] / 4 * space.sideWithRoom(home, j, scale[j] / 2);
    const lines = yield* together(
      places.map((place) =>
        follower.evaluate([0, 1, 2].map((k) => space.clip(place.with(j, home[j] + k * step))))
      ),
    );
    const tables = lines.filter((line) => line.every(isDefined)).map((line) =>
      line.map((sample) => outputs(sample))
    );
    const rounding = (r: number) =>
      LEVEL * Math.max(...tables.flat().map((row) => Math.abs(row[r])));
    const isOnBound = home[j] === space.axes[j].low || home[j] === space.axes[j].high;
    const bends = tables.map(([[a], [b], [c]]) => a - 2 * b + c);
    const mayJump = bends.some((bend) => (isOnBound ? bend : Math.abs(bend)) <= rounding(0)) ||
      isMultimodal && Math.min(...bends) * Math.max(...bends) < 0;
    const varies = tables.some(([a, , c]) =>
      a.some((value, r) =>
        Math.abs(c[r] - value - (tables[0][2][r] - tables[0][0][r])) > rounding(r)
      )
    );
    if (varies && mayJump) return true;
  }
  return false;
}

/** The leader's value over x and y, within the rows of both levels and the cuts. */
function relaxed(
  { space, landscapes: { leader, follower } }: JointDerivatives,
  cuts: readonly Cut[],
  count: number,
): Landscape {
  const precision = leader.precision.copy();
  const regret = (own: Sample, other: Sample) => {
    if (!isDefined(other)) return -1;
    // A choice that is not open to the follower at this x sets no limit.
    const miss = Math.max(0, ...other.constraints, ...other.equalities.map(Math.abs));
    return miss > FEASIBILITY ? Math.min(own.value - other.value, -miss) : own.value - other.value;
  };
  return {
    space,
    precision,
    *evaluate(points) {
      const [ofLeader, ofFollower, ...ofCuts] = yield* together([
        leader.evaluate(points),
        follower.evaluate(points),
        ...cuts.map((cut) =>
          follower.evaluate(points.map((point) => point.map((value, j) => cut[j - count] ?? value)))
        ),
      ]);
      return points.map((point, i) => {
        const [upper, lower] = [ofLeader[i], ofFollower[i]];
        return precision.rate(
          point,
          !isDefined(upper) || !isDefined(lower) ? FAILED : {
            value: upper.value,
            violation: 0,
            constraints: [
              ...upper.constraints,
              ...lower.constraints,
              ...ofCuts.map((others) => regret(lower, others[i])),
            ],
            equalities: [...upper.equalities, ...lower.equalities],
          },
        );
      });
    },
  };
}
