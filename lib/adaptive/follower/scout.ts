// Cheap looks beyond the basin that a solve started in.
import { type Task, together } from "../../evaluation/request.ts";
import { distance } from "../../numerics/vector.ts";
import {
  beats,
  compare,
  failed,
  type Landscape,
  ranked,
  realGain,
  type Sample,
} from "../../search/landscape.ts";
import { sqp } from "../../search/sqp.ts";
import { COARSE, FINE, type Minimum, type Reply } from "./reply.ts";
import type { FollowerSearch } from "./search.ts";
import { BASIN_WIDTH, Care } from "./traits.ts";

/** The looks across gaps that may fail, at first and for each that succeeds. */
const GAP_CREDIT = 10;
/** One coarse solve in this many descends from afar, even with no sign of another basin. */
const SCOUTING_PERIOD = 3;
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
      ? this.#worthFollowing(probes, own, gain)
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

  /** A constraint that holds the best minimum back may only border a gap in the feasible set. */
  *acrossGap(landscape: Landscape<Reply>, known: Minimum[], tolerance: number): Task<Minimum[]> {
    const { search, search: { traits, ties, context } } = this;
    const [own] = ranked(known);
    const isHeld = own && own.sample.constraints.length > 0 &&
      (own.stalled || own.curvature?.multipliers.some((price) => price > 0));
    if (!isHeld || !traits.hasTraps || this.#gapCredit <= 0 || !context.uses("gap crossing")) {
      return [];
    }
    const start = yield* descendUnbound(landscape, own.sample);
    const end = yield* search.relax(landscape, start, { tolerance });
    const wins = ties.overturns(end.sample, own.sample);
    this.#gapCredit += wins ? GAP_CREDIT : -1;
    return wins ? [end] : [];
  }

  /** A wrong response may hide a good x, which no audit would visit. So some solves look afar. */
  #worthFollowing(probes: readonly Reply[], own: Reply, gain: number): Reply[] {
    const { traits, context } = this.search;
    if (probes.length === 0 || beats(probes[0], own, gain)) return probes.slice(0, 1);
    if (!traits.isSmall || !own.feasible || !context.uses("scouting")) return [];
    if (this.#solves++ % SCOUTING_PERIOD !== 0) return [];
    return probes.toSorted((a, b) => distance(b.u, own.u) - distance(a.u, own.u)).slice(0, 1);
  }
}

/** Where a descent that ignores the constraints ends. */
function* descendUnbound(landscape: Landscape<Reply>, start: Reply): Task<Reply> {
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
