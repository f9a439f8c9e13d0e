import {
  OWN_LIMITS,
  OWN_SEARCH,
  type OwnLimits,
  type OwnSearch,
} from "../../adaptive/kinds/stated.ts";
import { isList } from "../../evaluation/outcome.ts";
import { checkLimits } from "../../evaluation/tie_limits.ts";
import { broken, show } from "../../input/check.ts";
import { clamp } from "../../numerics/box.ts";
import { dot, filled } from "../../numerics/vector.ts";
import type { Point, RespondingFollower, TieLimit } from "../../problem.ts";
import type { Status } from "../highs.ts";
import {
  hiddenCost,
  hiddenCostText,
  magnified,
  meets,
  type Program,
  type Row,
} from "../program.ts";
import { searchRegions } from "../regions/region_search.ts";
import type { Instance } from "./best_response.ts";
import { type IndexedProgram, memberName, writtenOut } from "./families.ts";
import { limitsOf } from "./limits.ts";
import { LinearSolver, type Solution } from "./linear_solver.ts";
import { objectiveAt } from "./quadratic.ts";
import { RecentInstances } from "./recent.ts";
import { lookUp, Statement } from "./statement.ts";

/** The outcome of the follower's program at one `x`. */
export type FollowerSolution = { status: "optimal"; y: number[]; value: number } | {
  status: "infeasible" | "unbounded" | "limit";
  /** Where the program's numbers are the cause of a `"limit"`: which row or column. */
  reason?: string;
};

/** A follower that HiGHS solves. Its `y` holds the columns, and then the duals that were asked for. */
export interface LinearFollower extends RespondingFollower, Disposable {
  /**
   * The best `y` at `x`, or `null` where the program is infeasible. An unbounded program gives
   * infinities and a solver's limit gives NaN, both of which count as failed evaluations.
   */
  respond(x: Point): number[] | null;
  /**
   * Of the best responses at `x`, one with the least `weights · y`. A mixed-integer follower also
   * takes `limits`, and gives `null` where no best response meets them. Otherwise as `respond`.
   */
  breakTie(x: Point, weights: Point, limits?: readonly TieLimit[]): number[] | null;
  /** The same solve as `respond`, with how it ended and the objective's value. */
  solve(x: Point): FollowerSolution;
  /** The value in `y` of the column `name`, or of the member of that family with these indices. */
  value(y: Point, name: string, ...indices: number[]): number;
  /** The rate at which the optimal value grows with the right-hand side of the row `name`. */
  dual(y: Point, name: string, ...indices: number[]): number;
  /** The same rate for a mixed-integer program, while its whole numbers stay as they are in `y`. */
  dualWithIntegersFixed(y: Point, name: string, ...indices: number[]): number;
  /** How far the rows are from having a solution at `x`: 0 where they have one. For `domain`. */
  infeasibility(x: Point): number;
  /** The names of the columns, and of the rows whose duals follow them in `y`. */
  readonly names: { readonly columns: readonly string[]; readonly duals: readonly string[] };
  /** How many calls of `respond` and `solve` have ended in each way, in this process. */
  readonly counts: Readonly<Record<FollowerSolution["status"], number>>;
}

/** HiGHS's memory is not the garbage collector's, so a forgotten follower must hand it back. */
const forgotten = new FinalizationRegistry<Disposable>((solver) => solver[Symbol.dispose]());

/**
 * A follower stated as a linear, mixed-integer or convex quadratic program, for any leader. Only a
 * proved optimum counts as a response, and the problem's `attitude` settles ties.
 *
 * It throws a `TypeError` or `RangeError` for a bad program.
 *
 * @example
 * ```ts
 * import { solve } from "../../../mod.ts";
 * import { linearFollower } from "../mod.ts";
 *
 * // A buyer needs 10 units. The leader sets its price, and a rival asks 5 for up to 6.
 * const buyer = linearFollower({
 *   columns: [{ name: "ours", cost: ([price]) => price }, { name: "rival", cost: 5, upper: 6 }],
 *   rows: [{ name: "demand", terms: { ours: 1, rival: 1 }, equals: 10 }],
 * });
 * const result = await solve({
 *   leader: {
 *     sense: "max",
 *     bounds: [[0, 8]],
 *     objective: ([price], y) => price * buyer.value(y, "ours"),
 *   },
 *   follower: buyer,
 * }, { seed: 1 });
 *
 * console.log(result.x, result.y); // [5] [10, 0]
 * ```
 */
export function linearFollower(program: IndexedProgram): LinearFollower {
  return new HighsFollower(new Statement(writtenOut(program)));
}

class HighsFollower implements LinearFollower {
  readonly integers: number[];
  readonly #names: LinearFollower["names"];
  readonly #counts: Record<Status, number> = { optimal: 0, infeasible: 0, unbounded: 0, limit: 0 };
  readonly #statement: Statement;
  readonly #solver: LinearSolver;
  readonly #dualIndex: Map<string, number>;
  readonly #recent: RecentInstances;

