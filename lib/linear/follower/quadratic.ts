// Convex quadratic programs. HiGHS regularises them, so its answer only suggests the active set.
import { clamp } from "../../numerics/box.ts";
import { maxNorm, plus } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import {
  activity,
  byMagnitude,
  type Column,
  magnified,
  type Program,
  type Row,
  shifted,
  type Terms,
  unitScale,
} from "../program.ts";
import { activeSides, dualFace, pinned, withCosts } from "./active_set.ts";
import type { LinearSolver, Solution } from "./linear_solver.ts";

/** The slacks that are taken for none, tried in turn. */
const ACTIVE_TOLERANCES = [1e-9, 1e-7, 1e-5, 1e-3];
/**
 * The curvature added around the last guess, round by round, as a share of the largest. HiGHS's QP
 * solver often fails on a singular Hessian, and these are steps of the proximal point method.
 */
const PROXIMAL_WEIGHTS = [0, 1e-4, 1e-2, 1e-3, 1, 1e-2, 1e-4, 1e-6, 1e-3, 0];
/** A sum that cancels to this share of its terms is 0. */
const CANCELLATION = 1e-9;

/** The QP solver is given no cost over this many times the ordinary ones. */
const PENALTY_CAP = 1e3;

/** The largest cost or curvature, penalties aside. */
function ordinarySize({ columns, hessian }: Program): number {
  const groups = byMagnitude(columns.map(({ cost }, j) => Math.abs(cost) + hessian![j].values[0]));
  const isCurved = ({ indices }: Terms) => indices.some((j) => hessian![j].values[0] > 0);
  return maxNorm(groups.findLast(isCurved)!.values);
}

/** The rows of the symmetric matrix whose lower triangle is `hessian`. */
function symmetric(hessian: Terms[]): Terms[] {
  const rows = hessian.map(({ indices, values }) => ({
    indices: [...indices],
    values: [...values],
  }));
  for (const [j, { indices, values }] of hessian.entries()) {
    for (let k = 1; k < indices.length; k++) {
      rows[indices[k]].indices.push(j);
      rows[indices[k]].values.push(values[k]);
    }
  }
  return rows;
}

export function objectiveAt({ columns, hessian }: Program, y: Point): number {
  const linear = columns.reduce((sum, { cost }, j) => sum + cost * y[j], 0);
  // An entry below the diagonal stands for two.
  return (hessian ?? []).reduce(
    (sum, column, j) => sum + y[j] * (activity(column, y) - column.values[0] * y[j] / 2),
    linear,
  );
}

/** An optimum that meets the KKT conditions, which for a convex program is the proof. */
export function solveQuadratic(solver: LinearSolver, program: Program): Solution {
  const start = solver.solvePlainly(withCosts(program, []));
  if (start.status !== "optimal") return start;
  // It is unbounded just where the linear part is, along the directions without curvature.
  const flatFrom = (y: Point) =>
    solver.solvePlainly({
      columns: program.columns,
      rows: [...program.rows, ...sameCurvature(program, y)],
    });
  if (flatFrom(start.y).status === "unbounded") return { status: "unbounded" };
  let guess = start.y;
  for (const weight of PROXIMAL_WEIGHTS) {
    const step = solver.solvePlainly(centred(program, guess, weight));
    if (step.status !== "optimal") continue;
    guess = plus(guess, step.y);
    for (const tolerance of ACTIVE_TOLERANCES) {
      const exact = solver.solvePlainly(kktSystem(program, activeSides(program, guess, tolerance)));
      if (exact.status === "optimal") {
        return { status: "optimal", y: exact.y.slice(0, guess.length) };
      }
    }
    // The added curvature holds back columns with small costs, and this lets them go.
    const flat = flatFrom(guess);
    if (flat.status === "optimal") guess = flat.y;
  }
  return { status: "limit" };
}

/** The program over steps from `y`, so that the regularisation pulls towards y and not 0. */
function centred(program: Program, y: Point, weight: number): Program {
  const added = weight * maxNorm(program.hessian!.map(({ values }) => values[0]));
  const { columns, rows } = linearised(program, y);
  // The step only suggests an active set, which a lesser penalty gives too.
  const cap = PENALTY_CAP * ordinarySize({ columns, rows, hessian: program.hessian });
  return {
    columns: columns.map((column, j) => ({
      ...column,
      ...shifted(column, -y[j]),
      cost: clamp(column.cost, -cap, cap),
    })),
    rows: rows.map((row) => ({ ...row, ...shifted(row, -activity(row, y)) })),
    hessian: program.hessian!.map(({ indices, values }) => ({
      indices,
      values: values.with(0, values[0] + added),
    })),
  };
}

/** The KKT conditions on an active set, as a linear program over y and then the duals. */
function kktSystem(program: Program, sides: Point): Program {
  const size = program.columns.length;
  const primal = withCosts(pinned(program, sides), []);
  const hessian = symmetric(program.hessian!);
  const { face, scale } = dualFace(
    program,
    sides,
    unitScale([ordinarySize(program)]),
  );
  const stationarity = face.rows.map((row, j): Row => ({
    ...row,
    indices: [...hessian[j].indices, ...row.indices.map((i) => size + i)],
    values: [...hessian[j].values.map((value) => -scale * value), ...row.values],
  }));
  return { columns: [...primal.columns, ...face.columns], rows: [...primal.rows, ...stationarity] };
}

/** Rows that keep the Hessian times y what it is at `y`. */
export function sameCurvature({ hessian }: Program, y: Point): Row[] {
  return symmetric(hessian!).filter(({ values }) => values[0] !== 0).map((row) =>
    magnified({ ...row, lower: activity(row, y), upper: activity(row, y) })
  );
}

/** The linear program with the gradient at the optimum `y` as its costs. It has the same duals. */
export function linearised({ columns, rows, hessian }: Program, y: Point): Program {
  const curvature = symmetric(hessian!);
  const tangent = (column: Column, j: number) => {
    const { indices, values } = curvature[j];
    const size = values.reduce(
      (sum, value, k) => sum + Math.abs(value * y[indices[k]]),
      Math.abs(column.cost),
    );
    const cost = column.cost + activity(curvature[j], y);
    return { ...column, cost: Math.abs(cost) > CANCELLATION * size ? cost : 0 };
  };
  return { columns: columns.map(tangent), rows };
}
