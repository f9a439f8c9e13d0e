// A global search: descents from a sample, chosen by nearest-better clustering (Preuss, 2010) and
// stopped by the rule of Boender and Rinnooy Kan (1987). Where they find many minima, it goes on
// with monotonic basin hopping (Leary, 2000).
import { type Task, together } from "../../evaluation/request.ts";
import { median, type Vector } from "../../numerics/vector.ts";
import type { SearchSettings } from "../settings.ts";
import { admitted, type Landscape } from "../space/landscape.ts";
import {
  beats,
  bestOf,
  compare,
  type EarlyStop,
  type Minimum,
  ranked,
  type Sample,
} from "../space/sample.ts";
import { startsAlongAxis } from "./axis_scan.ts";
import { drawnInside } from "./feasible_range.ts";
import { hopStarts } from "./hop_starts.ts";
import { startsOutside } from "./other_pieces.ts";
import { Minima } from "./minima.ts";

/** A gain is notable from this share of the lead of the best minimum over a middling sample. */
const NOTABLE = 0.01;

/** How widely to look. A count of 0 leaves its stage out. */
export interface Plan {
  /** A space of whole numbers with up to this many settings is enumerated. */
  enumerable: number;
  samples: number;
  /** The descents to make if all agree, and the most if they do not. */
  leastStarts: number;
  mostStarts: number;
  /** The factor on these and on the samples where there are equalities. No sample meets them, so none shows where the good pieces lie. */
  breadthOnEqualities: number;
  /** How many descents may go side by side. That gives workers more to do, and finishes each later. */
  abreast: number;
  /** The points of a scan along one axis. */
  scanPoints: number;
  /** The points of a closer scan, which comes first where the best descent has stalled, as at a jump. */
  jumpScanPoints: number;
  /** Further bisections of a plateau's edge. A narrow dip may hide there, as where a firm just undercuts its rival. */
  edgeBisections?: number;
  /** Whether to scan even if all descents agree. */
  alwaysScans: boolean;
  /** The descents from outside the constraints, where those are not convex. */
  outsideStarts: number;
  /** How many hops may fail in a row. */
  hops: number;
  /** The work done so far. No descent starts once it has grown by 1 without a notable gain. */
  work?(): number;
  /** Told if every setting of the whole numbers was visited. */
  onExhausted?(): void;
}

export interface Descents<S extends Sample> {
  /** To a local minimum over all variables. */
  descend(start: S, earlyStop?: EarlyStop<S>): Task<Minimum<S>>;
  /** To one over the continuous variables alone. */
  settle(start: S): Task<Minimum<S>>;
}

/** The distinct minima found, with the `known` ones, best first. */
export function* multistart<S extends Sample>(
  landscape: Landscape<S>,
  descents: Descents<S>,
  plan: Plan,
  settings: SearchSettings,
  known: readonly Minimum<S>[] = [],
): Task<Minimum<S>[]> {
  const search = new Multistart(landscape, descents, plan, settings, new Minima(landscape, known));
  if (yield* search.enumerate()) return search.minima.list;
  if (plan.samples === 0) return search.minima.list;
  if (search.minima.best?.stalled) yield* search.scanAxes(plan.jumpScanPoints, true);
  yield* search.descendFromSample();
  if (search.minima.levels !== 1 || plan.alwaysScans) yield* search.scanAxes(plan.scanPoints);
  yield* search.enumerateNearby();
  yield* search.hop();
  return search.minima.list;
}

class Multistart<S extends Sample> {
  /** The value of a middling sample, and the best value and the work at the last notable gain. */
  #middling = NaN;
  #lastGain = { value: Infinity, work: 0 };
  constructor(
    readonly landscape: Landscape<S>,
    readonly descents: Descents<S>,
    readonly plan: Plan,
    readonly settings: SearchSettings,
    readonly minima: Minima<S>,
  ) {}

