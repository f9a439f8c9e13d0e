// Looks along each axis through a minimum. In many dimensions, a better basin often differs from
// the best known one in only a few coordinates, which random moves are slow to find.
import { type Task, together } from "../evaluation/request.ts";
import { clamp } from "../numerics/box.ts";
import type { Random } from "../numerics/random.ts";
import {
  beats,
  bestOf,
  compare,
  failed,
  type Landscape,
  realGain,
  type Sample,
} from "./landscape.ts";

/** Places on either side of the minimum. They crowd near it, where better basins are likeliest. */
const PLACES_PER_SIDE = 12;
const NEAREST = 0.015;
const REFINED_DIPS = 3;

/** A better sample than `from`, if the axes through it show one. */
export function* scanAxes<S extends Sample>(
  landscape: Landscape<S>,
  from: S,
  random: Random,
): Task<S | undefined> {
  const axes = landscape.space.continuous;
  const found = yield* together(axes.map((axis) => scanAxis(landscape, from, axis, random)));
  const gain = realGain(landscape.precision, from);
  const gains = axes.flatMap((axis, k) =>
    beats(found[k], from, gain) ? [{ axis, best: found[k] }] : []
  );
  if (gains.length === 0) return undefined;
  const u = gains.reduce((point, { axis, best }) => point.with(axis, best.u[axis]), from.u);
  return bestOf([...gains.map(({ best }) => best), ...yield* landscape.evaluate([u], from)]);
}

function* scanAxis<S extends Sample>(
  { evaluate }: Landscape<S>,
  from: S,
  axis: number,
  random: Random,
): Task<S> {
  const at = (places: number[]) => evaluate(places.map((place) => from.u.with(axis, place)), from);
  const places = [-1, 1].flatMap((side) =>
    Array.from({ length: PLACES_PER_SIDE }, (_, i) => {
      const share = (i + random.uniform()) / PLACES_PER_SIDE;
      return clamp(from.u[axis] + side * (NEAREST + share ** 2.5), 0, 1);
    })
  );
  const line = [from, ...yield* at([...new Set(places)])].sort((a, b) => a.u[axis] - b.u[axis]);
  const dips = line.slice(1, -1).map((middle, i) => [line[i], middle, line[i + 2]])
    .filter(([left, middle, right]) =>
      middle !== from && middle.value < Math.min(left.value, right.value) &&
      !failed(left) && !failed(right)
    ).sort((a, b) => compare(a[1], b[1])).slice(0, REFINED_DIPS);
  const bottoms = dips.map((dip) =>
    parabolaBottom(dip.map(({ u }) => u[axis]), dip.map(({ value }) => value))
  );
  return bestOf([...line, ...yield* at(bottoms.filter(Number.isFinite))]);
}

function parabolaBottom([a, b, c]: number[], [fa, fb, fc]: number[]): number {
  const [p, q] = [(b - a) * (fb - fc), (b - c) * (fb - fa)];
  return clamp(b - ((b - a) * p - (b - c) * q) / (2 * (p - q)), a, c);
}
