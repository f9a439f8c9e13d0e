// The follower's local and global searches at one x.
import { type Task, together } from "../../evaluation/request.ts";
import { distance } from "../../numerics/vector.ts";
import { bundle } from "../../search/bundle.ts";
import {
  beats,
  type Descend,
  type Descent,
  failed,
  type Landscape,
  ranked,
  realGain,
  type Sample,
} from "../../search/landscape.ts";
import { latticeSearch } from "../../search/lattice.ts";
import { polish, poll, textureAt } from "../../search/polish.ts";
import { sqp, type SqpOptions } from "../../search/sqp.ts";
import { survey } from "../../search/survey.ts";
import { descendAlongWall } from "../../search/wall.ts";
import type { Context } from "../context.ts";
import { followerPlan } from "../plans.ts";
import { COARSE, FINE, type Minimum, type Reply } from "./reply.ts";
import { Ties } from "./ties.ts";
import { Traits } from "./traits.ts";

/** A coarse minimum this close to the best may yet equal or beat it. */
const CONTENDER_MARGIN = 1e-4;
const MAX_CONTENDERS = 8;
/** The bundle method is far cheaper than evolution, and is used until it falls short this often. */
const MAX_SHORTFALLS = 2;
/** Under noise, or at odd constraints, differences fail in places. So many losses say little. */
const LOCAL_LOSSES = 3;

export class FollowerSearch {
  readonly traits: Traits;
  readonly ties: Ties;
  #shortfalls = 0;
  #localLosses = 0;

  constructor(readonly context: Context) {
    this.traits = new Traits(context);
    this.ties = new Ties(context, this.traits);
  }

  /** Descends over all coordinates. */
  descend<S extends Sample>(
    landscape: Landscape<S>,
    start: S,
    options: SqpOptions<S>,
  ): Task<Descent<S>> {
    const relax: Descend<S> = (from, lookout) =>
      this.relax(landscape, from, { ...options, lookout });
    return latticeSearch(landscape, start, relax, this.context.random, options.lookout);
  }

  /** Descends over the continuous coordinates. `doubting` checks the end whatever its looks. */
  *relax<S extends Sample>(
    landscape: Landscape<S>,
    start: S,
    options: SqpOptions<S>,
    doubting = false,
  ): Task<Descent<S>> {
    const { context, traits } = this;
    if (landscape.space.continuous.length === 0) return { sample: start };
    const mayBundle = traits.isRough && !doubting && this.#shortfalls < MAX_SHORTFALLS &&
      context.uses("cutting planes");
    if (mayBundle && start.feasible) {
      const cornered = yield* bundle(landscape, start, options.tolerance, context.random);
      if (!cornered.stalled) return cornered;
      start = cornered.sample;
    }
    let end = yield* sqp(landscape, start, options);
    if (end.stalled && context.prober.followerFails) {
      end = (yield* descendAlongWall(landscape, end.sample, options.tolerance)) ?? end;
      if (end.isOnWall && end.stalled) end = yield* sqp(landscape, end.sample, options);
      else if (end.isOnWall && !doubting) return end;
    }
    if (mayBundle && !start.feasible && end.sample.feasible) {
      return yield* this.relax(landscape, end.sample, options);
    }
    const isTrusted = failed(end.sample) || !(traits.isRough || doubting) ||
      !context.uses("polish");
    return isTrusted ? end : yield* this.#recheck(landscape, end, options.tolerance, doubting);
  }

  /** Goes on from `end` without derivatives if they may have misled, and learns whether they did. */
  *#recheck<S extends Sample>(
    landscape: Landscape<S>,
    end: Descent<S>,
    tolerance: number,
    doubting: boolean,
  ): Task<Descent<S>> {
    const { traits, context: { random, gauges: { follower: { isNoisy } } } } = this;
    const { sample } = end;
    const gain = realGain(landscape.precision, sample);
    const texture = yield* textureAt(landscape, sample, random);
    traits.isRough ||= texture === "kinked" && sample.feasible && !isNoisy;
    let from = sample;
    if (!end.stalled && texture === "smooth") {
      if (doubting) from = yield* poll(landscape, sample, random);
      if (!beats(from, sample, gain)) return end;
      const again = yield* sqp(landscape, from, { tolerance });
      if (!again.stalled && distance(again.sample.u, from.u) > 0) return again;
    }
    const polished = yield* polish(landscape, from, tolerance, random);
    if (!beats(polished, sample, 4 * landscape.precision.noise(sample.value))) return end;
    if (polished.feasible && beats(polished, sample, 10 * gain)) {
      // A better point far away shows another basin, and says nothing of this one's shape.
      const again = yield* sqp(landscape, polished, { tolerance });
      const isSmooth = !again.stalled &&
        (yield* textureAt(landscape, again.sample, random)) === "smooth";
      if (isSmooth && this.ties.areApart(polished, sample)) return again;
      const isLocal = isNoisy || (texture === "smooth" && sample.constraints.length > 0);
      traits.isRough ||= !isLocal || ++this.#localLosses > LOCAL_LOSSES;
    }
    return { sample: polished };
  }

  /** Learns whether the solve that gave `overturned` had stopped short of its own minimum. */
  *checkShortfall(landscape: Landscape<Reply>, overturned: Reply): Task<void> {
    const { sample } = yield* this.relax(landscape, overturned, { tolerance: FINE }, true);
    if (beats(sample, overturned, 100 * realGain(landscape.precision, sample))) this.#shortfalls++;
  }

  /** Coarse minima from a global search, best first. `known` were found before. */
  *survey(landscape: Landscape<Reply>, known: Minimum[], effort: number): Task<Minimum[]> {
    const { context } = this;
    const descend: Descend<Reply> = (start, lookout) =>
      this.descend(landscape, start, { tolerance: COARSE, lookout });
    const minima = yield* survey(
      landscape,
      descend,
      known,
      followerPlan(context, effort),
      context.random,
    );
    this.traits.noteMinima(this.ties.distinct(minima.filter((end) => !failed(end.sample)), 4));
    return minima;
  }

  /** Solves finely those coarse minima that may be the best, and ranks them. */
  *sharpen(landscape: Landscape<Reply>, coarse: Minimum[], doubting = false): Task<Minimum[]> {
    const [best] = coarse;
    if (!best || landscape.space.continuous.length === 0) return coarse;
    const margin = CONTENDER_MARGIN + realGain(landscape.precision, best.sample);
    const near = coarse.filter((end) =>
      !beats(best.sample, end.sample, end.stalled ? 100 * margin : margin)
    );
    const contenders = this.ties.distinct(near, best.sample.feasible ? MAX_CONTENDERS : 1);
    const descents = contenders.map(({ sample, curvature }, i) =>
      this.relax(landscape, sample, { tolerance: FINE, curvature }, doubting && i === 0)
    );
    return ranked(yield* together(descents));
  }
}
