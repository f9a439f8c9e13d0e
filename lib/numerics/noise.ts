import { norm, type Vector } from "./vector.ts";

/** The sum of the squared weights (1, -4, 6, -4, 1) of a fourth difference. */
const FOURTH_DIFFERENCE_GAIN = 70;

/**
 * The standard deviation of the noise in five or more values at close, even spacing. Differences
 * of high order cancel the smooth part and leave the noise (Moré and Wild, 2011).
 */
export function noiseLevel(values: Vector): number {
  let differences = values;
  for (let order = 0; order < 4; order++) {
    const previous = differences;
    differences = previous.slice(1).map((value, i) => value - previous[i]);
  }
  return norm(differences) / Math.sqrt(FOURTH_DIFFERENCE_GAIN * differences.length);
}
