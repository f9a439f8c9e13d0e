// When two responses are the same, equally good, or one clearly the better.
import { distance } from "../../numerics/vector.ts";
import {
  beats,
  type Curvature,
  failed,
  ranked,
  realGain,
  type Sample,
} from "../../search/landscape.ts";
import type { Context } from "../context.ts";
import type { Minimum, Reply } from "./reply.ts";
import type { Traits } from "./traits.ts";

/** Points closer than this are one response, solved more or less exactly. */
const APART = 0.02;
/** The error in the value of a smooth minimum that no constraint holds. */
const EXACT_TIE = 1e-12;
const MAX_TIES = 512;

export class Ties {
  constructor(readonly context: Context, readonly traits: Traits) {}

  /** The distinct minima that tie with the best. Of two at one place, the earlier stays. */
  among(minima: readonly Minimum[], incumbent?: Minimum): Minimum[] {
    const [best] = ranked(minima);
    if (!best || failed(best.sample)) return [];
    if (!best.sample.feasible) return [best];
    return this.distinct(
      minima.filter((end) => this.holds(best, end, end === incumbent)),
      MAX_TIES,
    );
  }

  /**
   * Whether `end` is as good as `best`. The leader would exploit a loose tie, so it is as tight as
   * the two values are exact. An incumbent on a face has the error of `x` in it too.
   */
  holds(best: Minimum, end: Minimum, isIncumbent = false): boolean {
    const { shape, gauges: { follower: gauge } } = this.context;
    const { value, violation } = best.sample;
    const isHeld = [best, end].some(({ curvature }) => curvature?.multipliers.some((m) => m !== 0));
    const isExact =
      !(shape.pessimistic || this.traits.isRough || isHeld || end.isLevel || end.stalled);
    const price = best.curvature?.multipliers.reduce((sum, m) => sum + Math.abs(m), 0) ?? 10;
    const margin = isExact
      ? Math.min(gauge.tie(value), this.#exactTie(value))
      : (isIncumbent ? 10 : 1) * gauge.tie(value) + Math.min(price, 100) * violation;
    return !beats(best.sample, end.sample, margin);
  }

  /** Those of `probes` that are no worse than `best`, to the last digits. */
  exactlyAsGood(best: Reply, probes: readonly Reply[]): Reply[] {
    return probes.filter((probe) => !beats(best, probe, this.#exactTie(probe.value)));
  }

  /** Those of `points` that are far from all `minima`. If one ties, it lies on a face of optima. */
  level(points: readonly Reply[], minima: readonly Minimum[], curvature?: Curvature): Minimum[] {
    const isNew = (reply: Reply) => minima.every(({ sample }) => this.areApart(reply, sample));
    return points.filter((reply) => reply.feasible && minima.length > 0 && isNew(reply))
      .map((sample) => ({ sample, curvature, isLevel: true }));
  }

  distinct(minima: readonly Minimum[], most: number): Minimum[] {
    const kept: Minimum[] = [];
    for (const end of minima) {
      if (kept.length === most) break;
      if (kept.every((other) => this.areApart(end.sample, other.sample))) kept.push(end);
    }
    return kept;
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

  #exactTie(value: number): number {
    return EXACT_TIE + 8 * this.context.gauges.follower.noise(value);
  }
}
