// The whole-number points nearest to the bottom of a bowl, by the enumeration of Schnorr and Euchner
// (1994). In a narrow, slanted bowl they can be far from the rounded bottom.
import { inverse, inverseCholesky, type Matrix } from "./matrix.ts";
import { dot, type Vector } from "./vector.ts";

const MAX_NODES = 3000;

/** Up to `count` points, best first. The first `wholes` coordinates are whole, and the others at their best. */
export function nearestLatticePoints(
  bottom: Vector,
  hessian: Matrix,
  wholes: number,
  count: number,
): Vector[] {
  const covariance = inverse(hessian);
  const whitening = covariance && inverseCholesky(covariance);
  const found: { point: Vector; height: number }[] = [];
  let nodes = MAX_NODES;
  function extend(point: Vector, height: number): void {
    if (point.length === bottom.length) {
      found.push({ point, height });
      return void found.sort((a, b) => a.height - b.height).splice(count);
    }
    const [k, row] = [point.length, whitening![point.length]];
    const ideal = bottom[k] - dot(point.map((value, j) => value - bottom[j]), row) / row[k];
    if (k >= wholes) return extend([...point, ideal], height);
    let value = Math.round(ideal);
    // Outward from the ideal value, on either side in turn.
    for (let step = ideal > value ? 1 : -1; nodes-- > 0; step = -step - Math.sign(step)) {
      const reached = height + (row[k] * (value - ideal)) ** 2;
      if (!(reached < (found[count - 1]?.height ?? Infinity))) return;
      extend([...point, value], reached);
      value += step;
    }
  }
  if (whitening) extend([], 0);
  return found.map(({ point }) => point);
}
