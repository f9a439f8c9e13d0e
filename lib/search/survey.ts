// Global search. It descends from a few spread starts, and works harder only on evidence of
// several basins: by more starts, by hops between the minima, and by evolution.
import { type Task, together } from "../evaluation/request.ts";
import { defaultPopulation } from "../numerics/cma.ts";
import type { Random } from "../numerics/random.ts";
import { distance, median } from "../numerics/vector.ts";
import { Basins, isExhausted } from "./basins.ts";
import { evolve } from "./evolution.ts";
import { hopStarts } from "./hops.ts";
import {
  beats,
  compare,
  type Descend,
  type Descent,
  failed,
  type Landscape,
  type Sample,
} from "./landscape.ts";
import { scanAxes } from "./scan.ts";
import { pickStarts } from "./starts.ts";

export interface SurveyPlan {
  /** A lattice of up to this many points is scored whole. */
  enumerable: number;
  samples: number;
  /** Descents in each round. */
  starts: number;
  /** The most rounds of plain starts. */
  rounds: number;
  /** Whether a descent may end at a known minimum, or short of a poor one. */
  endsEarly: boolean;
  /** The most scans of the axes in a row. One that brings nothing counts as three. */
  scans: number;
  /** The rounds of hops in a row that may bring nothing. */
  hopPatience: number;
  /** The evolutions in a row that may bring nothing. While all find the best again, each counts twice. */
  patience: number;
  /** The most evolutions in all. */
  evolutions: number;
}

/** Descents in each round of hops. */
const HOPS = 4;
/** An evolution that ends in a worse minimum shows a hard landscape, and counts for only this. */
const DISAGREEMENT = 0.5;
const MAX_HOP_ROUNDS = 40;
/** Evolution only has to choose the basin; a descent does the rest. */
const BASIN_REACH = 0.015;

/** What the caller knows beyond the landscape. It is asked once there prove to be several basins. */
export interface Adviser<S extends Sample> {
  /** More starts. */
  suggest(best: S): Task<S[]>;
  /** Whether descents will do, without scans and evolution. */
  isEnough(basins: Basins<S>): boolean;
}

/** The ends of all descents, best first. `known` are ends that were found before. */
export function* survey<S extends Sample>(
  landscape: Landscape<S>,
  descend: Descend<S>,
  known: readonly Descent<S>[],
  plan: SurveyPlan,
  random: Random,
  adviser?: Adviser<S>,
): Task<Descent<S>[]> {
  const { space, evaluate } = landscape;
  if (space.count <= plan.enumerable) {
    return (yield* evaluate(space.enumerate())).sort(compare).map((sample) => ({ sample }));
  }
  const search = new Survey(landscape, descend, plan, random, adviser);
  search.basins.add(known);
  if (!(yield* search.scatter()) && search.basins.best && !failed(search.basins.best)) {
    yield* search.persist();
  }
  return search.basins.ends;
}

class Survey<S extends Sample> {
  readonly basins: Basins<S>;

  constructor(
    readonly landscape: Landscape<S>,
    readonly descend: Descend<S>,
    readonly plan: SurveyPlan,
    readonly random: Random,
    readonly adviser?: Adviser<S>,
  ) {
    this.basins = new Basins(landscape.precision);
  }

