// Looks along one axis through the best minimum, for points from which a descent may lead lower.
import type { Task } from "../evaluation/request.ts";
import type { Random } from "../numerics/random.ts";
import { scannedInside } from "./feasible_range.ts";
import { beats, bestOf, evaluateOne, type Landscape, type Sample } from "./landscape.ts";
import type { Minima } from "./minima.ts";

const BISECTIONS = 4;

/** The lowest dip among `count` points along axis `j`, or else the edges of a plateau. */
export function* startsAlongAxis<S extends Sample>(
  landscape: Landscape<S>,
  minima: Minima<S>,
  j: number,
  count: number,
  random: Random,
): Task<S[]> {
  const { space, precision } = landscape;
  const centre = minima.best!.sample;
  const margin = precision.leastGain(minima.best!);
  const along = (samples: S[]) => samples.sort((a, b) => a.point[j] - b.point[j]);
  const scanned = along(yield* landscape.evaluate(space.scan(centre.point, j, count, random)));
  const inside = yield* scannedInside(landscape, scanned, centre, j, count);
  const line = along([...scanned, ...inside, centre]);
  const dips = line.filter((sample, i) =>
    sample !== centre && (minima.isBeatenBy(sample) ||
      sample.feasible &&
        [line[i - 1], line[i + 1]].every((side) => !side || beats(sample, side, margin)))
  );
  if (dips.length > 0) return [bestOf(dips)];
  if (!centre.feasible || space.axes[j].isWhole) return [];
  // A minimum that is level along the axis may have a way down where the plateau ends.
  const isLevel = (sample: S) => !beats(centre, sample, margin);
  const level = line.filter(isLevel);
  if (space.distance(level[0].point, level.at(-1)!.point) < 0.1) return [];
  const edges: S[] = [];
  for (const [end, side] of [[level[0], -1], [level.at(-1)!, 1]] as const) {
    let [on, off] = [end, line[line.indexOf(end) + side]];
    for (let left = BISECTIONS; off && left > 0; left--) {
      const point = on.point.with(j, (on.point[j] + off.point[j]) / 2);
      const middle = yield* evaluateOne(landscape, point, on);
      if (isLevel(middle)) on = middle;
      else off = middle;
    }
    if (off?.violation < Infinity) edges.push(off);
  }
  return edges;
}
