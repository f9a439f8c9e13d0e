// The follower's problem at one x, and the local and global searches on it.
import { type Score, type Task, together } from "../evaluation/request.ts";
import { distance, type Vector } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";
import {
  beats,
  compare,
  type Descend,
  type Descent,
  failed,
  type Landscape,
  realGain,
  type Sample,
} from "../search/landscape.ts";
import { bundle } from "../search/bundle.ts";
import { latticeSearch } from "../search/lattice.ts";
import { polish, poll, textureAt } from "../search/polish.ts";
import { sqp, type SqpOptions } from "../search/sqp.ts";
import { survey } from "../search/survey.ts";
import type { Context } from "./context.ts";
import { followerPlan } from "./plans.ts";

/** The follower's score at one point. */
export interface Reply extends Sample {
  readonly y: Point;
  readonly score: Score;
}

export interface Minimum extends Descent<Reply> {
  /** Whether no descent ended here, but the point was as good as one's end. */
  readonly isLevel?: boolean;
}

/** Step lengths at which a descent ends: enough to rank a point, to step on from, and to answer with. */
export const COARSE = 1e-4;
export const FAIR = 1e-5;
export const FINE = 1e-8;

/** Points closer than this are one response, solved more or less exactly. */
const APART = 0.02;
/** A coarse minimum this close to the best may yet equal or beat it. */
const CONTENDER_MARGIN = 1e-4;
export const EXACT_TIE = 1e-12;
const MAX_SHORTFALLS = 2;
const MAX_CONTENDERS = 8;
const MAX_LATTICE_TIES = 512;

export class FollowerSearch {
  /** Whether a minimum has had a kink, or derivative-free search has beaten finite differences. */
  rough = false;
  /** A bundle method is far cheaper than evolution, and is used until audits find it wrong. */
  #shortfalls = 0;
  #noisyWins = 0;

  constructor(readonly context: Context) {}

