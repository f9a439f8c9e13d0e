// Cheap looks beyond the basin that a solve started in.
import { type Task, together } from "../../evaluation/request.ts";
import { distance } from "../../numerics/vector.ts";
import { evolve } from "../../search/evolution.ts";
import {
  beats,
  compare,
  failed,
  type Landscape,
  ranked,
  realGain,
} from "../../search/landscape.ts";
import { descendUnbound } from "../../search/unbound.ts";
import { COARSE, FINE, type Minimum, type Reply, SKETCH } from "./reply.ts";
import type { FollowerSearch } from "./search.ts";
import { BASIN_WIDTH, Care } from "./traits.ts";

/** The looks across gaps that may fail, at first and for each that succeeds. */
const GAP_CREDIT = 10;
/** Each solve earns a share of another look. */
const GAP_INCOME = 0.1;
/** A coarse value may be too high by this. */
const COARSE_ERROR = 1e-4;

export class Scout {
  #gapCredit = GAP_CREDIT;
  #solves = 0;

  constructor(readonly search: FollowerSearch) {}

  /** Minima of other basins that may rival the best of `known`, and points as good as it. */
  *rivals(landscape: Landscape<Reply>, known: Minimum[], tolerance: number): Task<Minimum[]> {
    const { search, search: { traits, ties, context } } = this;
    const [{ sample: own, stalled }] = ranked(known);
    const [isLocal, isFine] = [traits.care === Care.LOCAL, tolerance < COARSE];
    if (isLocal && isFine && own.feasible) return [];
    const points = [
      ...landscape.space.cover(isLocal ? 3 : 5, context.random),
      ...isLocal ? [] : traits.basins,
    ]
      .filter((u) => known.every(({ sample }) => distance(u, sample.u) > BASIN_WIDTH));
    const probes = (yield* landscape.evaluate(points)).filter((p) => !failed(p)).sort(compare);
    const gain = realGain(landscape.precision, own) + (isFine ? 0 : COARSE_ERROR);
    const starts = isLocal
      ? yield* this.#worthFollowing(landscape, probes, own, gain)
      : probes.filter((probe, i) => i === 0 || distance(probe.u, probes[0].u) > 3 * BASIN_WIDTH)
        .slice(0, 2);
    const lookout = (here: Reply) =>
      known.find(({ sample }) => !ties.areApart(here, sample) && !beats(here, sample, 0));
    const ends = yield* together(
      starts.map((start) => search.descend(landscape, start, { tolerance: COARSE, lookout })),
    );
    const others = ends.filter(({ sample }) =>
      ties.areApart(sample, own) || beats(sample, own, gain + 1e-6)
    );
    const wins = others.some(({ sample }) => sample.feasible && beats(sample, own, gain));
    if (wins && !stalled) traits.noteRival();
    const close = ranked(others.filter((end) => !beats(own, end.sample, COARSE_ERROR)));
    const level = ties.level(ties.exactlyAsGood(own, probes), known);
    return [...tolerance > FINE ? close : yield* search.sharpen(landscape, close), ...level];
  }

  /** A better minimum beyond a gap in the feasible set, if a descent from there finds one. */
  *acrossGap(landscape: Landscape<Reply>, known: Minimum[], tolerance: number): Task<Minimum[]> {
    const { search } = this;
    const [own] = ranked(known);
    if (!this.#mayBorderGap(own)) return [];
    this.#gapCredit += GAP_INCOME;
    if (this.#gapCredit < 1) return [];
    const start = yield* descendUnbound(landscape, own.sample, SKETCH);
    if (!search.ties.areApart(start, own.sample)) return [];
    const end = yield* search.relax(landscape, start, { tolerance });
    const wins = search.ties.overturns(end.sample, own.sample);
    this.#gapCredit += wins ? GAP_CREDIT : -1;
    return wins ? [end] : [];
  }

  /** The same by evolution, which also finds an edge where a constraint jumps. */
  *aroundGap(landscape: Landscape<Reply>, own: Minimum): Task<Minimum[]> {
    if (!this.#mayBorderGap(own)) return [];
    const { continuous: coordinates } = landscape.space;
    const start = yield* descendUnbound(landscape, own.sample, COARSE);
    const size = coordinates.length;
    const plan = {
      coordinates,
      sigma: 0.02,
      population: 6 + 2 * size,
      tolerance: 1e-3,
      generations: 20 + 8 * size,
    };
    const sample = start.feasible
      ? start
      : yield* evolve(landscape, start, plan, this.search.context.random);
    return sample.feasible ? [{ sample, stalled: true }] : [];
  }

  #mayBorderGap(own: Minimum | undefined): boolean {
    const { traits, context } = this.search;
    if (!own?.sample.constraints.length || context.spaces.follower.continuous.length === 0) {
      return false;
    }
    const isHeld = own.stalled || own.curvature?.multipliers.some((price) => price > 0);
    return Boolean(isHeld) && traits.hasTraps && context.uses("gap crossing");
  }

  /** A wrong response may hide a good x, which no audit would visit. So some solves look afar. */
  *#worthFollowing(
    landscape: Landscape<Reply>,
    probes: readonly Reply[],
    own: Reply,
    gain: number,
  ): Task<Reply[]> {
    const { traits, context } = this.search;
    if (probes.length === 0 || beats(probes[0], own, gain)) return probes.slice(0, 1);
    if (!traits.isSmall || !own.feasible || !context.uses("scouting")) return [];
    // A descent is dearer in more dimensions, and so rarer.
    if (this.#solves++ % (2 * own.u.length) !== 0) return [];
    const opposite = own.u.map((value) =>
      Math.abs(Math.round(1 - value) - context.random.uniform() ** 2 / 2)
    );
    return yield* landscape.evaluate([landscape.space.snap(opposite)]);
  }
}
