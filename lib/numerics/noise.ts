import { dot, norm, type Vector } from "./vector.ts";

/** A difference of order four cancels a cubic. */
const WINDOW = 5;

/**
 * The standard deviation of the noise in five or more values at close `places` on a line. High
 * differences cancel the smooth part and leave the noise (Moré and Wild, 2011). The places should
 * be uneven: at even ones, rounded values often rise by exactly equal steps.
 */
export function noiseLevel(places: Vector, values: Vector): number {
  const differences = places.slice(WINDOW - 1).map((_, from) => {
    const window = places.slice(from, from + WINDOW);
    const weights = window.map((place, i) =>
      1 / window.reduce((product, other, j) => i === j ? product : product * (place - other), 1)
    );
    const rises = values.slice(from, from + WINDOW).map((value) => value - values[from]);
    return dot(weights, rises) / norm(weights);
  });
  return norm(differences) / Math.sqrt(differences.length);
}
