import { dot, norm, type Vector } from "./vector.ts";

/** A difference of order four cancels a cubic. */
const WINDOW = 5;

/**
 * The standard deviation of the noise in five or more values at close `places` on a line. High
 * differences cancel the smooth part and leave the noise (Moré and Wild, 2011). The places should
 * be uneven: at even ones, rounded values often rise by exactly equal steps.
 */
export function noiseLevel(places: Vector, values: Vector): number {
  if (bendsOneWay(places, values)) return 0;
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

/** Noise makes differences change sign. Those of a steep but smooth curve keep it at every order. */
function bendsOneWay(places: Vector, values: Vector): boolean {
  for (let order = 1; order < WINDOW; order++) {
    const last = values;
    values = last.slice(1).map((value, i) => (value - last[i]) / (places[i + order] - places[i]));
    if (values.length < 2 || values.some((value) => !(value * values[0] > 0))) return false;
  }
  return true;
}
