import type { Random } from "../numerics/random.ts";
import { bowlBottom } from "../numerics/trend.ts";
import { distance, minus, plus, scaled, type Vector } from "../numerics/vector.ts";
import type { Sample } from "./landscape.ts";
import type { UnitBox } from "./unit_box.ts";

/** A start this close to a known minimum would only find it again. */
const TOO_CLOSE = 0.015;

/**
 * Up to `count` starts for descents, suggested by the distinct `minima` so far, best first: the
 * bottom of their trend, the middle of two, and the best one moved at random or by the
 * difference of two.
 */
export function hopStarts(
  space: UnitBox,
  minima: readonly Sample[],
  count: number,
  random: Random,
): Vector[] {
  const good = minima.filter((sample) => sample.feasible === minima[0].feasible);
  const best = good[0].u;
  const anyGood = () => good[Math.floor(good.length * random.uniform() ** 2)].u;
  const starts: Vector[] = [];
  const offer = (u?: Vector) => {
    const start = u && space.snap(u);
    const isNew = (other: Vector) =>
      distance(start!, other) > TOO_CLOSE || space.integers.some((k) => start![k] !== other[k]);
    if (start && starts.every(isNew) && minima.every((sample) => isNew(sample.u))) {
      starts.push(start);
    }
  };
  offer(trend(good, 3 * space.size + 3));
  offer(trend(good, 2 * space.size + 1));
  for (let tries = 0; starts.length < count && tries < 10 * count; tries++) {
    const kind = random.below(4);
    if (kind === 0) offer(plus(best, minus(anyGood(), anyGood())));
    else if (kind === 1) offer(scaled(plus(anyGood(), anyGood()), 0.5));
    else offer(shaken(space, best, random));
  }
  return starts.slice(0, count);
}

function trend(minima: readonly Sample[], most: number): Vector | undefined {
  // A minimum that a bound holds lies above the trend.
  const bounds = ({ u }: Sample) => u.filter((value) => value === 0 || value === 1).length;
  const fitted = minima.filter((sample) => bounds(sample) <= bounds(minima[0])).slice(0, most);
  return bowlBottom(fitted.map(({ u }) => u), fitted.map(({ value }) => value));
}

function shaken(space: UnitBox, u: Vector, random: Random): Vector {
  const sigma = 0.03 * 10 ** random.uniform();
  const share = Math.max(random.uniform(), 1 / space.size);
  const forced = random.below(space.size);
  return u.map((value, k) => {
    if (k !== forced && random.uniform() > share) return value;
    const step = space.integers.includes(k) ? Math.max(sigma, 1 / space.widths[k]) : sigma;
    return value + step * random.normal();
  });
}
