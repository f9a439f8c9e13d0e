// Global search. It descends from a few spread starts, and works harder only on evidence of
// several basins: first by more starts, then by evolution and by hops from the best minimum.
import { type Task, together } from "../evaluation/request.ts";
import { defaultPopulation } from "../numerics/cma.ts";
import type { Random } from "../numerics/random.ts";
import { distance } from "../numerics/vector.ts";
import { evolve } from "./evolution.ts";
import {
  beats,
  compare,
  type Descend,
  type Descent,
  failed,
  type Landscape,
  realGain,
  type Sample,
} from "./landscape.ts";
import { pickStarts } from "./starts.ts";

export interface SurveyPlan {
  /** A lattice of up to this many points is scored whole. */
  enumerable: number;
  samples: number;
  /** Descents in each round. */
  starts: number;
  /** The most rounds of plain starts. */
  rounds: number;
  /** The most rounds of evolution and hops in a row that may bring nothing. */
  patience: number;
  /** Descents from around the best minimum in each such round. */
  hops: number;
}

/** Descents to the same minimum differ in value by up to this. */
const SAME_VALUE = 1e-7;
const SAME_PLACE = 0.01;
const MAX_EVOLUTIONS = 12;
/** Evolution only has to choose the basin; a descent does the rest. */
const BASIN_REACH = 0.01;

/** The ends of all descents, best first. `known` are ends that were found before. */
export function* survey<S extends Sample>(
  landscape: Landscape<S>,
  descend: Descend<S>,
  known: readonly Descent<S>[],
  plan: SurveyPlan,
  random: Random,
): Task<Descent<S>[]> {
  const { space, evaluate, precision } = landscape;
  if (space.count <= plan.enumerable) {
    return (yield* evaluate(space.enumerate())).sort(compare).map((sample) => ({ sample }));
  }
  const ends = [...known];
  const pool: S[] = [];
  const used = new Set<S>();
  function* collect(tasks: readonly Task<Descent<S>>[]): Task<S[]> {
    const found = yield* together(tasks);
    ends.push(...found);
    ends.sort((a, b) => compare(a.sample, b.sample));
    return found.map((end) => end.sample);
  }
  const same = (a: S, b: S) => isSameMinimum(a, b, realGain(precision, a));
  function* freshStarts(samples: number): Task<Task<Descent<S>>[]> {
    pool.push(...yield* evaluate(space.cover(samples, random)));
    return pickStarts(pool, used, plan.starts).map((start) => (used.add(start), descend(start)));
  }

  for (let round = 0; round < plan.rounds; round++) {
    const starts = yield* freshStarts(round === 0 ? plan.samples : Math.ceil(plan.samples / 2));
    yield* collect(starts);
    const basins = basinSizes(ends.map((end) => end.sample), same);
    if (ends[0]?.sample.feasible && isExhausted(basins, plan.starts)) return ends;
  }
  if (ends.length === 0 || failed(ends[0].sample)) return ends;

  function* funnel(round: number): Task<Descent<S>> {
    const [start] = yield* evaluate(
      space.scatter(1, random).map((u) => space.snap(u.map((v) => 0.25 + v / 2))),
    );
    const best = yield* evolve(landscape, start, {
      coordinates: [...start.u.keys()],
      sigma: 0.25,
      population: Math.round(defaultPopulation(space.size) * Math.min(8, 2 * 1.5 ** round)),
      tolerance: BASIN_REACH,
      generations: 30 + 10 * space.size,
    }, random);
    return yield* descend(best);
  }
  function* hop(from: S): Task<Descent<S>> {
    const sigma = 0.02 * 10 ** random.uniform();
    const share = Math.max(random.uniform(), 1 / space.size);
    const forced = random.below(space.size);
    const u = from.u.map((value, k) => {
      if (k !== forced && random.uniform() > share) return value;
      const step = space.integers.includes(k) ? Math.max(sigma, 1 / space.widths[k]) : sigma;
      return value + step * random.normal();
    });
    return yield* descend((yield* evaluate([space.snap(u)], from))[0]);
  }

  for (
    let round = 0, quiet = 0;
    quiet < plan.patience && round < MAX_EVOLUTIONS + plan.patience;
    round++
  ) {
    const best = ends[0].sample;
    const hops = Array.from({ length: plan.hops }, () => hop(best));
    const [independent] = yield* collect([funnel(round), ...hops]);
    const improved = beats(ends[0].sample, best, 0) && !same(ends[0].sample, best);
    // Reaching the best minimum again from nowhere says more than failing to beat it.
    quiet = improved ? 0 : quiet + (same(independent, best) ? 2 : 1);
  }
  return ends;
}

function isSameMinimum(a: Sample, b: Sample, noise: number): boolean {
  if (a.feasible !== b.feasible || failed(a) || failed(b)) return false;
  if (!a.feasible) return Math.abs(a.violation - b.violation) <= 0.01 * a.violation;
  const allowed = distance(a.u, b.u) < SAME_PLACE ? 1e-3 : SAME_VALUE;
  return Math.abs(a.value - b.value) <= allowed + noise;
}

/** How many descents ended in each distinct minimum. */
export function basinSizes<S>(ends: readonly S[], same: (a: S, b: S) => boolean): number[] {
  const basins: { bottom: S; size: number }[] = [];
  for (const end of ends) {
    const basin = basins.find(({ bottom }) => same(bottom, end));
    if (basin) basin.size++;
    else basins.push({ bottom: end, size: 1 });
  }
  return basins.map(({ size }) => size);
}

/**
 * Whether another basin is unlikely: the expected share of the box in unseen basins (Boender and
 * Rinnooy Kan, 1987) is no larger than after `starts` descents that all agreed.
 */
export function isExhausted(basins: readonly number[], starts: number): boolean {
  const unseen = (found: number, tried: number) => found * (found + 1) / (tried * (tried - 1));
  const tried = basins.reduce((sum, size) => sum + size, 0);
  return unseen(basins.length, tried) <= unseen(1, starts);
}
