// Finds out whether values vary from call to call, by repeating an evaluation.
import type { Task } from "../../evaluation/request.ts";
import { maxNorm, minus, type Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { evaluateOne } from "../../search/space/landscape.ts";
import { isDefined, outputs, type Sample } from "../../search/space/sample.ts";
import { type Context, overResponses } from "../context.ts";
import type { Pair } from "../leader/pairs.ts";
import type { Study } from "../study.ts";

/**
 * A difference under this share of an output's size and spread is a solver's jitter, which the exact
 * search copes with. Under the second share of the spread, it is rounding.
 */
const JITTER = 1e-5;
const ROUNDING = 1e-10;

/** A jump is a change by this share of the values' spread, and by this many spreads for each unit of distance. */
const JUMP = { size: 0.02, slope: 30 };
/** A jump is looked into after this many solves, then each time that they have grown by this factor, and this often at most. */
const JUMP_CHECKS = { from: 40, growth: 1.5, most: 3 };

/** Ends a search that has taken the values for exact. */
export class NoiseFound extends Error {}

function isNoise(a: number, b: number, spread = Math.abs(a)): boolean {
  const jitter = JITTER * Math.min(Math.abs(a), spread);
  return Math.abs(a - b) > Math.max(jitter, ROUNDING * spread, 100 * Number.EPSILON * Math.abs(a));
}

/** Whether the functions of a searched follower are noisy. It has to be known before the first solve. */
export function* followerVaries(context: Context, x: Point): Task<boolean> {
  const { spaces, budget } = context;
  if (budget.left("follower") < 3) return false;
  const random = context.random.fork("noise");
  const landscape = overResponses(context, "follower", x);
  for (const point of [spaces.follower.middle(random), ...spaces.follower.sample(8, random)]) {
    const first = yield* evaluateOne(landscape, point);
    if (isDefined(first) || budget.left("follower") <= 2) return yield* variesAt(context, x, first);
  }
  return false;
}

/** Whether the follower gives other numbers than `first` when it is asked again. */
export function* variesAt(context: Context, x: Point, first: Sample, spread = 0): Task<boolean> {
  const again = evaluateOne(overResponses(context, "follower", x), first.point);
  return differsFrom(first, yield* context.cache.afresh(again), spread);
}

/** Whether two evaluations at one point differ by more than a solver's jitter. */
export function differsFrom(first: Sample, again: Sample, spread = 0): boolean {
  const second = outputs(again, first);
  return outputs(first).some((value, r) =>
    isNoise(value, second[r], Math.max(spread, Math.abs(value)))
  );
}

export class NoiseCheck {
  /** Whether another solve might give another y, for all that the repeats have shown. */
  isInDoubt = false;
  /** Whether a repeat has given a slightly different value. */
  hasSeenJitter = false;
  /** By how much each output changed in the last comparison. */
  differences: Vector = [];
  #jumpChecks = { due: JUMP_CHECKS.from, left: JUMP_CHECKS.most };

  constructor(readonly study: Study) {}

  /** Evaluates `pair` again, and tells the study if that shows noise. Only the user's solver is asked again. */
  *repeat(pair: Pair, maySolve = true): Task<void> {
    const { study, study: { pairs, follower, context: { cache, budget } } } = this;
    const solvesAgain = maySolve && follower.isOneCall && budget.left("follower") > 0;
    const again = yield* cache.afresh(pairs.redrawn(pair, solvesAgain));
    if (!this.differ(pair, again)) return;
    study.model.archive.add(again);
    study.expectNoise();
  }

  /** Noise that is rare, or is a yes or a no, passes a repeat, but shows as a jump beside the best solve. */
  *repeatAtJump(): Task<void> {
    const { model, model: { archive, best }, follower, context: { spaces } } = this.study;
    const { due, left } = this.#jumpChecks;
    if (!follower.isOneCall || !best || left === 0 || archive.count < due) return;
    const sites = archive.sites.filter(({ sample }) => isDefined(sample));
    const changes = sites.map(({ means }) => Math.abs(means[0] - best.means[0]));
    const spread = maxNorm(changes);
    const other = sites.findLast(({ point }, k) =>
      changes[k] >
        spread * Math.max(JUMP.size, JUMP.slope * spaces.leader.distance(point, best.point))
    );
    if (!other) return;
    this.#jumpChecks = { due: JUMP_CHECKS.growth * archive.count, left: left - 1 };
    for (const { sample } of [other, best]) {
      yield* this.repeat(sample);
      if (model.isNoisy) throw new NoiseFound();
    }
  }

  differ(pair: Pair, again: Pair): boolean {
    if (!pair.response || !again.response || !isDefined(pair) || !isDefined(again)) return false;
    const { model, follower } = this.study;
    const [{ y }, other] = [pair.response, again.response.y];
    // Counts, and 0 above all, repeat by chance.
    this.isInDoubt ||= follower.isOneCall &&
      y.some((value, j) => Number.isInteger(value) || value !== other[j]);
    this.hasSeenJitter ||= Math.abs(pair.value - again.value) > ROUNDING * Math.abs(pair.value);
    const [first, second] = [outputs(pair), outputs(again, pair)];
    this.differences = minus(first, second).map(Math.abs);
    const spreadOf = (r: number) =>
      maxNorm(model.archive.sites.map(({ means }) => means[r] - first[r] || 0));
    return first.some((value, r) =>
      value !== second[r] && isNoise(value, second[r], spreadOf(r) || undefined)
    );
  }
}
