// A bundle method for objectives with kinks. It models the objective as the largest of several
// pieces that share one Hessian, so a few gradients find the corner where the pieces meet.
import type { Task } from "../evaluation/request.ts";
import { type Matrix, times } from "../numerics/matrix.ts";
import { type Row, solveQp } from "../numerics/quadratic_program.ts";
import type { Random } from "../numerics/random.ts";
import { axis, dot, filled, maxNorm, plus, scaled, type Vector } from "../numerics/vector.ts";
import { type Descent, failed, type Landscape, moved, type Sample } from "./landscape.ts";
import { constraintRows, regionRows, stepBetween, widened } from "./linearisation.ts";
import { convexify, lagrangeWeights } from "./newton_model.ts";
import { centralStep, forwardStep, Stencil } from "./stencil.ts";

/** Derivatives are measured this many difference steps from a point, which may lie on a kink. */
const ASIDE = 200;
/** The least curvature, as a share of the slope. */
const PROXIMITY = 1e-3;
const FIRST_RADIUS = 0.3;

/** Descends from a feasible `start` until the model promises no step over `tolerance`. */
export function* bundle<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  tolerance: number,
  random: Random,
): Task<Descent<S>> {
  const { precision, space: { continuous } } = landscape;
  const first = yield* measureAside(landscape, start, random, 2);
  if (!first) return { sample: start, stalled: true };
  yield* first.complete(false);
  const floor = PROXIMITY * (maxNorm(first.jacobian[0]) || 1);
  const measured = first.hessian(lagrangeWeights(first));
  const [hessian, smooth] = [floor, 0].map((least) => convexify(measured, least).hessian);
  let pieces = [first];
  let [here, radius] = [start, FIRST_RADIUS];
  for (let left = 20 + 10 * continuous.length; left > 0; left--) {
    const step = bundleStep(here, pieces, { hessian, smooth }, radius);
    if (!step) break;
    const length = maxNorm(step.direction);
    const isSpent = length < tolerance || step.gain <= 4 * precision.noise(here.value);
    if (isSpent) return { sample: here, stalled: length > 0.9 * radius };
    const [trial] = yield* landscape.evaluate([moved(here.u, continuous, step.direction)], here);
    const piece = failed(trial) ? undefined : yield* measureAside(landscape, trial, random, 1);
    if (piece) pieces = [...pieces, piece].slice(-(2 * continuous.length + 4));
    const ratio = trial.feasible ? (here.value - trial.value) / step.gain : -1;
    if (ratio > 0) here = trial;
    if (ratio > 0.5) radius = Math.min(1, Math.max(radius, 2 * length));
    else radius = trial.feasible ? Math.min(radius, 2 * length) * 0.8 : length / 3;
  }
  return { sample: here, stalled: true };
}

function* measureAside<S extends Sample>(
  { evaluate, precision, space: { continuous } }: Landscape<S>,
  sample: S,
  random: Random,
  sides: 1 | 2,
): Task<Stencil | undefined> {
  const step = (sides === 1 ? forwardStep : centralStep)(precision.roughness(sample.value));
  const offset = continuous.map((j) => {
    const length = Math.min(0.05, ASIDE * step) * (0.3 + random.uniform());
    const isUp = sample.u[j] < length || (sample.u[j] < 1 - length && random.below(2) === 0);
    return isUp ? length : -length;
  });
  const [aside] = yield* evaluate([moved(sample.u, continuous, offset)], sample);
  return failed(aside)
    ? undefined
    : yield* Stencil.measure(evaluate, aside, continuous, step, sides);
}

/** The best step from `here`. The program's last variable is the rise of the highest piece. */
function bundleStep(
  here: Sample,
  pieces: readonly Stencil[],
  { hessian, smooth }: { hessian: Matrix; smooth: Matrix },
  radius: number,
): { direction: Vector; gain: number } | undefined {
  const size = hessian.length;
  const cuts = pieces.map((piece): Row => {
    const back = stepBetween(piece, here);
    const turn = times(smooth, back);
    const reached = piece.centre.value + dot(plus(piece.jacobian[0], turn, 0.5), back);
    // A piece that passes above `here` belongs to another part of the landscape.
    return {
      normal: [...plus(piece.jacobian[0], turn), -1],
      limit: Math.abs(here.value - reached),
    };
  });
  const latest = pieces.at(-1)!;
  const rows = [...constraintRows(latest, here), ...regionRows(latest, radius, here)];
  const steepness = Math.max(...pieces.map((piece) => maxNorm(piece.jacobian[0]))) || 1;
  const solution = solveQp(
    [...hessian.map((row) => [...row, 0]), axis(size + 1, size, 0.05 / (size * steepness))],
    [...filled(size, 0), 1],
    [...cuts, ...rows.map((row) => widened(row, [0]))],
  );
  if (!solution) return undefined;
  const direction = solution.point.slice(0, size);
  const bend = dot(direction, scaled(times(smooth, direction), 0.5));
  return { direction, gain: -solution.point[size] - bend };
}
