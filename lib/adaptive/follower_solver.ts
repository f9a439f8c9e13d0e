// Answers one x after another, with as much care as the follower has shown it needs.
import { type Task, together } from "../evaluation/request.ts";
import { clamp } from "../numerics/box.ts";
import { distance, type Vector } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";
import {
  beats,
  bestOf,
  compare,
  type Curvature,
  failed,
  type Landscape,
  realGain,
} from "../search/landscape.ts";
import { recalibrate } from "./calibration.ts";
import type { Context } from "./context.ts";
import {
  COARSE,
  EXACT_TIE,
  FINE,
  FollowerSearch,
  type Minimum,
  ranked,
  type Reply,
} from "./follower_search.ts";
import { followerPlan } from "./plans.ts";

/** How each solve looks beyond its start. Every failed audit raises it. */
export const Care = {
  /** Follow the basin of the start. */
  LOCAL: 0,
  /** Descend from the most promising other basin too. */
  RIVAL: 1,
  /** A small global search. */
  SURVEY: 2,
  /** A global search as large as an audit's. */
  AUDIT: 3,
} as const;

/** Where a solve may start: a prediction, or the response to a nearby x. */
export interface Hint {
  u: Vector;
  curvature?: Curvature;
}

const MAX_BASINS = 8;
/** Looks across gaps that may fail, at first and for each that succeeds. */
const GAP_CREDIT = 10;
/** The effort of an audit for each upset so far, and at most. */
const SUSPICION = 0.8;
const MAX_SUSPICION = 3;
const SCOUTING_PERIOD = 3;
const MAX_THREATS = 4;
/** Starts closer than this are taken to share a basin. */
const BASIN_WIDTH = 0.1;
/** Efforts, as shares of an audit's. The first solve is audited soon, so it needs little. */
const SMALL_SURVEY = 0.4;
const FIRST_SURVEY = 0.2;
/** Up to this many variables, a second descent in each solve is cheap insurance. */
const FEW_VARIABLES = 3;

export class FollowerSolver {
  readonly search: FollowerSearch;
  care: number;
  /** Whether a descent has ever ended in a minimum that was not the best. */
  hasTraps = false;
  /** Where minima have been, the latest winner first. */
  #basins: Vector[] = [];
  #upsets = 0;
  #scoutings = 0;
  readonly #leastCare: number;
  #gapCredit = GAP_CREDIT;

  constructor(readonly context: Context) {
    this.search = new FollowerSearch(context);
    const { shape, spaces: { follower: space } } = context;
    const isSmallLattice = space.count <= followerPlan(space, 1).enumerable;
    const ordinary = space.integers.length > 0 ? Care.RIVAL : Care.LOCAL;
    this.care = this.#leastCare = shape.pessimistic || isSmallLattice ? Care.SURVEY : ordinary;
  }

  /** The best responses at `x` that tie; none if every evaluation failed. */
  *solve(x: Point, hints: readonly Hint[], tolerance: number): Task<Minimum[]> {
    const { search, context: { shape } } = this;
    const landscape = search.landscapeAt(x);
    const starts = yield* landscape.evaluate(hints.map((hint) => hint.u));
    const start = starts.length > 0 ? pickStart(starts) : undefined;
    const curvature = start && hints[starts.indexOf(start)].curvature;
    const own = start ? [yield* search.descend(landscape, start, { tolerance, curvature })] : [];
    // A pessimist must look again at the responses that have hurt before.
    const threats = shape.pessimistic ? this.#basins.slice(0, MAX_THREATS).map((u) => ({ u })) : [];
    const known = [...own, ...yield* this.track(x, threats)];
    const minima = yield* this.#widen(landscape, known, tolerance);
    return this.#bestOf([...minima, ...this.#level(starts.slice(0, 1), minima, curvature)]);
  }

