// The parts of a bilevel program that the search reasons about, as linear forms.
import { maxNorm } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import {
  activity,
  type BilevelProgram,
  byMagnitude,
  type Column,
  magnified,
  meets,
  scaledRow,
  slice,
  sparse,
  type Terms,
  unitScale,
} from "../program.ts";
import { withTightBigM } from "../big_m.ts";
import { above, type Form, formOf, type Inequality } from "./inequality.ts";

/** `sign * form <= limit`: one end of a row or a column of the follower's. */
export interface Constraint {
  form: Form;
  sign: number;
  limit: number;
  /** The part of the form that is over x, if it has one. */
  linking?: Form;
}

/** How far past a jump in the response a continuous x is placed: ten times solvers' usual tolerance. */
const MARGIN = 1e-5;

export class Structure {
  /** The number of the leader's columns, which come first. */
  readonly n: number;
  readonly columns: Column[];
  readonly columnForms: Form[];
  readonly leaderRows: Form[];
  readonly followerRows: Form[];
  readonly constraints: Constraint[];
  readonly leaderObjective: Form;
  /** Over y alone, and scaled. */
  readonly followerObjective: Form;
  /** Its parts of like magnitude. */
  readonly followerGroups: Form[];
  /** The coefficients of `followerObjective`, for each y. */
  readonly followerCosts: number[];
  /** The leader's columns that are in the follower's rows. */
  readonly linking: number[];
  readonly integers: number[];
  readonly hasIntegerFollower: boolean;
  readonly hasContinuousLinking: boolean;
  /** A size far beyond all bounds and right-hand sides. */
  readonly reach: number;

  constructor({ columns, names, leader, follower }: BilevelProgram) {
    const n = this.n = names.x.length;
    this.columns = columns.map((column) =>
      column.integer
        ? {
          ...column,
          lower: Math.ceil(column.lower - 1e-9) + 0,
          upper: Math.floor(column.upper + 1e-9),
        }
        : column
    );
    this.columnForms = this.columns.map(({ lower, upper }, j) =>
      formOf({ indices: [j], values: [1], lower, upper }, columns)
    );
    const basis = { costs: follower.costs, firstChosen: n };
    this.leaderRows = withTightBigM(leader.rows, columns, { ...basis, known: follower.rows }).map((
      row,
    ) => formOf(magnified(row), columns));
    this.followerRows = withTightBigM(follower.rows, columns, basis).map((row) =>
      formOf(magnified(row), columns)
    );
    this.leaderObjective = formOf(sparse(columns.map(({ cost }) => cost)), columns);
    const scale = Math.max(1, unitScale(follower.costs.slice(n)));
    this.followerCosts = follower.costs.slice(n).map((cost) => cost * scale);
    this.followerObjective = formOf(
      sparse(columns.map((_, j) => j < n ? 0 : this.followerCosts[j - n])),
      columns,
    );
    this.followerGroups = byMagnitude(columns.map((_, j) => this.followerCosts[j - n] ?? 0)).map((
      terms,
      _,
      all,
    ) =>
      all.length === 1 ? this.followerObjective : formOf(
        scaledRow({ ...terms, lower: -Infinity, upper: Infinity }, unitScale(terms.values)),
        columns,
      )
    );
    this.constraints = [...this.followerRows, ...this.columnForms.slice(n)].flatMap((form) => {
      const part = slice(form, 0, n);
      const linking = part.indices.length > 0 ? formOf(part, columns) : undefined;
      return [{ form, sign: 1, limit: form.upper, linking }, {
        form,
        sign: -1,
        limit: -form.lower,
        linking,
      }];
    }).filter(({ limit }) => limit < Infinity);
    this.linking = [...new Set(this.followerRows.flatMap((row) => slice(row, 0, n).indices))];
    this.integers = [...columns.keys()].filter((j) => columns[j].integer);
    this.hasIntegerFollower = this.integers.some((j) => j >= n);
    this.hasContinuousLinking = this.linking.some((j) => !columns[j].integer);
    const ends = [...this.columnForms, ...this.leaderRows, ...this.followerRows].flatMap((
      { lower, upper },
    ) => [lower, upper]);
    this.reach = 10 **
      Math.ceil(4 + Math.log10(Math.max(100, maxNorm(ends.filter(Number.isFinite)))));
  }

  /**
   * `sign * form > limit`. With whole-number linking columns the search can always go on by
   * branching on them, so only continuous ones need a margin.
   */
  above(form: Form, sign: number, limit: number): Inequality {
    if (!this.hasContinuousLinking) return above(form, sign, limit);
    const rates = form.values.filter((_, k) => !this.columns[form.indices[k]].integer);
    return above(form, sign, limit, MARGIN * Math.max(1, maxNorm(rates)));
  }

  /** `terms` as a multiple of a form, which is the column's own where there is only one. */
  factored(terms: Terms): { form: Form; factor: number } {
    return terms.indices.length === 1
      ? { form: this.columnForms[terms.indices[0]], factor: terms.values[0] }
      : { form: formOf(terms, this.columns), factor: 1 };
  }

  /** The point with its whole numbers rounded and all its columns within their bounds. */
  snapped(point: Point): number[] {
    return point.map((value, j) => {
      const { lower, upper, integer } = this.columns[j];
      return Math.min(upper, Math.max(lower, integer ? Math.round(value) : value)) + 0;
    });
  }

  meets(rows: readonly Form[], point: Point): boolean {
    return rows.every((row) => meets(row, point));
  }

  slack({ form, sign, limit }: Constraint, point: Point): number {
    return limit - sign * activity(form, point);
  }
}
