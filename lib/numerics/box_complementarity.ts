// A linear complementarity problem over a box: each entry of `matrix z + offset` is 0, or else points
// out of the box at a bound of its own variable. It is solved as least squares of the Fischer-Burmeister
// function by Levenberg-Marquardt steps (Facchinei and Pang, 2003, chapter 9). So the matrix need be
// neither symmetric nor regular, and of many solutions it gives one near the start.
import { addOuter, diagonal, inverseCholesky, type Matrix, times } from "./matrix.ts";
import { addTo, dot, filled, norm, plus, scaled, type Vector } from "./vector.ts";

const MAX_STEPS = 60;
const SOLVED = 1e-14;
/** The damping, as a share of the residual: at first, at most, and the factor between two tries. */
const DAMPING = { first: 1e-3, most: 1e6, factor: 10 };
const LEAST_DAMPING = 1e-14;

export interface BoxComplementarity {
  readonly matrix: Matrix;
  readonly offset: Vector;
  readonly low: Vector;
  readonly high: Vector;
}

/** It is 0 where a, b ≥ 0 and ab = 0, and has the sign of the lesser. With its slopes in a and b. */
function fischerBurmeister(a: number, b: number): [value: number, byA: number, byB: number] {
  if (a === Infinity) return [b, 0, 1];
  const length = Math.hypot(a, b);
  if (length === 0) return [0, 1 - Math.SQRT1_2, 1 - Math.SQRT1_2];
  // The plain difference would lose the lesser to rounding.
  return [
    a + b > 0 ? 2 * a * b / (a + b + length) : a + b - length,
    1 - a / length,
    1 - b / length,
  ];
}

/** How far each condition is missed at `z`, with the slopes in its own variable and in its entry. */
function misses({ matrix, offset, low, high }: BoxComplementarity, z: Vector) {
  return plus(times(matrix, z), offset).map((entry, i) => {
    const [upper, byRoom, byPush] = fischerBurmeister(high[i] - z[i], -entry);
    const [value, byOwn, byRest] = fischerBurmeister(z[i] - low[i], -upper);
    return { value, byVariable: byOwn + byRest * byRoom, byEntry: byRest * byPush };
  });
}

export function residualAt(problem: BoxComplementarity, z: Vector): number {
  return norm(misses(problem, z).map(({ value }) => value));
}

/** The point of the least residual that it reaches. It yields between steps, so that its caller can heed a signal. */
export function* solveBoxComplementarity(
  problem: BoxComplementarity,
  start: Vector,
): Generator<never[], Vector, void> {
  let [z, residual, damping] = [start, residualAt(problem, start), DAMPING.first];
  for (let left = MAX_STEPS; left > 0 && residual > SOLVED; left--) {
    const [normal, gradient] = [diagonal(filled(z.length, 0)), filled(z.length, 0)];
    misses(problem, z).forEach(({ value, byVariable, byEntry }, i) => {
      const row = scaled(problem.matrix[i], byEntry);
      row[i] += byVariable;
      addOuter(normal, row, 1);
      addTo(gradient, row, value);
    });
    for (;; damping *= DAMPING.factor) {
      if (damping > DAMPING.most) return z;
      yield [];
      const shift = damping * Math.max(residual, LEAST_DAMPING / DAMPING.first);
      const factor = inverseCholesky(normal.map((row, i) => row.with(i, row[i] + shift)));
      const trial = z.slice();
      for (const column of factor ?? []) addTo(trial, column, -dot(column, gradient));
      const reached = residualAt(problem, trial);
      if (!(reached < residual)) continue;
      [z, residual, damping] = [trial, reached, Math.max(DAMPING.first, damping / DAMPING.factor)];
      break;
    }
  }
  return z;
}
