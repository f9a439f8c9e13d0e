// An independent global search of the follower at one x. What it finds that a solve had missed
// makes the nested search more thorough.
import type { Task } from "../../evaluation/request.ts";
import type { Point } from "../../problem.ts";
import { countLevels } from "../../search/global/minima.ts";
import { continuousSearch } from "../../search/local/local_search.ts";
import type { Landscape } from "../../search/space/landscape.ts";
import { beats, bestOf, ranked } from "../../search/space/sample.ts";
import { Stencil } from "../../search/models/finite_differences.ts";
import { filled } from "../../numerics/vector.ts";
import { DIFFERENCE_STEP, FINE, SAME_POINT } from "../../search/space/tolerances.ts";
import { type Context, overResponses, type Scored } from "../context.ts";
import { followerPlan } from "../plans.ts";
import { variesAt } from "../noise/check.ts";
import type { NestedResponder } from "./nested.ts";
import type { FollowerMinimum, Response } from "./response.ts";

/** The share of a verification that a first look takes, to see what kind of follower this is. */
export const SCREENING = 0.25;

/** Ties further apart than this are not on one face. */
const FAR_TIE = 0.05;
export const DOUBTS = {
  wholeNumbers:
    "The follower's whole numbers have too many settings to try, and y is the best that a heuristic search found. Raise effort, or give the follower a solver with respond or linearFollower.",
  thinDomain:
    "The follower's domain is too thin to search in, so y is not verified. State an equality h = 0 as the two rows h and -h.",
  noise: "The follower's functions gave other values when asked again at y, so y is not verified.",
};

/** The follower's minima, best first, from fresh samples and a strict descent from the best; and whether no setting of its whole numbers was left out. */
export function* searchGlobally(
  responder: NestedResponder,
  landscape: Landscape<Scored>,
  own: FollowerMinimum,
  share: number,
  settings: Context,
): Task<{ minima: FollowerMinimum[]; isExhaustive: boolean }> {
  const { space } = landscape;
  const plan = followerPlan(settings, share);
  const tabled = space.count > plan.enumerable
    ? yield* responder.tabled(landscape, "verification")
    : { minima: [], isProved: false };
  let isExhaustive = tabled.isProved || space.integers.length === 0;
  const earlier = (yield* landscape.evaluate(responder.remembered)).filter((sample) =>
    beats(sample, own.sample)
  );
  const known = earlier.length > 0
    ? [own, yield* responder.descend(landscape, bestOf(earlier), FINE)]
    : [own];
  const [best, ...rest] = yield* responder.search(
    landscape,
    [...known, ...tabled.minima],
    { ...plan, onExhausted: () => isExhaustive = true },
    FINE,
    settings,
  );
  if (!best) return { minima: [], isExhaustive };
  const strict = yield* continuousSearch(landscape, best.sample, settings, {
    tolerance: FINE,
    warm: { ...best, hessian: undefined },
    isStrict: true,
  });
  const minima = ranked([
    beats(strict.sample, best.sample, landscape.precision.leastGain(best)) ? strict : best,
    ...rest,
  ]);
  return { minima, isExhaustive };
}

/** What may have misled a search that ended at `minimum`. */
function* doubtAt(
  context: Context,
  x: Point,
  { sample, variation, unit }: FollowerMinimum,
): Task<string | undefined> {
  if (context.mayBeNoisy && (yield* variesAt(context, x, sample, variation))) return DOUBTS.noise;
  if (!context.shape.hasDomain.follower) return undefined;
  const landscape = overResponses(context, "follower", x);
  const { space } = landscape;
  const steps = filled(space.continuous.length, DIFFERENCE_STEP);
  const { arms } = yield* Stencil.measure(landscape, sample, {
    scale: space.scale(sample.point, unit),
    steps,
    centralFrom: 0,
  });
  return arms.some((sides) => sides.every(({ rise }) => Number.isNaN(rise[0])))
    ? DOUBTS.thinDomain
    : undefined;
}

export class Verifier {
  readonly isPossible = true;
  count = 0;
  expectedCost: number;

  constructor(readonly responder: NestedResponder) {
    const { context, context: { spaces: { follower: { size } } } } = responder;
    const { samples, leastStarts, scanPoints } = followerPlan(context, 1);
    this.expectedCost = samples + size * scanPoints + leastStarts * (size + 2) ** 2 * 1.5;
  }

  /** A first look shows what kind of follower this is. After that, only many basins call for haste. */
  get dueShare(): number {
    return this.count === 0 ? SCREENING : Number(this.responder.isMultimodal);
  }

  *verify(
    x: Point,
    response: Response,
    share: number,
    onRefuted: () => void,
  ): Task<Response | undefined> {
    const { responder, responder: { context } } = this;
    const own = response.minimum!;
    const { space, precision, sparsity, evaluate } = overResponses(context, "follower", x);
    const margin = 10 * precision.leastGain(own);
    const landscape: Landscape<Scored> = {
      space,
      precision,
      sparsity,
      // A budget may end the search, and the run must then know what it has seen.
      *evaluate(points) {
        const samples = yield* evaluate(points);
        if (samples.some((sample) => sample.feasible && beats(sample, own.sample, 1e3 * margin))) {
          onRefuted();
        }
        return samples;
      },
    };
    const settings = { ...context, random: context.random.fork(`verification ${this.count++}`) };
    const before = context.budget.used.follower;
    const { minima, isExhaustive } = yield* searchGlobally(
      responder,
      landscape,
      own,
      share,
      settings,
    );
    const [best] = minima;
    this.expectedCost = Math.max(
      this.expectedCost,
      1.3 * (context.budget.used.follower - before) / Math.sqrt(share),
    );
    const wasMultimodal = responder.isMultimodal;
    if (countLevels(minima, precision) > 1) responder.isMultimodal = true;
    if (best.sample.feasible && beats(best.sample, own.sample, margin)) {
      responder.remember(own);
      if (space.areNear(best.sample.point, own.sample.point, SAME_POINT)) {
        responder.isNonsmooth ||= beats(best.sample, own.sample, 1e3 * margin);
      } else {
        const wasColdStart = space.integers.length === 0 && (!wasMultimodal || this.count <= 2);
        responder.learnOfBasin(best, wasColdStart);
      }
    }
    responder.remember(best);
    const checked = yield* responder.choose(x, minima, own, "strict");
    if (!checked?.minimum) return checked;
    // A tie that a solve had missed misleads a pessimist as a basin would.
    if (
      context.shape.pessimistic && checked.leader.value > response.leader.value &&
      !space.areNear(checked.minimum.sample.point, own.sample.point, FAR_TIE)
    ) {
      responder.learnOfBasin(checked.minimum);
    }
    const unsure = share < 1
      ? undefined
      : isExhaustive
      ? yield* doubtAt(context, x, checked.minimum)
      : DOUBTS.wholeNumbers;
    const doubt = unsure ?? checked.doubt;
    const { ties, worseTie } = checked;
    return checked.minimum === own && !checked.worstRows
      ? { ...response, ties, worseTie, doubt }
      : { ...checked, doubt };
  }
}
