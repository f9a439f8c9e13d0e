// Linear programs whose answer does not depend on what was solved before. A journal's resume and a
// queue's workers have other histories, and must still get the same digits.
import { maxNorm } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { Model, type Status } from "../highs.ts";
import { solveMixed } from "../mixed_integer.ts";
import { type Program, unitScale } from "../program.ts";
import {
  activeSides,
  bindingSides,
  genericCosts,
  pinned,
  slacks,
  withCosts,
} from "./active_set.ts";

export type Solution =
  | { status: "optimal"; y: number[]; /** Proved to be the only optimum. */ isUnique?: boolean }
  | { status: Exclude<Status, "optimal">; reason?: string };

/** A slack of up to this share is none. */
export const ACTIVE = 1e-9;
/** A slack or a dual between these may fall on either side of a tolerance, by the path taken. */
const DOUBTFUL = [1e-11, 1e-7];
/** Weights that fall without limit over the optima stop at this multiple of an optimum's size. */
const FAR = 1e6;

/** Two computations of one vertex differ by at most this. */
const SAME = { absolute: 1e-6, share: 1e-12 };

const EMPTY: Program = { columns: [], rows: [] };

export class LinearSolver implements Disposable {
  readonly #model = new Model(EMPTY);
  readonly #scratch = new Model(EMPTY);
  #isWarm = false;
  #isDoubtful = false;

  #deadline = Infinity;

  constructor(readonly seconds: number) {}

  /** All runs of HiGHS from now on share the time limit. */
  startClock(): void {
    this.#deadline = performance.now() + 1000 * this.seconds;
  }

  /** The simplex iterations so far. */
  get iterations(): number {
    return this.#model.iterations + this.#scratch.iterations;
  }

  /** Of the optima, one with the least `weights · y`. It starts from the last program's basis. */
  solve(program: Program, weights?: Point): Solution {
    if (this.#isWarm) {
      this.#model.update(program);
      const solution = this.#choose(this.#model, program, weights);
      if (
        !this.#isDoubtful && (solution.status === "optimal" || this.#isClearlyInfeasible(solution))
      ) return solution;
    }
    this.#isWarm = true;
    this.#model.load(program);
    return this.#choose(this.#model, program, weights);
  }

  /** The same from scratch, for a program of another form. */
  solveOnce(program: Program, weights?: Point): Solution {
    this.#scratch.load(program);
    return this.#choose(this.#scratch, program, weights);
  }

  /** Solves the program as HiGHS would alone, whole numbers and Hessian included. */
  solvePlainly(program: Program): Solution {
    const deadline = this.#deadline;
    if (program.columns.some(({ integer }) => integer)) {
      return solveMixed(this.#scratch, program, { deadline });
    }
    this.#scratch.load(program);
    const status = this.#scratch.solve({ deadline });
    return status === "optimal" ? { status, y: this.#scratch.point() } : { status };
  }

  /** The duals of the rows, as HiGHS alone would choose them. */
  plainDuals(program: Program): Solution {
    const { status } = this.solvePlainly(program);
    return status === "optimal" ? { status, y: this.#scratch.duals().rows } : { status: "limit" };
  }

  #isClearlyInfeasible({ status }: Solution): boolean {
    return status === "infeasible" && this.#model.largestMiss > 1e4 * DOUBTFUL[1];
  }

  /** Narrows the optima to one vertex, objective by objective, and computes that vertex afresh. */
  #choose(model: Model, program: Program, weights?: Point): Solution {
    const deadline = this.#deadline;
    const isDoubtful = (value: number) =>
      Math.abs(value) > DOUBTFUL[0] && Math.abs(value) < DOUBTFUL[1];
    this.#isDoubtful = false;
    const status = model.solve({ deadline });
    if (status !== "optimal") return { status };
    let [face, y] = [program, model.point()];
    const first = face;
    for (const next of [...weights ? [() => weights] : [], () => genericCosts(face), undefined]) {
      const [duals, raw, scale] = [model.duals(), model.duals(0), unitScale(model.costs)];
      this.#isDoubtful ||= [...raw.columns, ...raw.rows].some((dual) =>
        isDoubtful(dual * scale) || Math.abs(dual * scale) > 1 / ACTIVE
      );
      const sides = bindingSides(duals);
      if (!next || sides.filter((side) => side !== 0).length === y.length) break;
      face = withCosts(pinned(face, sides), next());
      model.update(face);
      let outcome = model.solve({ deadline });
      if (outcome === "unbounded") {
        // The box depends on the optimum at hand, and so on the path.
        this.#isDoubtful = true;
        model.update(face = boxed(face, y));
        outcome = model.solve({ deadline });
        program = face;
      }
      if (outcome !== "optimal") return { status: "limit" };
      y = model.point();
    }
    this.#isDoubtful ||= slacks(program, y).some(({ lower, upper }) =>
      isDoubtful(lower) || isDoubtful(upper)
    );
    // The active set is the same by any path, and so then are the digits of its solution.
    const vertex = this.solvePlainly(
      withCosts(pinned(program, activeSides(program, y, ACTIVE)), []),
    );
    // Among large quantities, a slack that is taken for none may still be a real amount.
    const isSame = vertex.status === "optimal" &&
      vertex.y.every((value, j) =>
        Math.abs(value - y[j]) <= SAME.absolute + SAME.share * Math.abs(value)
      );
    this.#isDoubtful ||= !isSame;
    const isUnique = face === first && !this.#isDoubtful;
    return { status, y: isSame ? vertex.y : y, isUnique };
  }

  [Symbol.dispose](): void {
    this.#model[Symbol.dispose]();
    this.#scratch[Symbol.dispose]();
  }
}

/** The program with each infinite bound of a column moved in to a point far beyond `y`. */
export function boxed({ columns, rows }: Program, y: Point): Program {
  const size = FAR * Math.max(1, maxNorm(y));
  const within = (end: number) => Number.isFinite(end) ? end : Math.sign(end) * size;
  return {
    columns: columns.map((column) => ({
      ...column,
      lower: within(column.lower),
      upper: within(column.upper),
    })),
    rows,
  };
}
