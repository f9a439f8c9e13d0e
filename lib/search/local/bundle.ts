// A proximal bundle method for objectives with kinks (Kiwiel, 1990). The model is the largest of
// several planes; ours share one Hessian, so that a few gradients find where curved pieces meet.
import type { Task } from "../../evaluation/request.ts";
import { diagonal, type Matrix, times } from "../../numerics/matrix.ts";
import { type Row, solveQp } from "../../numerics/quadratic_program.ts";
import type { Random } from "../../numerics/random.ts";
import { axis, dot, filled, maxNorm, plus, scaled, type Vector } from "../../numerics/vector.ts";
import { forwardStep, measureSuitably, Stencil } from "../models/finite_differences.ts";
import { Linearisation } from "../models/linearisation.ts";
import { convexified, rescaled } from "../models/quadratic_model.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import { isDefined, type Minimum, type Sample } from "../space/sample.ts";
import { DIFFERENCE_STEP, LONGEST_DIFFERENCE_STEP } from "../space/tolerances.ts";

/** Derivatives are measured this many difference steps from a point, which may lie on a kink. */
const ASIDE = 100;

/** Descends from a feasible `start` until the model promises no step over `tolerance`. */
export function* bundle<S extends Sample>(
  landscape: Landscape<S>,
  start: Minimum<S>,
  tolerance: number,
  random: Random,
): Task<Minimum<S>> {
  const { precision, space } = landscape;
  const size = space.continuous.length;
  const scale = space.scale(start.sample.point);
  const aside = (sample: S, step: number) => {
    const length = Math.min(LONGEST_DIFFERENCE_STEP, ASIDE * step);
    const offset = space.continuous.map(() =>
      (random.below(2) ? length : -length) * (0.3 + random.uniform())
    );
    return evaluateOne(landscape, space.moved(sample.point, offset, scale), sample);
  };
  const centre = yield* aside(start.sample, DIFFERENCE_STEP);
  if (!isDefined(centre)) return start;
  const { stencil, steps: central } = yield* measureSuitably(landscape, centre, {
    scale,
    centralFrom: 0,
  });
  const steps = central.map((step) => forwardStep(3 * step));
  const measured = size <= 12 ? yield* stencil.hessian() : diagonal(stencil.curvatures());
  const { hessian } = convexified(rescaled(measured, space.continuous.map((j) => scale[j])));
  const variation = start.variation ?? stencil.variation().typical;
  let [here, radius, pieces] = [start.sample, 0.1, [stencil]];
  for (let left = 20 + 10 * size; left > 0; left--) {
    const step = bundleStep(
      new Linearisation(space, here, pieces.at(-1)!.jacobian, scale),
      pieces,
      hessian,
      radius,
    );
    if (!step) break;
    const length = maxNorm(step.direction);
    if (length < tolerance || step.gain <= 4 * precision.noise(here.value)) {
      return { sample: here, variation, stalled: length > 0.9 * radius };
    }
    const trial = yield* evaluateOne(
      landscape,
      space.moved(here.point, step.direction, scale),
      here,
    );
    const centre = isDefined(trial) ? yield* aside(trial, maxNorm(steps)) : trial;
    if (isDefined(centre)) {
      const piece = yield* Stencil.measure(landscape, centre, { scale, steps, centralFrom: size });
      pieces = [...pieces, piece].slice(-(2 * size + 4));
    }
    const ratio = trial.feasible ? (here.value - trial.value) / step.gain : -1;
    if (ratio > 0) here = trial;
    if (ratio > 0.5) radius = Math.max(radius, 2 * length);
    else radius = trial.feasible && ratio > -100 ? 0.8 * Math.min(radius, 2 * length) : length / 4;
  }
  return { sample: here, variation, stalled: true };
}

/** The best step. The program's last variable is the rise of the highest piece, over its slope. */
function bundleStep(
  linear: Linearisation,
  pieces: readonly Stencil[],
  hessian: Matrix,
  radius: number,
): { direction: Vector; gain: number } | undefined {
  const size = hessian.length;
  const planes = pieces.map(({ centre, jacobian }) => {
    const back = scaled(linear.stepTo(centre.point), -1);
    const [slope, turn] = [
      jacobian[0].map((entry, k) => entry * linear.lengths[k]),
      times(hessian, back),
    ];
    // A piece that passes above the point belongs to another part of the landscape.
    const error = Math.abs(linear.here.value - centre.value - dot(plus(slope, turn, 0.5), back));
    return { slope: plus(slope, turn), error };
  });
  const steepest = maxNorm(planes.map(({ slope }) => maxNorm(slope))) || 1;
  const cuts = planes.map(({ slope, error }): Row => ({
    normal: [...scaled(slope, 1 / steepest), -1],
    limit: error / steepest,
  }));
  const solution = solveQp(
    [
      ...hessian.map((
        row,
        k,
      ) => [...scaled(row, 1 / steepest).with(k, row[k] / steepest + 1e-3), 0]),
      axis(size + 1, size, 1e-3 / size),
    ],
    [...filled(size, 0), 1],
    [...cuts, ...linear.rows, ...linear.region(radius)],
  );
  const direction = solution?.point.slice(0, size);
  return direction &&
    {
      direction,
      gain: -steepest * solution!.point[size] - dot(direction, times(hessian, direction)) / 2,
    };
}
