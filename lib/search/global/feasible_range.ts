// Where constraints, and not the box, limit the variables, most samples miss them. These points are
// drawn within the constraints instead, which are taken to be linear between two known points.
import type { Task } from "../../evaluation/request.ts";
import type { Random } from "../../numerics/random.ts";
import { minus, plus } from "../../numerics/vector.ts";
import type { Landscape } from "../space/landscape.ts";
import type { Sample } from "../space/sample.ts";

/** The share of the way from `inside` to `outside` at which the first inequality breaks. */
export function crossing(inside: Sample, outside: Sample): number {
  return outside.constraints.reduce((least, miss, i) => {
    const room = Math.max(0, -inside.constraints[i]);
    return miss > 0 && room >= 0 ? Math.min(least, room / (room + miss)) : least;
  }, 1);
}

/** For each sample that breaks an inequality, one on the way to it from a feasible point: hit-and-run (Smith, 1984). */
export function* drawnInside<S extends Sample>(
  landscape: Landscape<S>,
  samples: readonly S[],
  anchors: readonly S[],
  random: Random,
): Task<S[]> {
  const points = samples.flatMap((sample) => {
    const [{ anchor, step }] = anchors.map((anchor) => {
      const share = crossing(anchor, sample);
      const step = minus(sample.point, anchor.point).map((entry) => entry * share);
      const length = share < 1
        ? landscape.space.distance(anchor.point, plus(anchor.point, step))
        : 0;
      return { anchor, step, length };
    }).sort((a, b) => b.length - a.length);
    const point = landscape.space.clip(plus(anchor.point, step, Math.sqrt(random.uniform())));
    return crossing(anchor, sample) < 1 && !landscape.space.areNear(point, anchor.point, 1e-6)
      ? [point]
      : [];
  });
  return yield* landscape.evaluate(points);
}

/** If under half of a `line` along axis `j` is feasible, `count` more points between the limits around `centre`. */
export function* scannedInside<S extends Sample>(
  landscape: Landscape<S>,
  line: readonly S[],
  centre: S,
  j: number,
  count: number,
): Task<S[]> {
  const breaks = (sample: S) => !sample.feasible && crossing(centre, sample) < 1;
  const at = centre.point[j];
  const sides = [
    line.filter(({ point }) => point[j] < at).reverse(),
    line.filter(({ point }) => point[j] > at),
  ];
  const [from, to] = sides.map((side) => {
    // Past the last point that holds, since there may be islands.
    const k = side.findLastIndex((sample) => !breaks(sample));
    const [inside, outside] = [side[k] ?? centre, side[k + 1]];
    return inside.point[j] +
      (outside ? crossing(inside, outside) * (outside.point[j] - inside.point[j]) : 0);
  });
  const covered = line.filter(({ point }) => point[j] >= from && point[j] <= to).length;
  if (
    !centre.feasible || 2 * covered >= count ||
    !(to - from > 1e-6 * landscape.space.scale(centre.point)[j])
  ) return [];
  const values = Array.from(
    { length: count },
    (_, i) => landscape.space.clip(centre.point.with(j, from + (to - from) * i / (count - 1)))[j],
  );
  const fresh = [...new Set(values)].filter((value) => value !== at);
  return yield* landscape.evaluate(fresh.map((value) => centre.point.with(j, value)));
}
