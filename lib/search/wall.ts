// A minimum may lie on the edge of a region where evaluations fail. No gradient of that edge is
// given, so one coordinate is pressed against it by bisection, and the others descend.
import { type Task, together } from "../evaluation/request.ts";
import { clamp } from "../numerics/box.ts";
import { distance, type Vector } from "../numerics/vector.ts";
import { beats, type Descent, failed, type Landscape, type Sample } from "./landscape.ts";
import { sqp } from "./sqp.ts";

/** A descent that a wall has stopped is at most this far from it. */
const REACH = 2e-3;
/** Finite differences along the wall need its place this exactly. */
const PRECISION = 1e-13;

/** The minimum along the wall next to `start`, if there is a wall and it holds that minimum. */
export function* descendAlongWall<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  tolerance: number,
): Task<Descent<S> | undefined> {
  const { space, precision, evaluate } = landscape;
  const sides = space.continuous.flatMap((axis) => [{ axis, sign: 1 }, { axis, sign: -1 }]);
  const shifted = (u: Vector, { axis, sign }: Side, by: number) =>
    u.with(axis, clamp(u[axis] + sign * by, 0, 1));
  const probes = yield* evaluate(sides.map((side) => shifted(start.u, side, REACH)), start);
  // The objective presses hardest where it rises most on the far side from the wall.
  const [wall] = sides.flatMap((side, i) =>
    failed(probes[i]) ? [{ ...side, rise: probes[i ^ 1].value }] : []
  )
    .filter(({ rise }) => rise > start.value && rise < Infinity).sort((a, b) => b.rise - a.rise);
  if (!wall) return undefined;

  function* press(u: Vector, near: S): Task<S> {
    const at = function* (by: number) {
      return { by, sample: (yield* evaluate([shifted(u, wall, by)], near))[0] };
    };
    let [from, to] = [yield* at(0), undefined as { by: number; sample: S } | undefined];
    const way = failed(from.sample) ? -1 : 1;
    for (let stride = distance(u, near.u) + 1e-9; !to; stride *= 4) {
      const next = yield* at(from.by + way * stride);
      if (failed(next.sample) !== failed(from.sample)) to = next;
      else if (stride > 1) return next.sample;
      else from = next;
    }
    let [good, bad] = way > 0 ? [from, to] : [to, from];
    while (Math.abs(good.by - bad.by) > PRECISION) {
      const middle = yield* at((good.by + bad.by) / 2);
      if (failed(middle.sample)) bad = middle;
      else good = middle;
    }
    return good.sample;
  }

  const pressed: Landscape<S> = {
    space: space.holding(wall.axis),
    precision: {
      noise: (value) => Math.max(precision.noise(value), PRECISION),
      roughness: (value) => Math.max(precision.roughness(value), PRECISION),
      tie: (value) => precision.tie(value),
    },
    evaluate: (points, near = start) => together(points.map((u) => press(u, near))),
  };
  const { sample, stalled } = yield* sqp(pressed, yield* press(start.u, start), {
    tolerance: Math.max(tolerance, 1e-7),
  });
  if (failed(sample) || beats(start, sample, precision.tie(start.value))) return undefined;
  const [inside] = yield* evaluate([shifted(sample.u, wall, -1e-6)], sample);
  return { sample, stalled: stalled || beats(inside, sample, 0), isOnWall: true };
}

interface Side {
  axis: number;
  sign: number;
}
