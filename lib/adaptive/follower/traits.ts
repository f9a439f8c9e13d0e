// What the follower has shown of itself so far, and the care that this calls for.
import { clamp } from "../../numerics/box.ts";
import { distance, type Vector } from "../../numerics/vector.ts";
import { beats } from "../../search/landscape.ts";
import type { Context } from "../context.ts";
import { followerPlan } from "../plans.ts";
import type { Minimum, Reply } from "./reply.ts";

/** How far each solve looks beyond its start. */
export const Care = {
  /** Follow the basin of the start. */
  LOCAL: 0,
  /** Descend from the most promising other basins too. */
  RIVAL: 1,
  /** A small global search. */
  SURVEY: 2,
  /** A global search as large as an audit's. */
  AUDIT: 3,
} as const;

/** Starts closer than this are taken to share a basin. */
export const BASIN_WIDTH = 0.1;
const MAX_BASINS = 8;
/** Up to this many variables, a second descent in each solve is cheap insurance. */
const FEW_VARIABLES = 3;
/** The effort of an audit for each upset so far, and at most. */
const SUSPICION = 0.8;
const MAX_SUSPICION = 3;

export class Traits {
  care: number;
  /** Whether a descent has ever ended in a minimum that was not the best. */
  hasTraps = false;
  /** Whether a minimum has had a kink, or derivative-free search has beaten finite differences. */
  isRough = false;
  /** Where minima have been, the latest winner first. */
  basins: readonly Vector[] = [];
  readonly isSmall: boolean;
  /** Whether one sign of another basin raises the care. */
  readonly #isWary: boolean;
  readonly #leastCare: number;
  #upsets = 0;

  constructor(readonly context: Context) {
    const { shape, spaces: { follower: space } } = context;
    const isEnumerable = space.count <= followerPlan(context, 1).enumerable;
    this.isSmall = space.size <= FEW_VARIABLES;
    this.#isWary = this.isSmall || space.integers.length > 0;
    const ordinary = this.isSmall && space.integers.length > 0 ? Care.RIVAL : Care.LOCAL;
    this.care = this.#leastCare = shape.pessimistic || isEnumerable ? Care.SURVEY : ordinary;
  }

  /** A leader that has found one wrong response finds more, and keeps any that an audit misses. */
  get auditEffort(): number {
    return this.context.effort * clamp(this.#upsets * SUSPICION, 1, MAX_SUSPICION);
  }

  /** Learns that a solve had missed `better`. One upset may only mean a poor first basin. */
  noteUpset(better: Reply): void {
    this.hasTraps = true;
    this.remember(better.u);
    if (++this.#upsets === 0) return;
    if (this.#upsets % 2 === 0 || this.#isWary) this.care = Math.min(Care.AUDIT, this.care + 1);
  }

  /** Descents that stuck on kinks have passed for other basins, and so will the upset to come. */
  blameKinks(): void {
    [this.care, this.#upsets] = [this.#leastCare, -1];
  }

  /** Learns that there is surely more than one basin. */
  noteRival(): void {
    if (this.#isWary) this.care = Math.max(this.care, Care.RIVAL);
  }

  /** Learns from the distinct minima of a global search, best first. */
  noteMinima(minima: readonly Minimum[]): void {
    const isAbove = (end: Minimum, by: number) => beats(minima[0].sample, end.sample, by);
    const isTrap = (end: Minimum) => !end.stalled && isAbove(end, this.isRough ? 1e-3 : 1e-6);
    this.hasTraps ||= minima.some((end) =>
      end.sample.feasible && (isTrap(end) || isAbove(end, 1e-3))
    );
    if (minima[0]?.sample.feasible && minima.some(isTrap)) this.noteRival();
    if (this.context.shape.pessimistic) return;
    for (const { sample } of minima.toReversed()) if (sample.feasible) this.remember(sample.u);
  }

  /** Keeps `u` as a place to look at in later solves. */
  remember(u: Vector): void {
    const others = this.basins.filter((basin) => distance(basin, u) > BASIN_WIDTH);
    this.basins = [u, ...others].slice(0, MAX_BASINS);
  }
}