  *#descend(start: S): Task<{ sample: S; isGain: boolean }> {
    const end = yield* this.descents.descend(start, this.minima.earlyStop);
    return { sample: end.sample, isGain: this.minima.add(end) };
  }

  get #breadth(): number {
    return this.minima.best?.sample.equalities.length ? this.plan.breadthOnEqualities : 1;
  }

  get #isOutOfPatience(): boolean {
    const { plan, minima: { best } } = this;
    if (!plan.work || !best?.sample.feasible) return false;
    const { value } = best.sample;
    if (value < this.#lastGain.value - (NOTABLE * (this.#middling - value) || 0)) {
      this.#lastGain = { value, work: plan.work() };
    }
    return plan.work() > this.#lastGain.work + 1;
  }

  /** Visits every setting of the whole numbers if they are few. True if that was the whole space. */
  *enumerate(): Task<boolean> {
    const { landscape, landscape: { space }, minima, plan } = this;
    const isMixed = space.continuous.length > 0;
    const most = isMixed ? plan.enumerable / 10 : plan.enumerable;
    if (
      space.size > 0 &&
      (space.count === 1 || space.count > (landscape.domain && !isMixed ? 300 : 1) * most)
    ) return false;
    let points: Vector[] = space.lattice(
      minima.best?.sample.point ?? space.middle(this.settings.random),
    );
    if (!isMixed) points = yield* admitted(landscape, points);
    if (points.length > most) return false;
    const samples = yield* landscape.evaluate(points);
    const ends = isMixed
      ? yield* together(samples.map((sample) => this.descents.settle(sample)))
      : samples.map((sample) => ({ sample }));
    for (const end of ranked(ends)) minima.add(end);
    plan.onExhausted?.();
    return !isMixed && minima.best !== undefined;
  }

  /** Constraints can cut a whole-number minimum off from better ones a few steps away. */
  *enumerateNearby(): Task<void> {
    const { landscape, landscape: { space }, minima, plan } = this;
    const reach = Math.min(6, Math.floor((plan.enumerable ** (1 / space.size) - 1) / 2));
    if (space.continuous.length > 0 || space.size < 2 || reach < 1) return;
    for (let left = 3; left > 0 && minima.best; left--) {
      const { point, constraints, equalities } = minima.best.sample;
      if (constraints.length + equalities.length === 0) return;
      const best = bestOf(yield* landscape.evaluate(space.lattice(point, reach)));
      if (!minima.isBeatenBy(best) || !(yield* this.#descend(best)).isGain) return;
    }
  }

  /** Draws more while the points all tie or all fail, as they then say nothing of where to start. */
  *#sample(): Task<S[]> {
    const { landscape, landscape: { space }, minima, plan, settings: { random } } = this;
    const samples: S[] = [];
    const isLevel = () => {
      const all = [...samples, ...minima.list.map((minimum) => minimum.sample)];
      const best = bestOf(all);
      const margin = landscape.precision.leastGain(minima.best ?? { sample: best });
      return all.every((sample) => !beats(best, sample, margin));
    };
    for (let round = 0; round === 0 || (round < 4 * plan.leastStarts && isLevel()); round++) {
      const near = minima.best?.sample.point;
      const points = space.sample(this.#breadth * plan.samples, random, near);
      samples.push(
        ...yield* landscape.evaluate(
          round === 0 && plan.scanPoints > 0 ? [space.origin, ...points] : points,
        ),
      );
    }
    // Where all points fail, a rule such as "enough in total" may still hold in the far corner.
    if (!minima.best && samples.every(({ violation }) => violation === Infinity)) {
      samples.push(...yield* landscape.evaluate(space.corners));
    }
    const anchors = [...minima.list.map(({ sample }) => sample), ...samples].filter((sample) =>
      sample.feasible
    );
    const isSparse = anchors.length > 0 &&
      samples.filter((sample) => sample.feasible).length < samples.length / 5;
    return isSparse && space.isLoose
      ? [...samples, ...yield* drawnInside(landscape, samples, anchors, random)]
      : samples;
  }

  *descendFromSample(): Task<void> {
    const { landscape: { space }, minima, plan } = this;
    const samples = (yield* this.#sample()).filter((sample) => sample.violation < Infinity).sort(
      compare,
    );
    this.#middling = median(samples.filter((sample) => sample.feasible).map(({ value }) => value));
    const apart = (a: Sample, b: Sample) => space.distance(a.point, b.point);
    const waiting = samples.map((sample, rank) => ({
      sample,
      // The size of a miss says little about the value to which it leads.
      weight: Math.max(1 - rank / (samples.length + 1), sample.feasible ? 0 : 0.5),
      nearestBetter: Math.min(1, ...samples.slice(0, rank).map((other) => apart(sample, other))),
    }));
    const seen = new Set<Minimum<S>>();
    const breadth = this.#breadth;
    for (
      let starts = minima.list.length;
      waiting.length > 0 && starts < breadth * plan.mostStarts;
    ) {
      // After N descents to W minima, the basins yet unseen are expected to hold W(W + 1) / N(N - 1).
      const hasDeadEnd = minima.list.some(({ sample }) => !sample.feasible);
      const [found, least] = [
        Math.max(1, minima.levels + Number(hasDeadEnd)),
        breadth * plan.leastStarts,
      ];
      const isSure = found * (found + 1) * least * (least - 1) <= 2 * starts * (starts - 1);
      const hasBetterStart = waiting.some(({ sample }) => minima.isBeatenBy(sample));
      const mayStop = this.#isOutOfPatience || isSure && minima.best?.sample.feasible;
      if (mayStop && !hasBetterStart) break;
      for (const minimum of minima.list.filter((minimum) => !seen.has(minimum))) {
        seen.add(minimum);
        for (const entry of waiting.filter(({ sample }) => compare(minimum.sample, sample) <= 0)) {
          entry.nearestBetter = Math.min(entry.nearestBetter, apart(entry.sample, minimum.sample));
        }
      }
      waiting.sort((a, b) => b.weight * b.nearestBetter - a.weight * a.nearestBetter);
      const needed = Math.max(1, Math.min(plan.abreast, Math.ceil(least - starts)));
      const ends = yield* together(
        waiting.splice(0, needed).map(({ sample }) => this.#descend(sample)),
      );
      // A descent that finds no feasible point says little about the basins.
      for (const { sample } of ends) starts += sample.feasible ? 1 : 0.4;
    }
    if (!minima.best?.sample.feasible) return;
    const outside = yield* startsOutside(
      this.landscape,
      samples,
      minima.best.sample,
      plan.outsideStarts,
      this.settings.random,
    );
    yield* together(outside.map((start) => this.#descend(start)));
  }

  /** Looks along each axis through the best minimum, and descends from the dips that it sees. */
  *scanAxes(count: number, amongJumps = false): Task<void> {
    const { landscape, landscape: { space }, minima, settings: { random } } = this;
    if (count === 0) return;
    const free = [...space.continuous, ...space.integers];
    for (let round = 0, hasImproved = true; hasImproved && round < 4 && minima.best; round++) {
      hasImproved = false;
      for (const k of random.permutation(free.length).slice(0, 30)) {
        if (this.#isOutOfPatience) return;
        const starts = yield* startsAlongAxis(
          landscape,
          minima,
          free[k],
          { count, amongJumps, edgeBisections: this.plan.edgeBisections },
          random,
        );
        for (const start of starts) if ((yield* this.#descend(start)).isGain) hasImproved = true;
      }
    }
  }

  *hop(): Task<void> {
    const { landscape, landscape: { space }, minima, plan, settings: { random } } = this;
    const tried: Vector[] = [];
    const isWorthwhile = () =>
      minima.levels > 2 || (minima.levels > 1 && space.size > 2) || space.integers.length > 0;
    for (
      let failures = 0, left = 10 * plan.hops;
      failures < plan.hops && left > 0 && minima.best && isWorthwhile();
      left--
    ) {
      if (this.#isOutOfPatience) return;
      const points = hopStarts(space, minima.list.map(({ sample }) => sample), tried, random);
      const samples = (yield* landscape.evaluate(points)).filter(({ violation }) =>
        violation < Infinity
      );
      failures = samples.length > 0 && (yield* this.#descend(bestOf(samples))).isGain
        ? 0
        : failures + 1;
    }
  }
}
