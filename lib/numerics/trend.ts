import { clamp } from "./box.ts";
import { addOuter, diagonal } from "./matrix.ts";
import { solveQp } from "./quadratic_program.ts";
import { addTo, filled, maxNorm, minus, type Vector } from "./vector.ts";

const RIDGE = 1e-6;
/** Points that spread by under this share of the widest spread say nothing of a coordinate's trend. */
const LEAST_SPREAD = 0.05;

/**
 * The bottom of a bowl with upright axes, fitted to `values` by least squares. In a coordinate
 * where the fit is no bowl, it stays at the first point. Few points share one curvature.
 */
export function bowlBottom(points: readonly Vector[], values: Vector): number[] | undefined {
  const [origin] = points;
  const offsets = points.map((point) => minus(point, origin));
  const widest = maxNorm(offsets.map(maxNorm));
  const varied = [...origin.keys()]
    .filter((k) => maxNorm(offsets.map((offset) => offset[k])) > LEAST_SPREAD * widest);
  const size = varied.length;
  if (size === 0 || points.length < size + 2) return undefined;
  const isRound = points.length < 2 * size + 2;
  const features = offsets.map((offset) => {
    const linear = varied.map((k) => offset[k]);
    const squares = linear.map((entry) => entry * entry);
    return [1, ...linear, ...isRound ? [squares.reduce((a, b) => a + b)] : squares];
  });
  const normal = diagonal(filled(features[0].length, 0));
  const gradient = filled(normal.length, 0);
  features.forEach((row, i) => {
    addOuter(normal, row, 1);
    addTo(gradient, row, values[0] - values[i]);
  });
  normal.forEach((row, k) => row[k] *= 1 + RIDGE);
  const fit = solveQp(normal, gradient, [])?.point;
  if (!fit) return undefined;
  const bottom = origin.slice();
  varied.forEach((k, i) => {
    const bend = fit[1 + size + (isRound ? 0 : i)];
    if (bend > 0) bottom[k] -= clamp(fit[1 + i] / (2 * bend), -2 * widest, 2 * widest);
  });
  return bottom;
}
