// The best response to one x, for each kind of program, and its duals.
import type { Point } from "../../problem.ts";
import {
  activity,
  byMagnitude,
  type Column,
  magnification,
  magnified,
  meets,
  type Program,
  type Range,
  type Row,
  scaledRow,
  unitScale,
  withIntegersAt,
} from "../program.ts";
import { activeSides, dualFace, withCosts } from "./active_set.ts";
import { ACTIVE, boxed, type LinearSolver, type Solution } from "./linear_solver.ts";
import { linearised, objectiveAt, sameCurvature, solveQuadratic } from "./quadratic.ts";

/** The share of its terms by which the objective of a tied response may be worse. */
const TIE = 1e-12;

function meetsAll(rows: Row[], y: Point): boolean {
  return rows.every((row) => meets(row, y));
}

/** The follower's program at one x. The first solve is kept, for the ties that are asked for next. */
export class Instance {
  readonly program: Program;
  readonly solution: Solution;
  /** What each row was multiplied by. */
  readonly #factors: number[];
  #onlyDuals?: Solution;

  constructor(readonly solver: LinearSolver, stated: Program) {
    const rows = stated.rows.map(magnified);
    this.#factors = stated.rows.map(magnification);
    const program = this.program = { ...stated, rows };
    this.solution = [...program.columns, ...rows].some(({ lower, upper }) => lower - upper > ACTIVE)
      ? { status: "infeasible" }
      : program.hessian
      ? solveQuadratic(solver, program)
      : this.#isMixed
      ? this.#withWholeNumbersOf(solver.solvePlainly(program), program)
      : solver.solve(program);
  }

  get #isMixed(): boolean {
    return this.program.columns.some(({ integer }) => integer);
  }

  get #isUnique(): boolean {
    const { solution } = this;
    return solution.status === "optimal" && solution.isUnique === true && !this.#isMixed;
  }

  /** Of the optima, of which `y` is one, one with the least `weights · y`. Only a mixed-integer program takes `limits`. */
  breakTie(y: Point, weights: Point, limits: Row[] = []): Solution {
    const { solver, program } = this;
    if (this.#isUnique) return this.solution;
    if (program.hessian) {
      const { columns, rows } = linearised(program, y);
      return solver.solveOnce({ columns, rows: [...rows, ...sameCurvature(program, y)] }, weights);
    }
    if (!this.#isMixed) return solver.solve(program, weights);
    const groups = byMagnitude(program.columns.map(({ cost }) => cost));
    const asGood = (slack: number) =>
      groups.map((costs) => {
        const size = activity({ ...costs, values: costs.values.map(Math.abs) }, y.map(Math.abs));
        return scaledRow(
          { ...costs, lower: -Infinity, upper: activity(costs, y) + slack * size },
          unitScale(costs.values),
        );
      });
    // Presolve can find a row infeasible that has no slack at all.
    for (const slack of [1e-14, TIE]) {
      const optima = withCosts(
        { ...program, rows: [...program.rows, ...asGood(slack), ...limits] },
        weights,
      );
      let tied = solver.solvePlainly(optima);
      if (tied.status === "unbounded") tied = solver.solvePlainly(boxed(optima, y));
      if (tied.status === "limit") return tied;
      tied = limits.length > 0
        ? this.#withWholeNumbersOf(tied, optima)
        : this.#withWholeNumbersOf(tied, program, weights);
      if (tied.status === "optimal" && meetsAll(asGood(2 * TIE), tied.y)) {
        return tied;
      }
    }
    // All other candidates tie only within the solver's tolerances.
    return meetsAll(limits, y) ? { status: "optimal", y: [...y] } : { status: "infeasible" };
  }

  /** Rounding moved the whole numbers a little, so the other columns are solved for again. */
  #withWholeNumbersOf(solution: Solution, program: Program, weights?: Point): Solution {
    if (solution.status !== "optimal") return solution;
    const rest = this.solver.solveOnce(withIntegersAt(program, solution.y), weights);
    if (rest.status === "optimal") return rest;
    return meetsAll(program.rows, solution.y) ? solution : { status: "limit" };
  }

  /** The duals of all rows at the optimum `y`. Of several, those with the least `weights · duals`. */
  duals(y: Point, weights?: Point): Solution {
    // A vertex with no more active bounds than columns has one set of duals.
    const isRegular = this.#isUnique &&
      activeSides(this.program, y, ACTIVE).filter((side) => side !== 0).length === y.length;
    return isRegular ? this.#onlyDuals ??= this.#chooseDuals(y) : this.#chooseDuals(y, weights);
  }

  #chooseDuals(y: Point, weights?: Point): Solution {
    const program = this.program.hessian
      ? linearised(this.program, y)
      : withIntegersAt(this.program, y);
    const { face, scale } = dualFace(program, activeSides(program, y, ACTIVE));
    const chosen = this.solver.solveOnce(
      face,
      weights?.map((weight, i) => weight * this.#factors[i]),
    );
    // A y that is optimal only within a tolerance may have no exact duals.
    const [duals, unit] = chosen.status === "optimal"
      ? [chosen, scale]
      : [this.solver.plainDuals(program), 1];
    return duals.status === "optimal"
      ? { ...duals, y: duals.y.map((dual, i) => dual * this.#factors[i] / unit) }
      : duals;
  }

  /** The least sum by which the rows must be missed, with that by which the ends of ranges cross. */
  infeasibility(): number {
    if (this.solution.status !== "infeasible") return 0;
    const { columns, rows } = withCosts(this.program, []);
    let crossing = 0;
    const uncrossed = <T extends Range>(range: T, lower = range.lower): T => {
      crossing += Math.max(0, lower - range.upper);
      return { ...range, upper: Math.max(lower, range.upper) };
    };
    const miss: Column = { cost: 1, lower: 0, upper: Infinity, integer: false };
    const elastic = {
      columns: [
        ...columns.map((column) =>
          uncrossed(column, column.integer ? Math.ceil(column.lower) : column.lower)
        ),
        ...rows.flatMap(() => [miss, miss]),
      ],
      rows: rows.map((row, i) => ({
        ...uncrossed(row),
        indices: [...row.indices, columns.length + 2 * i, columns.length + 2 * i + 1],
        values: [...row.values, 1, -1],
      })),
    };
    const nearest = this.solver.solvePlainly(elastic);
    return nearest.status === "optimal"
      ? Math.max(ACTIVE, crossing + objectiveAt(elastic, nearest.y))
      : NaN;
  }
}
