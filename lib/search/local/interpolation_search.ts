// A trust region on quadratic models through past points, for landscapes whose every point is dear:
// after the first n + 1, a step needs one new point. The radii and the geometry steps are those of
// Powell's BOBYQA (2009, sections 3 and 6), and constraints are handled as in Ragonneau's COBYQA (2022).
// Unlike them it gives up a resolution at which it crawls, since a restart may be worth more.
import type { Task } from "../../evaluation/request.ts";
import { norm } from "../../numerics/vector.ts";
import { InterpolationSet, type LocalModel } from "../models/interpolation_set.ts";
import type { Step } from "../models/quadratic_model.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import { bestOf, type EarlyStop, isDefined, type Minimum, type Sample } from "../space/sample.ts";
import { Merit } from "./trust_region.ts";

/** A crawl gains less than this share of the descent's gain so far, in 2n + 6 points. */
const CRAWL = 3e-4;

/** Another source of steps, which may know more of the landscape than its values. */
export interface StepProposer<S extends Sample> {
  propose(model: LocalModel<S>, radius: number): Task<Step | undefined>;
  /** Told of each new point, and of the model that stood before it. */
  observe(model: LocalModel<S>, trial: S): Task<void>;
}

export interface InterpolationOptions<S extends Sample> {
  radius: number;
  /** The last resolution. */
  tolerance: number;
  earlyStop?: EarlyStop<S>;
  proposer?: StepProposer<S>;
}

export function* interpolationSearch<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  { radius, tolerance, earlyStop, proposer }: InterpolationOptions<S>,
): Task<Minimum<S>> {
  const size = landscape.space.continuous.length;
  const set = yield* InterpolationSet.around(landscape, start, radius);
  if (!set) return { sample: start, stalled: true };
  // The resolution ρ is the least radius for now, and falls when a good model finds no step at it.
  let [resolution, penalty, surprise, lastValue] = [radius, 0, 0, Infinity];
  let best = set.centre;
  const values: number[] = [];
  const note = (sample: S) =>
    values.push((best = bestOf([best, sample])).feasible ? best.value : NaN);
  const crawls = (count: number) =>
    values.at(-count)! - best.value <=
      CRAWL * Math.min(start.value - best.value, Math.abs(best.value));
  for (let left = 100 + 60 * size, since = 0; left > 0; left--) {
    const model = set.model();
    if (!model) break;
    const step = (proposer && (yield* proposer.propose(model, radius))) ?? model.step(radius);
    const merit = step && new Merit(model, set.centre, step, penalty);
    const length = step ? norm(step.direction) : 0;
    const mustRestore = !set.centre.feasible && length > 1e-14;
    let ratio = -1;
    if (merit && merit.predicted > model.noise && (length >= resolution / 2 || mustRestore)) {
      const trial = yield* evaluateOne(landscape, model.linear.moved(step.direction), set.centre);
      if (proposer) yield* proposer.observe(model, trial);
      [ratio, penalty] = [merit.ratio(trial), merit.penalty];
      surprise = isDefined(trial) ? Math.abs(ratio - 1) * merit.predicted / length : Infinity;
      radius = ratio < 0.1
        ? Math.min(radius / 2, length)
        : Math.max(radius / 2, (ratio < 0.7 ? 1 : 2) * length);
      set.include(trial, model, ratio > 0, Math.max(radius, resolution));
      note(trial);
    } else [radius, surprise] = [radius / 10, surprise / 10];
    if (radius < 1.5 * resolution) radius = resolution;
    const isCrawling = values.length - since > size + 3 && crawls(2 * size + 6);
    if (!isCrawling) {
      if (ratio >= 0.1) continue;
      const mended = yield* set.mendGeometry(
        Math.max(2 * radius, 5 * resolution),
        Math.max(radius / 2, resolution),
      );
      if (mended) note(mended);
      if (mended || Math.max(radius, length) > 1.01 * resolution) continue;
    }
    const isFine =
      resolution <= (isCrawling ? 0.02 : set.centre.feasible ? tolerance : tolerance / 100);
    // On a smooth landscape the model's error in slope fades with the radius.
    if (isFine) {
      return {
        sample: best,
        variation: set.variation,
        stalled: surprise > 10 * resolution * set.variation,
      };
    }
    const stop = best.feasible && earlyStop?.(best, (lastValue - best.value + set.spread) / 10);
    if (stop) return stop;
    [radius, resolution, lastValue, since] = [
      resolution / 2,
      resolution / 5,
      best.value,
      values.length,
    ];
  }
  return { sample: best, variation: set.variation, stalled: true };
}