  /** `observe` sees every sample. */
  landscapeAt(x: Point, observe?: (reply: Reply) => void): Landscape<Reply> {
    const { prober, spaces: { follower: space }, gauges: { follower: gauge } } = this.context;
    const known = space.continuous.length === 0 ? new Map<string, Reply>() : undefined;
    function* score(points: readonly Vector[]): Task<Reply[]> {
      const probes = yield* prober.score(
        "follower",
        points.map((u) => ({ x, y: space.toPoint(u) })),
      );
      return probes.map(({ y, score }, i) => {
        const { u, value, constraints, equalities, violation, feasible } = gauge.rate(
          points[i],
          score,
        );
        const reply = { u, value, constraints, equalities, violation, feasible, y, score };
        observe?.(reply);
        return reply;
      });
    }
    function* recall(points: readonly Vector[]): Task<Reply[]> {
      const unknown = new Map(
        points.filter((u) => !known!.has(u.join())).map((u) => [u.join(), u]),
      );
      for (const reply of yield* score([...unknown.values()])) known!.set(reply.u.join(), reply);
      return points.map((u) => known!.get(u.join())!);
    }
    return { space, precision: gauge, evaluate: known ? recall : score };
  }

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
    const { random } = this.context;
    const { tolerance } = options;
    const mayBundle = this.rough && this.#shortfalls < MAX_SHORTFALLS && !doubting &&
      landscape.space.continuous.length > 0;
    if (mayBundle && start.feasible) {
      const cornered = yield* bundle(landscape, start, tolerance, random);
      if (!cornered.stalled) return cornered;
      start = cornered.sample;
    }
    const end = yield* sqp(landscape, start, options);
    if (mayBundle && !start.feasible && end.sample.feasible) {
      return yield* this.relax(landscape, end.sample, options);
    }
    const { sample } = end;
    if (failed(sample) || landscape.space.continuous.length === 0) return end;
    const gain = realGain(landscape.precision, sample);
    let from = sample;
    if (!this.rough && !doubting) return end;
    const texture = yield* textureAt(landscape, sample, random);
    this.rough ||= texture === "kinked" && sample.feasible && !this.context.gauges.follower.isNoisy;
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
      if (isSmooth && this.areApart(polished, sample)) return again;
      // Under noise, long differences fail at any steep place, so one win says little.
      this.rough ||= !this.context.gauges.follower.isNoisy || ++this.#noisyWins > 2;
    }
    return { sample: polished };
  }

  /** Where a descent that ignores the constraints ends. It may be on another piece of the feasible set. */
  *ignoringConstraints(landscape: Landscape<Reply>, start: Reply): Task<Reply> {
    const unbound = (reply: Reply) => ({
      ...reply,
      ...!failed(reply) && { constraints: [], equalities: [], violation: 0, feasible: true },
      reply,
    });
    const free: Landscape<Sample & { reply: Reply }> = {
      ...landscape,
      evaluate: function* (points) {
        return (yield* landscape.evaluate(points)).map(unbound);
      },
    };
    return (yield* sqp(free, unbound(start), { tolerance: COARSE })).sample.reply;
  }

  /** Coarse minima from a global search, best first. `known` were found before. */
  survey(landscape: Landscape<Reply>, known: Minimum[], effort: number): Task<Minimum[]> {
    const descend: Descend<Reply> = (start, lookout) =>
      this.descend(landscape, start, { tolerance: COARSE, lookout });
    return survey(
      landscape,
      descend,
      known,
      followerPlan(landscape.space, effort),
      this.context.random,
    );
  }

  /** Solves finely those coarse minima that may be the best, and ranks them. */
  *sharpen(landscape: Landscape<Reply>, coarse: Minimum[], doubting: boolean): Task<Minimum[]> {
    const [best] = coarse;
    if (!best || landscape.space.continuous.length === 0) return coarse;
    const margin = CONTENDER_MARGIN + realGain(landscape.precision, best.sample);
    const near = coarse.filter((end) =>
      !beats(best.sample, end.sample, end.stalled ? 100 * margin : margin)
    );
    const contenders = this.distinct(near, best.sample.feasible ? MAX_CONTENDERS : 1);
    return ranked(
      yield* together(
        contenders.map(({ sample, curvature }, i) =>
          this.relax(landscape, sample, { tolerance: FINE, curvature }, doubting && i === 0)
        ),
      ),
    );
  }

  /** The distinct minima that tie with the best. Of two at one place, the earlier stays. */
  ties(minima: readonly Minimum[], incumbent?: Minimum): Minimum[] {
    const [best] = ranked(minima);
    if (!best || failed(best.sample)) return [];
    if (!best.sample.feasible) return [best];
    const tied = minima.filter((end) =>
      !beats(best.sample, end.sample, this.tie(best, end, end === incumbent))
    );
    return this.distinct(tied, MAX_LATTICE_TIES);
  }

  /**
   * How far above `best` a minimum still ties. The leader would exploit a loose tie, so it is as
   * tight as the two values are exact. An incumbent on a face has the error of `x` in it too.
   */
  tie(best: Minimum, end: Minimum, isIncumbent = false): number {
    const { shape, gauges: { follower: gauge } } = this.context;
    const { value, violation } = best.sample;
    const isHeld = [best, end].some(({ curvature }) => curvature?.multipliers.some((m) => m !== 0));
    const isExact = !(shape.pessimistic || this.rough || isHeld || end.isLevel || end.stalled);
    if (isExact) return Math.min(gauge.tie(value), EXACT_TIE + 8 * gauge.noise(value));
    const price = best.curvature?.multipliers.reduce((sum, m) => sum + Math.abs(m), 0) ?? 10;
    return (isIncumbent ? 10 : 1) * gauge.tie(value) + Math.min(price, 100) * violation;
  }

  distinct(minima: readonly Minimum[], most: number): Minimum[] {
    const kept: Minimum[] = [];
    for (const end of minima) {
      if (kept.length === most) break;
      if (kept.every((other) => this.areApart(end.sample, other.sample))) kept.push(end);
    }
    return kept;
  }

  /** Learns that a solve stopped short of its own minimum. */
  noteShortfall(): void {
    this.#shortfalls++;
  }

  /** Whether `reply` shows that `incumbent` lay in the wrong basin. */
  overturns(reply: Reply, incumbent: Reply): boolean {
    return reply.feasible && distance(reply.u, incumbent.u) > 1e-3 &&
      beats(reply, incumbent, realGain(this.context.gauges.follower, incumbent));
  }

  areApart(a: Sample, b: Sample): boolean {
    const { integers } = this.context.spaces.follower;
    return distance(a.u, b.u) > APART || integers.some((k) => a.u[k] !== b.u[k]);
  }
}

export function ranked<D extends Descent>(ends: readonly D[]): D[] {
  return ends.toSorted((a, b) => compare(a.sample, b.sample));
}