  /** The minimum that each hint leads to at `x`, with its whole numbers held. */
  *track(x: Point, hints: readonly Hint[]): Task<Minimum[]> {
    const { search } = this;
    const landscape = search.landscapeAt(x);
    const starts = yield* landscape.evaluate(hints.map((hint) => hint.u));
    return yield* together(starts.map((start, k) => this.#trackFrom(landscape, start, hints[k])));
  }

  /** Tracks the hints, and solves: `minima` are all that came to light, and `best` those that tie. */
  *follow(
    x: Point,
    hints: readonly Hint[],
    tolerance: number,
    fallback?: Vector,
  ): Task<{ tracks: Minimum[]; minima: Minimum[]; best: Minimum[] }> {
    const { search } = this;
    const landscape = search.landscapeAt(x);
    const starts = yield* landscape.evaluate(hints.map((hint) => hint.u));
    const [safe] = yield* landscape.evaluate(fallback ? [fallback] : []);
    if (
      safe && beats(safe, starts[0], Math.abs(safe.value) * 1e-6 + 1e-3) &&
      starts[0].feasible === safe.feasible
    ) starts[0] = safe;
    const tracks = yield* together(
      starts.map((start, k) => this.#trackFrom(landscape, start, hints[k], tolerance)),
    );
    const known = tracks.filter((end) => !failed(end.sample));
    if (known.length > 0 && landscape.space.integers.length > 0) {
      known.push(yield* search.descend(landscape, ranked(known)[0].sample, { tolerance: FINE }));
    }
    const minima = yield* this.#widen(landscape, known, FINE);
    const level = this.#level(starts.slice(0, 1), minima, hints[0].curvature);
    return { tracks, minima, best: this.#bestOf([...minima, ...level]) };
  }

  #trackFrom(
    landscape: Landscape<Reply>,
    start: Reply,
    { curvature }: Hint,
    tolerance = FINE,
  ): Task<Minimum> {
    return this.search.relax(landscape, start, { tolerance, curvature });
  }

  /** `known`, and the further minima that the present care looks for. */
  *#widen(landscape: Landscape<Reply>, known: Minimum[], tolerance: number): Task<Minimum[]> {
    const { search, context: { effort, shape } } = this;
    known = [...known, ...yield* this.#acrossGaps(landscape, known, tolerance)];
    if (known.length > 0 && this.care < Care.SURVEY) {
      return [...known, ...yield* this.#rivals(landscape, known, tolerance)];
    }
    const share = this.care === Care.AUDIT
      ? 1
      : this.care === Care.SURVEY
      ? SMALL_SURVEY
      : FIRST_SURVEY;
    const minima = yield* this.#survey(landscape, known, effort * share);
    const isFine = tolerance < COARSE || shape.pessimistic;
    const fresh = minima.filter((end) => !known.includes(end));
    const margin = known.length > 0 ? ranked(known)[0] : undefined;
    const close = fresh.filter((end) => !margin || !beats(margin.sample, end.sample, 1e-2));
    return [...known, ...isFine ? yield* search.sharpen(landscape, close, false) : close];
  }

  /** A constraint that holds the best minimum back may only border a gap in the feasible set. */
  *#acrossGaps(landscape: Landscape<Reply>, known: Minimum[], tolerance: number): Task<Minimum[]> {
    const { search } = this;
    const [own] = ranked(known);
    const isHeld = own?.stalled || own?.curvature?.multipliers.some((price) => price > 0);
    if (!this.hasTraps || !isHeld || this.#gapCredit <= 0 || own.sample.constraints.length === 0) {
      return [];
    }
    const start = yield* search.ignoringConstraints(landscape, own.sample);
    const end = yield* search.relax(landscape, start, { tolerance });
    const wins = search.overturns(end.sample, own.sample);
    this.#gapCredit += wins ? GAP_CREDIT : -1;
    return wins ? [end] : [];
  }

  /** A point that is as good as the best minimum, and far from it, lies on a face of optima. */
  #level(points: readonly Reply[], minima: readonly Minimum[], curvature?: Curvature): Minimum[] {
    const isNew = (reply: Reply) =>
      minima.every(({ sample }) => this.search.areApart(reply, sample));
    return points.filter((reply) => reply.feasible && minima.length > 0 && isNew(reply))
      .map((sample) => ({ sample, curvature, isLevel: true }));
  }

  #bestOf(minima: readonly Minimum[]): Minimum[] {
    const best = this.search.ties(minima);
    const isWary = this.care > Care.LOCAL && !this.context.shape.pessimistic;
    if (best[0]?.sample.feasible && isWary) this.remember(best[0].sample.u);
    return best;
  }

  /**
   * A global search at `x` from fresh samples. `incumbent` comes first among the best responses
   * unless something beats it.
   */
  *audit(x: Point, incumbent?: Minimum, observe?: (reply: Reply) => void): Task<Minimum[]> {
    const { search, context: { effort } } = this;
    const landscape = search.landscapeAt(x, observe);
    const known = incumbent ? [incumbent] : [];
    // A leader that has found one wrong response finds more, and keeps any that an audit misses.
    const suspicion = clamp(this.#upsets * SUSPICION, 1, MAX_SUSPICION);
    const wasRough = search.rough;
    const coarse = yield* this.#survey(landscape, known, effort * suspicion);
    if (coarse[0]?.sample.feasible) yield* recalibrate(this.context, x, coarse[0].sample);
    const minima = yield* search.sharpen(landscape, coarse, true);
    // Descents that stuck on kinks had passed for other basins.
    if (search.rough && !wasRough) [this.care, this.#upsets] = [this.#leastCare, -1];
    const best = search.ties([...known, ...minima], incumbent);
    if (wasRough && incumbent && !best.includes(incumbent)) {
      const { sample } = yield* search.relax(
        landscape,
        incumbent.sample,
        { tolerance: FINE },
        true,
      );
      if (beats(sample, incumbent.sample, 100 * realGain(landscape.precision, sample))) {
        search.noteShortfall();
      }
    }
    return best;
  }

  /** The best responses at `x` after a small global search. `own` comes first unless it is beaten. */
  *glance(x: Point, own: Minimum): Task<Minimum[]> {
    const { search, context: { effort } } = this;
    const landscape = search.landscapeAt(x);
    const minima = yield* this.#survey(landscape, [own], effort * SMALL_SURVEY);
    if (!search.overturns(minima[0].sample, own.sample)) return [own];
    return search.ties([own, ...yield* search.sharpen(landscape, minima, false)], own);
  }

  /** Learns that a solve had missed `better`. One upset may only mean a poor first basin. */
  noteUpset(better: Reply): void {
    this.hasTraps = true;
    this.remember(better.u);
    const isSmall = this.context.spaces.follower.size <= FEW_VARIABLES;
    if (++this.#upsets === 0) return;
    if (this.#upsets % 2 === 0 || isSmall) this.care = Math.min(Care.AUDIT, this.care + 1);
  }

  *#survey(landscape: Landscape<Reply>, known: Minimum[], effort: number): Task<Minimum[]> {
    const minima = yield* this.search.survey(landscape, known, effort);
    const basins = this.search.distinct(minima.filter((end) => !failed(end.sample)), 4);
    const [best] = basins;
    const isTrap = (end: Minimum) =>
      beats(best.sample, end.sample, this.search.rough ? 1e-3 : 1e-6) && !end.stalled;
    const isFarAbove = (end: Minimum) =>
      beats(best.sample, end.sample, 1e-3) && end.sample.feasible;
    this.hasTraps ||= basins.some((end) => isFarAbove(end) || (end.sample.feasible && isTrap(end)));
    const isSure = best?.sample.feasible && basins.some(isTrap);
    if (isSure && landscape.space.size <= FEW_VARIABLES) {
      this.care = Math.max(this.care, Care.RIVAL);
    }
    if (this.context.shape.pessimistic) return minima;
    for (const { sample } of basins.reverse()) if (sample.feasible) this.remember(sample.u);
    return minima;
  }

  /** Minima of other basins. At the lowest care only a probe that beats `own` is followed. */
  *#rivals(landscape: Landscape<Reply>, known: Minimum[], tolerance: number): Task<Minimum[]> {
    const { search, context: { random } } = this;
    const [own] = ranked(known);
    const isLocal = this.care === Care.LOCAL;
    if (isLocal && tolerance < COARSE && own.sample.feasible) return [];
    const points = [
      ...landscape.space.cover(isLocal ? 3 : 5, random),
      ...isLocal ? [] : this.#basins,
    ]
      .filter((u) => known.every(({ sample }) => distance(u, sample.u) > BASIN_WIDTH));
    const probes = (yield* landscape.evaluate(points)).filter((p) => !failed(p)).sort(compare);
    const gain = realGain(landscape.precision, own.sample) + (tolerance < COARSE ? 0 : 1e-4);
    const starts = isLocal
      ? this.#worthFollowing(probes, own.sample, gain)
      : probes.filter((probe, i) => i === 0 || distance(probe.u, probes[0].u) > 3 * BASIN_WIDTH)
        .slice(0, 2);
    const lookout = (here: Reply) =>
      known.find(({ sample }) => !search.areApart(here, sample) && !beats(here, sample, 0));
    const coarse = yield* together(
      starts.map((start) => search.descend(landscape, start, { tolerance: COARSE, lookout })),
    );
    const others = coarse.filter((end) =>
      search.areApart(end.sample, own.sample) || beats(end.sample, own.sample, gain + 1e-6)
    );
    const wins = others.some(({ sample }) => sample.feasible && beats(sample, own.sample, gain));
    if (wins && !own.stalled && landscape.space.size <= FEW_VARIABLES) {
      this.care = Math.max(this.care, Care.RIVAL);
    }
    const close = ranked(others.filter((end) => !beats(own.sample, end.sample, 1e-4)));
    const level = this.#level(
      probes.filter((probe) =>
        !beats(own.sample, probe, EXACT_TIE + 8 * landscape.precision.noise(probe.value))
      ),
      known,
    );
    return [...tolerance > FINE ? close : yield* search.sharpen(landscape, close, false), ...level];
  }

  /** A wrong response may hide a good x, which no audit would visit. So some solves look afar. */
  #worthFollowing(probes: readonly Reply[], own: Reply, gain: number): Reply[] {
    if (probes.length === 0 || beats(probes[0], own, gain)) return probes.slice(0, 1);
    if (
      own.u.length > FEW_VARIABLES || !own.feasible || this.#scoutings++ % SCOUTING_PERIOD !== 0
    ) return [];
    return probes.toSorted((a, b) => distance(b.u, own.u) - distance(a.u, own.u)).slice(0, 1);
  }

  /** Keeps `u` as a place to look at in later solves. */
  remember(u: Vector): void {
    const others = this.#basins.filter((basin) => distance(basin, u) > BASIN_WIDTH);
    this.#basins = [u, ...others].slice(0, MAX_BASINS);
  }
}

export function hintOf({ sample, curvature }: Minimum): Hint {
  return { u: sample.u, curvature };
}

/** The first hint is the likeliest, so another replaces it only by a lower value. */
function pickStart(starts: readonly Reply[]): Reply | undefined {
  const usable = starts.filter((start) => !failed(start));
  return usable.length > 0 ? bestOf(usable) : undefined;
}
