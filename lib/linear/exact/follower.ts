// The follower's own program, solved at a given x.
import { dot, filled } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { Model } from "../highs.ts";
import { isDelicate, type Outcome, solveMixed } from "../mixed_integer.ts";
import {
  activity,
  type Column,
  hiddenCost,
  relaxed,
  type Row,
  shifted,
  slice,
  type Terms,
} from "../program.ts";
import type { Account } from "./account.ts";
import { atLeast, type Inequality } from "./inequality.ts";
import type { Structure } from "./structure.ts";

/** A proved optimum of the follower. */
export interface Response {
  y: number[];
  /** In the units of `Structure.followerObjective`. */
  value: number;
  /** The value of each of `Structure.followerGroups`. */
  parts: number[];
  /**
   * For a linear follower, the constraints with a multiplier. The multipliers do not depend on x,
   * so at any x a feasible y that holds these tight is a best response.
   */
  face?: (Inequality & { multiplier: number })[];
}

/** The most numbers that remembered responses may hold. */
const CACHE_NUMBERS = 200_000;

export class Follower implements Disposable {
  /** The columns that have kept some response from being proved, if any have. */
  hiddenCost?: [large: number, small: number];
  readonly #structure: Structure;
  /** The rows, where their numbers need more than HiGHS alone. */
  readonly #delicate?: Row[];
  readonly #account: Account;
  readonly #columns: Column[];
  readonly #linkingParts: Terms[];
  readonly #whole: Model;
  /** The program with its whole numbers fixed, where it has columns of both kinds. */
  readonly #rest?: Model;
  readonly #cache = new Map<string, Response | undefined>();

  constructor(structure: Structure, account: Account) {
    const { n, followerRows, followerCosts } = structure;
    this.#structure = structure;
    this.#account = account;
    this.#columns = structure.columns.slice(n).map((column, j) => ({
      ...column,
      cost: followerCosts[j],
    }));
    this.#linkingParts = followerRows.map((row) => slice(row, 0, n));
    const program = {
      columns: this.#columns,
      rows: followerRows.map((row) => ({ ...row, ...slice(row, n) })),
    };
    this.#whole = new Model(program, account);
    if (isDelicate(program)) this.#delicate = program.rows;
    const isMixed = structure.hasIntegerFollower && this.#columns.some(({ integer }) => !integer);
    if (isMixed) this.#rest = new Model(relaxed(program), account);
  }

  /** Whether `respond` would cost nothing. */
  knows(x: Point): boolean {
    return this.#cache.has(this.#key(x));
  }

  /** A best response, or undefined where none is proved. `x` may be followed by other values. */
  respond(x: Point): Response | undefined {
    const key = this.#key(x);
    if (this.#cache.has(key)) return this.#cache.get(key);
    const response = this.#solve(x.slice(0, this.#structure.n));
    if (this.#cache.size * (x.length + 20) > CACHE_NUMBERS) {
      this.#cache.delete(this.#cache.keys().next().value!);
    }
    this.#cache.set(key, response);
    return response;
  }

  #key(x: Point): string {
    return this.#structure.linking.map((j) => x[j]).join();
  }

  #solve(x: Point): Response | undefined {
    const structure = this.#structure;
    this.#account.charge("follower");
    const outcome = this.#outcomeAt(x);
    // The directions in which the follower can run off do not depend on x.
    if (outcome.status === "unbounded") {
      throw new Error(
        "unbounded: the follower's objective has no limit at any x where it is feasible",
      );
    }
    if (outcome.status !== "optimal") return undefined;
    let { y } = outcome;
    // Rounding moved the whole numbers a little, so the other columns are solved for again.
    if (this.#rest && this.#solveRest(x, y)) y = this.#rest.point();
    const pair = structure.snapped([...x, ...y]);
    if (!structure.meets(structure.followerRows, pair)) return undefined;
    y = pair.slice(structure.n);
    const hidden = hiddenCost(structure.followerCosts, y);
    this.hiddenCost ??= hidden;
    if (hidden) return undefined;
    return {
      y,
      value: dot(structure.followerCosts, y),
      parts: structure.followerGroups.map((form) => activity(form, pair)),
      face: structure.hasIntegerFollower ? undefined : this.#face(),
    };
  }

  #outcomeAt(x: Point): Outcome {
    const limits = { nodes: this.#account.nodesLeft };
    if (this.#delicate) {
      const rows = this.#delicate.map((row, i) => ({
        ...row,
        ...shifted(row, -activity(this.#linkingParts[i], x)),
      }));
      return solveMixed(this.#whole, { columns: this.#columns, rows }, limits);
    }
    this.#moveTo(this.#whole, x);
    const status = this.#whole.solve(limits);
    return status === "optimal" ? { status, y: this.#whole.point() } : { status };
  }

  #moveTo(model: Model, x: Point): void {
    model.setRanges(
      "rows",
      this.#structure.followerRows.map((row, i) =>
        shifted(row, -activity(this.#linkingParts[i], x))
      ),
    );
  }

  #solveRest(x: Point, y: Point): boolean {
    const rest = this.#rest!;
    this.#moveTo(rest, x);
    rest.setRanges(
      "columns",
      this.#columns.map((column, j) => column.integer ? { lower: y[j], upper: y[j] } : column),
    );
    return rest.solve() === "optimal";
  }

  #face(): Response["face"] {
    const { n, followerRows, columnForms } = this.#structure;
    const { rows, columns } = this.#whole.duals();
    const duals = [...rows, ...columns];
    return [...followerRows, ...columnForms.slice(n)].flatMap((form, k) => {
      const [sign, limit] = duals[k] > 0 ? [-1, -form.lower] : [1, form.upper];
      return duals[k] !== 0 && Number.isFinite(limit)
        ? [{ ...atLeast(form, sign, limit), multiplier: Math.abs(duals[k]) }]
        : [];
    });
  }

  /**
   * For each column of x, how the continuous columns of the response `y` move with it while the
   * simplex basis stays the same. Only a follower with columns of both kinds is given any.
   */
  slopes(x: Point, y: Point): Map<number, Terms> {
    if (!this.#rest || this.#linkingParts.length === 0 || !this.#solveRest(x, y)) return new Map();
    const shifts = new Map(
      this.#structure.linking.map((j) => [j, filled(this.#linkingParts.length, 0)]),
    );
    for (const [i, { indices, values }] of this.#linkingParts.entries()) {
      for (const [k, j] of indices.entries()) shifts.get(j)![i] = -values[k];
    }
    const slopes = new Map<number, Terms>();
    for (const [j, shift] of shifts) {
      const { indices, values } = this.#rest.sensitivity(shift);
      // In a degenerate basis a fixed column can be basic, and a whole number must not move.
      const free = [...indices.keys()].filter((k) => !this.#columns[indices[k]].integer);
      slopes.set(j, { indices: free.map((k) => indices[k]), values: free.map((k) => values[k]) });
    }
    return slopes;
  }

  [Symbol.dispose](): void {
    this.#whole[Symbol.dispose]();
    this.#rest?.[Symbol.dispose]();
  }
}
