// Looks along one axis through the best minimum, for points from which a descent may lead lower.
import { type Task, together } from "../../evaluation/request.ts";
import type { Random } from "../../numerics/random.ts";
import { bowlBottom } from "../../numerics/trend.ts";
import { minus, plus, type Vector } from "../../numerics/vector.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import { beats, bestOf, compare, type Sample } from "../space/sample.ts";
import type { Space } from "../space/space.ts";
import { scannedInside } from "./feasible_range.ts";
import type { Minima } from "./minima.ts";

/** A descent starts from the edge of a plateau after this many bisections. */
const BISECTIONS = 4;
const REFINED_DIPS = 3;
/** How often the bracket of a dip among jumps is halved. */
const HALVINGS = 6;

/** The lowest dip among `count` points along axis `j`, or else the edges of a plateau. */
export function* startsAlongAxis<S extends Sample>(
  landscape: Landscape<S>,
  minima: Minima<S>,
  j: number,
  { count, amongJumps, edgeBisections = 0 }: {
    count: number;
    amongJumps?: boolean;
    edgeBisections?: number;
  },
  random: Random,
): Task<S[]> {
  const { space, precision } = landscape;
  const centre = minima.best!.sample;
  const margin = precision.leastGain(minima.best!);
  const along = (samples: S[]) => samples.sort((a, b) => a.point[j] - b.point[j]);
  const scanned = along(yield* landscape.evaluate(space.scan(centre.point, j, count, random)));
  const inside = yield* scannedInside(landscape, scanned, centre, j, count);
  // Among many minima, the better ones are likeliest next door.
  const isRugged = minima.levels > 2 && !space.axes[j].isWhole;
  const nearby = yield* landscape.evaluate(
    isRugged ? crowded(space, centre.point, j, count, random) : [],
  );
  const line = along([...scanned, ...inside, ...nearby, centre]);
  const dips = line.filter((sample, i) =>
    sample !== centre && (minima.isBeatenBy(sample) ||
      sample.feasible &&
        [line[i - 1], line[i + 1]].every((side) => !side || beats(sample, side, margin)))
  ).sort(compare);
  if (amongJumps && dips.length > 0) {
    const brackets = dips.slice(0, REFINED_DIPS).map((dip) =>
      [-1, 0, 1].map((side) => line[line.indexOf(dip) + side] ?? dip)
    );
    return [bestOf(yield* together(brackets.map((bracket) => narrowed(landscape, bracket))))];
  }
  const bottoms = dips.slice(0, isRugged ? REFINED_DIPS : 0).flatMap((dip) => {
    const i = line.indexOf(dip);
    const around = line.slice(Math.max(0, i - 1), i + 2).filter((sample) => sample.feasible);
    const bottom = bowlBottom(
      around.map(({ point }) => [point[j]]),
      around.map(({ value }) => value),
    );
    return bottom ? [space.clip(dip.point.with(j, bottom[0]))] : [];
  });
  if (dips.length > 0) return [bestOf([...dips, ...yield* landscape.evaluate(bottoms)])];
  if (!centre.feasible || space.axes[j].isWhole) return [];
  // A minimum that is level along the axis may have a way down where the plateau ends.
  const isLevel = (sample: S) => !beats(centre, sample, margin);
  const level = line.filter(isLevel);
  if (space.distance(level[0].point, level.at(-1)!.point) < 0.1) return [];
  const edgeFrom = function* (on: S, off: S): Task<S[]> {
    let start = off;
    for (let k = 0; k < BISECTIONS + edgeBisections; k++) {
      const point = on.point.with(j, (on.point[j] + off.point[j]) / 2);
      const middle = yield* evaluateOne(landscape, point, on);
      if (minima.isBeatenBy(middle)) return [middle];
      if (isLevel(middle)) on = middle;
      else off = middle;
      if (k < BISECTIONS) start = off;
    }
    return start.violation < Infinity ? [start] : [];
  };
  const ends = [[level[0], -1], [level.at(-1)!, 1]] as const;
  return (yield* together(ends.flatMap(([end, side]) => {
    const off = line[line.indexOf(end) + side];
    return off ? [edgeFrom(end, off)] : [];
  }))).flat();
}

/** A dip beside a jump is lowest at the jump, which only halving its bracket can find. */
function* narrowed<S extends Sample>(
  landscape: Landscape<S>,
  [left, dip, right]: readonly S[],
): Task<S> {
  for (let halvings = HALVINGS; halvings > 0; halvings--) {
    const middles = [left, right].map(({ point }) =>
      landscape.space.clip(plus(dip.point, minus(point, dip.point), 0.5))
    );
    const [before, after] = yield* landscape.evaluate(middles, dip);
    const best = bestOf([dip, before, after]);
    [left, dip, right] = best === dip
      ? [before, dip, after]
      : best === before
      ? [left, before, dip]
      : [dip, after, right];
  }
  return dip;
}

/** `count` points on either side of `point`, ever further apart. */
function crowded(space: Space, point: Vector, j: number, count: number, random: Random): Vector[] {
  const scale = space.scale(point)[j];
  return [-scale, scale].flatMap((side) =>
    Array.from({ length: count }, (_, i) => {
      const share = (i + random.uniform()) / count;
      return space.clip(point.with(j, point[j] + side * (0.015 + 0.3 * share ** 1.5)));
    })
  );
}