  /** Descends from spread samples, and says whether that seems to have found every basin. */
  *scatter(): Task<boolean> {
    const { landscape: { space, evaluate }, plan, basins } = this;
    const pool: S[] = [];
    const used = new Set<S>();
    for (let round = 0; round < plan.rounds; round++) {
      const count = round === 0 ? plan.samples : Math.ceil(plan.samples / 3);
      pool.push(...yield* evaluate(space.cover(count, this.random)));
      basins.measureSpread(pool);
      const starts = pickStarts(pool, used, plan.starts);
      for (const start of starts) used.add(start);
      yield* this.#descendFrom(starts);
      // A poor start that no descent could leave lies on a summit or a plateau, not in a basin.
      const middle = median(pool.map((sample) => sample.value));
      const isIdle = ({ u, value, feasible }: S) =>
        feasible && value > middle && [...used].some((start) => start.u === u);
      const found = Math.max(1, basins.groups().filter(({ bottom }) => !isIdle(bottom)).length);
      if (basins.best?.feasible && isExhausted(found, basins.ends.length, plan.starts)) return true;
      // In few dimensions, plain starts are cheap enough to go first.
      const mayAsk = round === (space.size > 3 ? 0 : plan.rounds - 1) && basins.best &&
        !failed(basins.best);
      if (this.adviser && mayAsk) {
        yield* this.#descendFrom(yield* this.adviser.suggest(basins.best!));
      }
      // Where hardly two descents agree, more of the same would tell little.
      if (
        basins.best?.feasible && space.size > 3 && found >= Math.max(8, 0.8 * basins.ends.length)
      ) break;
    }
    return false;
  }

  /** Alternates hops, which are cheap, with evolution, which sees the landscape as a whole. */
  *persist(): Task<void> {
    const { plan, basins } = this;
    const isEnough = () => this.adviser?.isEnough(basins);
    if (!isEnough()) yield* this.#scan();
    yield* this.#hop();
    if (isEnough()) return;
    let hasDisagreed = false;
    for (let round = 0, quiet = 0; quiet < plan.patience && round < plan.evolutions; round++) {
      const best = basins.best!;
      const [independent] = yield* this.#descendFrom([yield* this.#evolve(round)]);
      // Among many minima, an equal one elsewhere is no sign that none is lower.
      const agrees = basins.areSame(independent, best) &&
        distance(independent.u, best.u) < BASIN_REACH;
      hasDisagreed ||= !agrees;
      if (this.#improvedOn(best)) {
        yield* this.#scan();
        yield* this.#hop();
        quiet = 0;
      } else quiet += !agrees ? DISAGREEMENT : hasDisagreed ? 1 : 2;
    }
  }

  *#scan(): Task<void> {
    for (let left = this.plan.scans; left > 0; left--) {
      const better = yield* scanAxes(this.landscape, this.basins.best!, this.random);
      if (better) yield* this.#descendFrom([better]);
      else left -= 2;
    }
  }

  *#hop(): Task<void> {
    const { landscape: { space, evaluate }, plan, basins, random } = this;
    for (let round = 0, quiet = 0; quiet < plan.hopPatience && round < MAX_HOP_ROUNDS; round++) {
      const best = basins.best!;
      yield* this.#descendFrom(
        yield* evaluate(hopStarts(space, basins.places(), HOPS, random), best),
      );
      quiet = this.#improvedOn(best) ? 0 : quiet + 1;
    }
  }

  *#evolve(round: number): Task<S> {
    const { landscape, landscape: { space }, random } = this;
    const central = space.scatter(1, random).map((u) => space.snap(u.map((v) => 0.25 + v / 2)));
    const [start] = yield* landscape.evaluate(central);
    return yield* evolve(landscape, start, {
      coordinates: [...start.u.keys()],
      sigma: 0.25,
      population: Math.round(defaultPopulation(space.size) * Math.min(8, 2 * 1.5 ** round)),
      tolerance: BASIN_REACH,
      foregone: this.plan.evolutions > 1 ? this.basins.best!.u : undefined,
      generations: 30 + 10 * space.size,
    }, random);
  }

  *#descendFrom(starts: readonly S[]): Task<S[]> {
    const { basins, descend, plan } = this;
    return yield* together(starts.map(function* (start) {
      const end = yield* descend(start, plan.endsEarly ? basins.lookout : undefined);
      basins.add([end]);
      return end.sample;
    }));
  }

  #improvedOn(earlier: S): boolean {
    const { basins } = this;
    return beats(basins.best!, earlier, 0) && !basins.areSame(basins.best!, earlier);
  }
}
