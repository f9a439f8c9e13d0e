// The least of a surface's mean, by Newton steps with Levenberg and Marquardt's damping. Random moves
// could not follow a narrow valley, or the edge of a constraint.
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { nearestLatticePoints } from "../../numerics/lattice_points.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { boundRows, type Row, solveQp } from "../../numerics/quadratic_program.ts";
import { maxNorm, type Vector } from "../../numerics/vector.ts";
import type { Landscape } from "../space/landscape.ts";
import type { Sample } from "../space/sample.ts";
import type { Region } from "./region.ts";
import type { Surface } from "./surface.ts";

const MAX_PROGRAMS = 14;
const LEAST_DAMPING = 1e-9;
/** A step that gains less than this, in the surface's units, is the last. */
const SETTLED = 1e-7;
const LATTICE_POINTS = 8;
/** The step of a difference of the domain, and how far inside it a step aims, in the surface's lengths. */
const DOMAIN_STEP = 1e-7;
const DOMAIN_MARGIN = 1e-9;

interface Aim<S extends Sample> {
  readonly landscape: Landscape<S>;
  readonly surface: Surface<S>;
  readonly region: Region;
  /** The standard deviations by which the rows are to hold. */
  readonly margin: number;
}

/** Points near the least of the mean. Whole numbers with an order are first taken as real ones. */
export function* newtonPoints<S extends Sample>(aim: Aim<S>): Task<Vector[]> {
  const { region, region: { space: { continuous, integers, axes } } } = aim;
  const ordered = integers.filter((j) => !axes[j].isCategorical && axes[j].high - axes[j].low > 1);
  const free = [...ordered, ...continuous];
  if (free.length === 0) return [];
  const { point, hessian } = yield* descend(aim, region.centre, free);
  // A variable on a bound is not at the bottom of the bowl, and stays.
  const inner = [...free.keys()].filter((k) =>
    point[free[k]] > axes[free[k]].low && point[free[k]] < axes[free[k]].high
  );
  const count = inner.filter((k) => k < ordered.length).length;
  const { lengths } = aim.surface;
  const stiffness = inner.map((i) =>
    inner.map((k) => (hessian?.[i][k] ?? 0) / (lengths[free[i]] * lengths[free[k]]))
  );
  const settings = count > 0
    ? nearestLatticePoints(inner.map((k) => point[free[k]]), stiffness, count, LATTICE_POINTS)
    : [];
  const places = inner.map((k) => free[k]);
  return [...settings, []].map((setting) =>
    region.space.clip(point.map((value, j) => setting[places.indexOf(j)] ?? value))
  );
}

function* descend<S extends Sample>(
  aim: Aim<S>,
  start: Vector,
  free: readonly number[],
): Task<{ point: Vector; hessian?: Matrix }> {
  const { surface, surface: { lengths }, region: { low, high } } = aim;
  const merit = (point: Vector) => surface.merit(point, aim.margin);
  let [point, least, damping] = [start, merit(start), LEAST_DAMPING];
  let damped: Matrix | undefined;
  for (let left = MAX_PROGRAMS; left > 0;) {
    const { gradient, hessian, rows } = surface.expansion(point, free, aim.margin);
    const limits = [
      ...free.flatMap((j, k) =>
        boundRows(
          free.length,
          k,
          (low[j] - point[j]) / lengths[j],
          (high[j] - point[j]) / lengths[j],
        )
      ),
      ...yield* domainRows(aim, point, free),
    ];
    const size = Math.max(maxNorm(hessian.map(maxNorm)), maxNorm(gradient)) || 1;
    for (; left-- > 0; damping = Math.max(8 * damping, 1e-3)) {
      const matrix = hessian.map((row, k) => row.with(k, row[k] + damping * size));
      const step = solveQp(matrix, gradient, [...rows, ...limits])?.point;
      if (!step) continue;
      const trial = point.slice();
      free.forEach((j, k) => trial[j] = clamp(point[j] + step[k] * lengths[j], low[j], high[j]));
      const gain = least - merit(trial);
      if (gain < -SETTLED) continue;
      if (gain < SETTLED) return { point: trial, hessian: matrix };
      [point, least, damping, damped] = [
        trial,
        least - gain,
        Math.max(damping / 30, LEAST_DAMPING),
        matrix,
      ];
      break;
    }
  }
  return { point, hessian: damped };
}

/** The domain is free to ask, so it is differenced. It never sees a fraction in a whole number. */
function* domainRows<S extends Sample>(
  { landscape, surface: { lengths } }: Aim<S>,
  point: Vector,
  free: readonly number[],
): Task<Row[]> {
  if (!landscape.domain) return [];
  const { space } = landscape;
  const base = space.clip(point);
  const probes = free.map((j) => {
    const step = space.axes[j].isWhole ? 1 : DOMAIN_STEP * lengths[j];
    return space.clip(base.with(j, base[j] + step * space.sideWithRoom(base, j, step)));
  });
  const [here, ...others] = yield* landscape.domain([base, ...probes]);
  const [values, ...probed] = [here, ...others].map((
    { constraints, equalities },
  ) => [...constraints, ...equalities]);
  return values.map((value, i) => {
    const slopes = free.map((j, k) => (probed[k][i] - value) / (probes[k][j] - base[j]) || 0);
    const normal = slopes.map((slope, k) => slope * lengths[free[k]]);
    const atPoint = free.reduce((sum, j, k) => sum + slopes[k] * (point[j] - base[j]), value);
    const equality = i >= here.constraints.length;
    const margin = space.continuous.length > 0 && !equality ? DOMAIN_MARGIN * maxNorm(normal) : 0;
    return { normal, limit: -atPoint - margin, equality };
  });
}
