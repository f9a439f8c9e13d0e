// Landscapes made from plain functions of the unit box, and a way to run searches on them.
import { largestMiss } from "../../lib/search/landscape.ts";
import { Stencil } from "../../lib/search/stencil.ts";
import { UnitBox } from "../../lib/search/unit_box.ts";
import { assert } from "../deps.ts";

export const EXACT = {
  noise: (value) => Number.EPSILON * Math.abs(value),
  roughness: (value) => Number.EPSILON * Math.max(1, Math.abs(value)),
  tie: () => 1e-10,
};

/** A box of `size` real variables, after whole-number ones that run from 0 to each of `widths`. */
export function spaceOf(size, widths = []) {
  const high = [...widths, ...Array(size).fill(1)];
  return new UnitBox({ low: high.map(() => 0), high, integers: [...widths.keys()] });
}

/** A value of NaN makes a failed sample. */
export function sampleOf(u, value, constraints = [], equalities = []) {
  if (Number.isNaN(value)) {
    return { ...sampleOf(u, Infinity), violation: Infinity, feasible: false };
  }
  const violation = largestMiss(constraints, equalities);
  return { u, value, constraints, equalities, violation, feasible: violation <= 1e-9 };
}

/**
 * `space` is a box or a number of real variables. `at` scores a point for the test, and `asked`
 * lists those that a search scored. A point outside the box or off its lattice fails the test.
 */
export function landscapeOf(space, objective, { constraints, equalities, precision = EXACT } = {}) {
  if (typeof space === "number") space = spaceOf(space);
  const at = (u) => sampleOf(u, objective(u), constraints?.(u), equalities?.(u));
  const asked = [];
  function* evaluate(points) {
    for (const u of points) {
      if (!space.snap(u).every((value, k) => value === u[k])) assert(false, `asked for [${u}]`);
      asked.push(u);
    }
    yield [];
    return points.map(at);
  }
  return { space, precision, evaluate, at, asked };
}

export function run(task) {
  for (;;) {
    const { done, value } = task.next();
    if (done) return value;
  }
}

export function stencilAt({ evaluate, at, space }, u, step, sides = 2) {
  return run(Stencil.measure(evaluate, at(u), space.continuous, step, sides));
}

/** The squared distance from `centre`. */
export function bowl(centre) {
  return (u) => centre.reduce((sum, c, k) => sum + (u[k] - c) ** 2, 0);
}

/** A bowl under ripples. Its local minima are about 0.2 apart, and the least is 0 at `centre`. */
export function rippled(centre) {
  return (u) =>
    bowl(centre)(u) +
    centre.reduce((sum, c, k) => sum + 0.1 * Math.sin(5 * Math.PI * (u[k] - c)) ** 2, 0);
}

/** Slanted planes that meet in a corner, where the value is 0. */
export function corner(centre) {
  return (u) => {
    const offset = centre.map((c, k) => u[k] - c);
    return offset.reduce((sum, d, k) => sum + Math.abs(d + 0.6 * (offset[k + 1] ?? 0)), 0);
  };
}
