// Answers one x after another, with as much care as the follower has shown it needs.
import { type Task, together } from "../../evaluation/request.ts";
import { maxNorm, type Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { beats, bestOf, failed, type Landscape, ranked } from "../../search/landscape.ts";
import { isNearlyFlat } from "../../search/newton_model.ts";
import type { Context } from "../context.ts";
import { recalibrate } from "../scale/calibration.ts";
import { NearMisses } from "./near_misses.ts";
import { COARSE, FINE, followerAt, type Hint, type Minimum, type Reply } from "./reply.ts";
import { Scout } from "./scout.ts";
import { FollowerSearch } from "./search.ts";
import { Care } from "./traits.ts";

/** The effort of a solve's global search by care, beside an audit's. A first solve has no start. */
const SURVEY_EFFORTS = [0.2, 0.2, 0.4, 1];
/** A pessimist looks again at this many of the responses that have hurt before. */
const MAX_THREATS = 4;
/** A coarse minimum this far above a known one is dropped. */
const OUT_OF_REACH = 1e-2;
/** Rounds of descents in search of more ties, while they find any. A pessimist has twice as many. */
const TIE_ROUNDS = 3;
const TIE_STARTS = 10;

export class FollowerSolver {
  readonly search: FollowerSearch;
  readonly #scout: Scout;

  constructor(readonly context: Context) {
    this.search = new FollowerSearch(context);
    this.#scout = new Scout(this.search);
  }

  /** The best responses at `x` that tie; none if every evaluation failed. */
  *solve(x: Point, hints: readonly Hint[], tolerance: number): Task<Minimum[]> {
    const { search, context } = this;
    const misses = new NearMisses(context);
    const landscape = followerAt(context, x, misses.observe);
    const starts = yield* this.#startsAt(landscape, hints);
    const usable = starts.filter((start) => !failed(start));
    const start = usable.length > 0 ? bestOf(usable) : undefined;
    const curvature = start && hints[starts.indexOf(start)].curvature;
    const own = start ? [yield* search.descend(landscape, start, { tolerance, curvature })] : [];
    const threats = context.shape.pessimistic ? search.traits.basins.slice(0, MAX_THREATS) : [];
    const known = [...own, ...yield* this.track(x, threats.map((u) => ({ u })))];
    const minima = yield* this.#widen(landscape, known, tolerance);
    const level = search.ties.level(starts.slice(0, 1), minima, curvature);
    return misses.mark(this.#bestOf([...minima, ...level]));
  }

  /** The minimum that each hint leads to at `x`, with its whole numbers held. */
  *track(x: Point, hints: readonly Hint[]): Task<Minimum[]> {
    const landscape = followerAt(this.context, x);
    return yield* this.#relaxAll(landscape, yield* this.#startsAt(landscape, hints), hints, FINE);
  }

  /**
   * Tracks the hints, and solves: `minima` are all that came to light, and `best` those that tie.
   * `fallback` replaces the first hint if it is clearly the better start.
   */
  *follow(
    x: Point,
    hints: readonly Hint[],
    { tolerance, fallback }: { tolerance: number; fallback?: Vector },
  ): Task<{ tracks: Minimum[]; minima: Minimum[]; best: Minimum[] }> {
    const { search } = this;
    const misses = new NearMisses(this.context);
    const landscape = followerAt(this.context, x, misses.observe);
    const starts = yield* this.#startsAt(landscape, fallback ? [...hints, { u: fallback }] : hints);
    const safe = fallback && starts.pop()!;
    const isSafer = safe && safe.feasible === starts[0].feasible &&
      beats(safe, starts[0], 1e-3 + 1e-6 * Math.abs(safe.value));
    if (isSafer) starts[0] = safe;
    const tracks = yield* this.#relaxAll(landscape, starts, hints, tolerance);
    const known = tracks.filter((end) => !failed(end.sample));
    if (known.length > 0 && landscape.space.integers.length > 0) {
      known.push(yield* search.descend(landscape, ranked(known)[0].sample, { tolerance: FINE }));
    }
    const minima = yield* this.#widen(landscape, known, FINE);
    const level = search.ties.level(starts.slice(0, 1), minima, hints[0].curvature);
    return { tracks, minima, best: misses.mark(this.#bestOf([...minima, ...level])) };
  }

  /**
   * A global search at `x` from fresh samples. `incumbent` comes first among the best responses
   * unless something beats it.
   */
  *audit(x: Point, incumbent: Minimum, observe?: (reply: Reply) => void): Task<Minimum[]> {
    const { search, search: { traits }, context } = this;
    const landscape = followerAt(context, x, observe);
    const wasRough = traits.isRough;
    const surveyed = yield* search.survey(landscape, [incumbent], traits.auditEffort);
    const coarse = ranked([...surveyed, ...yield* this.#scout.aroundGap(landscape, surveyed[0])]);
    if (coarse[0]?.sample.feasible) yield* recalibrate(context, x, coarse[0].sample);
    const minima = yield* search.sharpen(landscape, coarse, true);
    if (traits.isRough && !wasRough) traits.blameKinks();
    const found = search.ties.among([incumbent, ...minima], incumbent);
    const best = yield* this.#withMoreTies(landscape, found, incumbent);
    if (wasRough && !best.includes(incumbent)) {
      yield* search.checkShortfall(landscape, incumbent.sample);
    }
    return best;
  }

  /** The same after a small global search. */
  *glance(x: Point, incumbent: Minimum): Task<Minimum[]> {
    const { search, context } = this;
    const landscape = followerAt(context, x);
    const minima = yield* search.survey(
      landscape,
      [incumbent],
      context.effort * SURVEY_EFFORTS[Care.SURVEY],
    );
    if (!search.ties.overturns(minima[0].sample, incumbent.sample)) return [incumbent];
    return search.ties.among([incumbent, ...yield* search.sharpen(landscape, minima)], incumbent);
  }

  /** A global search is content with one of many equal minima, but the leader is not. */
  *#withMoreTies(
    landscape: Landscape<Reply>,
    ties: Minimum[],
    incumbent: Minimum,
  ): Task<Minimum[]> {
    const { search, context: { effort, random, shape } } = this;
    const hessian = ties.at(-1)?.curvature?.hessian;
    // Tilts and models cover a valley better than starts do.
    const isValley = hessian && isNearlyFlat(hessian, 1e-6 * maxNorm(hessian.flat()));
    if (ties.length < 2 || isValley || landscape.space.continuous.length === 0) return ties;
    for (let left = TIE_ROUNDS * effort * (shape.pessimistic ? 2 : 1); left > 0; left--) {
      const starts = yield* landscape.evaluate(landscape.space.scatter(TIE_STARTS, random));
      const ends = yield* together(
        starts.map((start) => search.descend(landscape, start, { tolerance: FINE })),
      );
      const more = search.ties.among([...ties, ...ends], incumbent);
      if (more.every((end) => ties.includes(end))) break;
      ties = more;
    }
    return ties;
  }

  #startsAt({ evaluate, space }: Landscape<Reply>, hints: readonly Hint[]): Task<Reply[]> {
    const { uses, random } = this.context;
    return evaluate(
      uses("warm starts") ? hints.map(({ u }) => u) : space.scatter(hints.length, random),
    );
  }

  #relaxAll(
    landscape: Landscape<Reply>,
    starts: readonly Reply[],
    hints: readonly Hint[],
    tolerance: number,
  ): Task<Minimum[]> {
    return together(
      starts.map((start, k) =>
        this.search.relax(landscape, start, { tolerance, curvature: hints[k].curvature })
      ),
    );
  }

  /** `found`, and the further minima that the present care looks for. */
  *#widen(landscape: Landscape<Reply>, found: Minimum[], tolerance: number): Task<Minimum[]> {
    const { search, context: { effort, shape } } = this;
    const known = [...found, ...yield* this.#scout.acrossGap(landscape, found, tolerance)];
    const { care } = search.traits;
    if (known.length > 0 && care < Care.SURVEY) {
      return [...known, ...yield* this.#scout.rivals(landscape, known, tolerance)];
    }
    const [best] = ranked(known);
    const close = (yield* search.survey(landscape, known, effort * SURVEY_EFFORTS[care]))
      .filter((end) =>
        !known.includes(end) && !(best && beats(best.sample, end.sample, OUT_OF_REACH))
      );
    // A pessimist would miss a tie between coarse values.
    const isFine = tolerance < COARSE || shape.pessimistic;
    return [...known, ...isFine ? yield* search.sharpen(landscape, close) : close];
  }

  #bestOf(minima: readonly Minimum[]): Minimum[] {
    const { ties, traits } = this.search;
    const best = ties.among(minima);
    const isWary = traits.care > Care.LOCAL && !this.context.shape.pessimistic;
    if (best[0]?.sample.feasible && isWary) traits.remember(best[0].sample.u);
    return best;
  }
}
