// Answers one x after another, with as much care as the follower has shown it needs.
import { type Task, together } from "../evaluation/request.ts";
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
import type { Context } from "./context.ts";
import {
  COARSE,
  FINE,
  FollowerSearch,
  type Minimum,
  ranked,
  type Reply,
} from "./follower_search.ts";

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
/** Starts closer than this are taken to share a basin. */
const BASIN_WIDTH = 0.1;
const SMALL_SURVEY = 0.4;
/** Up to this many variables, a second descent in each solve is cheap insurance. */
const FEW_VARIABLES = 3;

export class FollowerSolver {
  readonly search: FollowerSearch;
  care: number;
  /** Where minima have been, the latest winner first. */
  #basins: Vector[] = [];
  #upsets = 0;

  constructor(readonly context: Context) {
    this.search = new FollowerSearch(context);
    const { shape, spaces: { follower: space } } = context;
    this.care = shape.pessimistic || space.integers.length > 0 ? Care.SURVEY : Care.LOCAL;
  }

  /** The best responses at `x` that tie; none if every evaluation failed. */
  *solve(x: Point, hints: readonly Hint[], tolerance: number): Task<Minimum[]> {
    const { search, context: { effort } } = this;
    const landscape = search.landscapeAt(x);
    const starts = yield* landscape.evaluate(hints.map((hint) => hint.u));
    const start = starts.length > 0 ? pickStart(starts) : undefined;
    const curvature = start && hints[starts.indexOf(start)].curvature;
    let minima: Minimum[];
    if (!start || this.care >= Care.SURVEY) {
      const known = start ? [yield* search.descend(landscape, start, COARSE, curvature)] : [];
      const share = this.care === Care.AUDIT ? 1 : SMALL_SURVEY;
      minima = yield* this.#survey(landscape, known, effort * share);
      if (tolerance < COARSE) minima = yield* search.sharpen(landscape, minima, false);
    } else {
      const own = yield* search.descend(landscape, start, tolerance, curvature);
      minima = [own, ...yield* this.#rivals(landscape, own, tolerance)];
    }
    // A start that is as good as the minimum, and far from it, lies on a face of optima.
    const held = starts.slice(0, 1).filter((reply) =>
      reply.feasible && minima.length > 0 && search.areApart(reply, ranked(minima)[0].sample)
    );
    const best = search.ties([...minima, ...held.map((sample) => ({ sample, curvature }))]);
    if (best[0]?.sample.feasible && this.care > Care.LOCAL) this.#remember(best[0].sample.u);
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
    const minima = yield* search.sharpen(
      landscape,
      yield* this.#survey(landscape, known, effort),
      true,
    );
    return search.ties(incumbent ? [incumbent, ...minima] : minima);
  }

  /** Learns that a solve had missed `better`. One upset may only mean a poor first basin. */
  noteUpset(better: Reply): void {
    this.#remember(better.u);
    const isSmall = this.context.spaces.follower.size <= FEW_VARIABLES;
    if (++this.#upsets % 2 === 0 || isSmall) this.care = Math.min(Care.AUDIT, this.care + 1);
  }

  *#survey(landscape: Landscape<Reply>, known: Minimum[], effort: number): Task<Minimum[]> {
    const minima = yield* this.search.survey(landscape, known, effort);
    const basins = this.search.distinct(minima.filter((end) => !failed(end.sample)), 4);
    const [best] = basins;
    const isTrap = (end: Minimum) => beats(best.sample, end.sample, 1e-6) && !end.stalled;
    if (best?.sample.feasible && basins.some(isTrap) && landscape.space.size <= FEW_VARIABLES) {
      this.care = Math.max(this.care, Care.RIVAL);
    }
    for (const { sample } of basins.reverse()) if (sample.feasible) this.#remember(sample.u);
    return minima;
  }

  /** Minima of other basins. At the lowest care only a probe that beats `own` is followed. */
  *#rivals(landscape: Landscape<Reply>, own: Minimum, tolerance: number): Task<Minimum[]> {
    const { search, context: { random } } = this;
    const isLocal = this.care === Care.LOCAL;
    if (isLocal && tolerance < COARSE && own.sample.feasible) return [];
    const points = [
      ...landscape.space.cover(isLocal ? 3 : 5, random),
      ...isLocal ? [] : this.#basins,
    ]
      .filter((u) => distance(u, own.sample.u) > BASIN_WIDTH);
    const probes = (yield* landscape.evaluate(points)).filter((p) => !failed(p)).sort(compare);
    const gain = realGain(landscape.precision, own.sample) + (tolerance < COARSE ? 0 : 1e-4);
    const starts = isLocal
      ? probes.slice(0, 1).filter((probe) => beats(probe, own.sample, gain))
      : probes.filter((probe, i) => i === 0 || distance(probe.u, probes[0].u) > 3 * BASIN_WIDTH)
        .slice(0, 2);
    const coarse = yield* together(starts.map((start) => search.descend(landscape, start, COARSE)));
    const others = coarse.filter((end) =>
      search.areApart(end.sample, own.sample) || beats(end.sample, own.sample, gain + 1e-6)
    );
    const wins = others.some(({ sample }) => sample.feasible && beats(sample, own.sample, gain));
    if (wins && !own.stalled && landscape.space.size <= FEW_VARIABLES) {
      this.care = Math.max(this.care, Care.RIVAL);
    }
    const close = ranked(others.filter((end) => !beats(own.sample, end.sample, 1e-4)));
    return tolerance > FINE ? close : yield* search.sharpen(landscape, close, false);
  }

  #remember(u: Vector): void {
    const others = this.#basins.filter((basin) => distance(basin, u) > BASIN_WIDTH);
    this.#basins = [u, ...others].slice(0, MAX_BASINS);
  }
}

/** The first hint is the likeliest, so another replaces it only by a lower value. */
function pickStart(starts: readonly Reply[]): Reply | undefined {
  const usable = starts.filter((start) => !failed(start));
  return usable.length > 0 ? bestOf(usable) : undefined;
}
