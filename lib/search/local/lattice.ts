// A pattern search over whole numbers, with the expanding line search of Liuzzi, Lucidi and Rinaldi
// ("Derivative-free methods for bound constrained mixed-integer optimization", 2012). Where no one
// variable helps, it tries pairs, which is what a binding constraint calls for.
import { type Task, together } from "../../evaluation/request.ts";
import { axis, plus, type Vector } from "../../numerics/vector.ts";
import type { Landscape } from "../space/landscape.ts";
import { beats, compare, type Minimum, outputs, ranked, type Sample } from "../space/sample.ts";
import type { Space } from "../space/space.ts";

/** Pairs are ranked among this many moves, which only many categories exceed. */
const MOST_PAIRED = 400;

/** Finds the best continuous variables for the whole numbers of `sample`. */
export type Settle<S extends Sample> = (sample: S, from: Minimum<S>) => Task<Minimum<S>>;

export function* latticeSearch<S extends Sample>(
  landscape: Landscape<S>,
  start: Minimum<S>,
  settle: Settle<S>,
): Task<Minimum<S>> {
  const { space, precision } = landscape;
  const keyOf = (point: Vector) => space.integers.map((j) => point[j]).join();
  const visited = new Map([[keyOf(start.sample.point), start]]);
  let here = start;
  function* visit(moves: readonly Vector[]): Task<Minimum<S>[]> {
    const points = moves.map((move) => space.clip(plus(here.sample.point, move)));
    const fresh = new Map(points.map((point) => [keyOf(point), point]));
    const unseen = [...fresh.values()].filter((point) => !visited.has(keyOf(point)));
    const samples = yield* landscape.evaluate(unseen, here.sample);
    const ends = yield* together(samples.map((sample) => settle(sample, here)));
    ends.forEach((end, k) => visited.set(keyOf(unseen[k]), end));
    return points.map((point) => visited.get(keyOf(point))!);
  }
  const improves = (end: Minimum<S>) => beats(end.sample, here.sample, precision.leastGain(here));
  for (let left = 100 + 40 * space.integers.length; left > 0; left--) {
    const units = unitMoves(space, here.sample.point);
    let [moves, ends] = [units, yield* visit(units)];
    if (!ends.some(improves)) {
      moves = likelyPairs(here.sample, units, ends.map((end) => end.sample));
      ends = yield* visit(moves);
    }
    const [best] = ranked(ends);
    if (!best || !improves(best)) break;
    here = best;
    // Doubling and then halving finds the end of a long way in logarithmic time.
    for (let [length, factor] = [2, 2]; length >= 1; length *= factor) {
      const [further] = yield* visit([moves[ends.indexOf(best)].map((entry) => entry * length)]);
      if (improves(further)) here = further;
      else factor = 0.5;
    }
  }
  return here;
}

/** One step up or down in each variable, or to each other value of a categorical one. */
function unitMoves({ integers, axes }: Space, point: Vector): Vector[] {
  return integers.flatMap((j) => {
    const { low, high, isCategorical } = axes[j];
    const steps = isCategorical
      ? Array.from({ length: high - low + 1 }, (_, k) => low + k - point[j])
      : [1, -1];
    return steps.map((step) => axis(point.length, j, step));
  });
}

/** The sums of two moves, best first if their effects add up. */
function likelyPairs(
  here: Sample,
  moves: readonly Vector[],
  reached: readonly Sample[],
): number[][] {
  const base = outputs(here);
  const usable = [...moves.keys()].filter((k) => reached[k] !== here).slice(0, MOST_PAIRED);
  const variables = moves.map((move) => move.findIndex((step) => step !== 0));
  const effects = reached.map((sample) =>
    plus(outputs(sample, here), base, -1).map((rise) => rise || 0)
  );
  const live = [...base.keys()].filter((r) =>
    r > 0 && (base[r] !== 0 || effects.some((rise) => rise[r] !== 0))
  );
  const pairs = usable.flatMap((a) =>
    usable.filter((b) => variables[b] > variables[a]).map((b) => {
      const predicted = (r: number) => base[r] + effects[a][r] + effects[b][r];
      const miss = (r: number) =>
        r > here.constraints.length ? Math.abs(predicted(r)) : Math.max(0, predicted(r));
      const violation = live.reduce((sum, r) => sum + miss(r), 0);
      return { a, b, ...here, value: predicted(0), violation, feasible: violation < 1e-9 };
    })
  );
  return pairs.sort(compare).slice(0, 8 + 2 * moves.length).map(({ a, b }) =>
    plus(moves[a], moves[b])
  );
}