  constructor(statement: Statement) {
    const [columns, rows] = [[...statement.columnIndex.keys()], [...statement.rowIndex.keys()]];
    this.integers = statement.integers;
    this.#names = { columns, duals: statement.dualRows.map((i) => rows[i]) };
    this.#statement = statement;
    this.#solver = new LinearSolver(statement.seconds);
    this.#recent = new RecentInstances(this.#solver);
    this.#dualIndex = new Map(this.names.duals.map((name, k) => [name, columns.length + k]));
    forgotten.register(this, this.#solver);
  }

  // These are fields, so that they can be handed on alone.
  readonly [OWN_SEARCH]: OwnSearch = (access) => searchRegions(this.#statement, access);
  readonly [OWN_LIMITS]: OwnLimits = (x, y) => limitsOf(this.#statement, x, y);

  readonly respond = (x: Point) => this.#asResponse(this.solve(x));

  readonly breakTie = (x: Point, weights: Point, limits: readonly TieLimit[] = []) => {
    const { columns, duals } = this.names;
    if (weights?.length !== columns.length + duals.length || !weights.every(Number.isFinite)) {
      throw new TypeError(
        broken("weights", `be a list of ${columns.length + duals.length} finite numbers`, weights),
      );
    }
    // A dual is no column, so a limit on one can only be checked afterwards.
    const isOnDuals = ({ indices }: TieLimit) => indices.some((j) => j >= columns.length);
    const rows = checkLimits(limits, weights.length).filter((limit) => !isOnDuals(limit)).map((
      { indices, values, upper },
    ) => magnified({ indices: [...indices], values: [...values], lower: -Infinity, upper }));
    if (limits.length > 0 && this.integers.length === 0) {
      throw new TypeError(broken("limits", "be absent: no column is a whole number", limits));
    }
    const y = this.#asResponse(this.#answer(this.#at(x), weights, rows));
    const isBroken = ({ indices, values, upper }: TieLimit) =>
      dot(values, indices.map((j) => y![j])) > upper;
    return y && limits.filter(isOnDuals).some(isBroken) ? null : y;
  };

  // These are not, so that `{ ...follower, cost: 10 }` has only fields that a follower may have.
  get names(): LinearFollower["names"] {
    return this.#names;
  }

  get counts(): Record<Status, number> {
    return this.#counts;
  }

  infeasibility(x: Point): number {
    return this.#at(x).infeasibility();
  }

  solve(x: Point): FollowerSolution {
    const instance = this.#at(x);
    const solution = this.#answer(instance);
    this.counts[solution.status]++;
    if (solution.status !== "optimal") return solution;
    return {
      ...solution,
      value: this.#statement.sign * objectiveAt(instance.program, solution.y) + 0,
    };
  }

  value(y: Point, name: string, ...indices: number[]): number {
    return y[lookUp("value()", "column", this.#statement.columnIndex, memberName(name, indices))];
  }

  dual(y: Point, name: string, ...indices: number[]): number {
    if (this.integers.length > 0) {
      throw new TypeError(
        `dual() has no answer for ${
          show(name)
        }: a mixed-integer program has no duals; see dualWithIntegersFixed()`,
      );
    }
    return y[this.#placeOfDual("dual()", memberName(name, indices), "duals")];
  }

  dualWithIntegersFixed(y: Point, name: string, ...indices: number[]): number {
    const list = this.integers.length > 0 ? "dualsWithIntegersFixed" : "duals";
    return y[this.#placeOfDual("dualWithIntegersFixed()", memberName(name, indices), list)];
  }

  #placeOfDual(caller: string, name: string, list: string): number {
    const place = this.#dualIndex.get(name);
    if (place !== undefined) return place;
    lookUp(caller, "row", this.#statement.rowIndex, name);
    throw new TypeError(
      `${caller} needs the row ${show(name)} to be listed in the program's ${list}`,
    );
  }

  #at(x: Point): Instance {
    if (!isList(x)) throw new TypeError(broken("x", "be a list of numbers", x));
    this.#solver.startClock();
    return this.#recent.at(x, this.#statement.at(x));
  }

  #answer(instance: Instance, weights?: Point, limits: Row[] = []): Solution {
    const { dualRows, sign, rowIndex } = this.#statement;
    const size = this.names.columns.length;
    const first = instance.solution;
    if (first.status !== "optimal") return { ...first };
    const own = weights?.slice(0, size);
    const primal = own && (limits.length > 0 || own.some((weight) => weight !== 0))
      ? instance.breakTie(first.y, own, limits)
      : first;
    if (primal.status === "infeasible" && limits.length > 0) return primal;
    if (primal.status !== "optimal") return { status: "limit" };
    // The solver may miss a bound by its tolerance, and a leader may take a root of the value.
    const y = instance.program.columns.map(({ lower, upper }, j) =>
      clamp(primal.y[j], lower, upper) + 0
    );
    const reason = this.#doubtOf(instance.program, y);
    if (reason) return { status: "limit", reason };
    if (dualRows.length === 0) return { status: "optimal", y };
    // Every optimal y goes with every optimal dual, so the two are chosen apart.
    const ofRows = weights && filled(rowIndex.size, 0);
    if (ofRows) dualRows.forEach((i, k) => ofRows[i] += sign * weights[size + k]);
    const duals = instance.duals(this.integers.length > 0 ? y : first.y, ofRows);
    return duals.status === "optimal"
      ? { status: "optimal", y: [...y, ...dualRows.map((i) => sign * duals.y[i] + 0)] }
      : { status: "limit" };
  }

  /** The check of a response in the user's own units. */
  #doubtOf({ columns, rows }: Program, y: Point): string | undefined {
    const broken = rows.findIndex((row) => !meets(row, y));
    if (broken >= 0) {
      return `the solver's best point misses the row ${
        show([...this.#statement.rowIndex.keys()][broken])
      }`;
    }
    const hidden = hiddenCost(columns.map(({ cost }) => cost), y);
    return hidden && hiddenCostText(hidden.map((j) => this.names.columns[j]));
  }

  #asResponse(solution: Solution): number[] | null {
    if (solution.status === "optimal") return solution.y;
    if (solution.status === "infeasible") return null;
    return filled(
      this.names.columns.length + this.names.duals.length,
      solution.status === "unbounded" ? Infinity : NaN,
    );
  }

  [Symbol.dispose](): void {
    this.#solver[Symbol.dispose]();
  }
}
