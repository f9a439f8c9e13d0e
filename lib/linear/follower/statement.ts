// A follower's program as the user states it, and its numbers at a given x.
import {
  broken,
  checkChoice,
  checkKeys,
  checkNumber,
  checkObject,
  nearestName,
  show,
} from "../../input/check.ts";
import { MAX_RESPONSE_LENGTH } from "../../input/shape.ts";
import type { Point } from "../../problem.ts";
import {
  asBound,
  MAX_COEFFICIENT,
  MAX_COEFFICIENTS,
  MAX_DIMENSION,
  type Program,
  type Terms,
} from "../program.ts";
import { isPositiveSemidefinite } from "./convexity.ts";

/** A number, or a function of the leader's `x` that returns one. */
export type Coefficient = number | ((x: Point) => number);

/** One variable of the follower. */
export interface LinearColumn {
  /** What rows and results call it. */
  name: string;
  /**
   * Its coefficient in the objective.
   * @default {0}
   */
  cost?: Coefficient;
  /**
   * Its least value; `-Infinity` for none.
   * @default {0}
   */
  lower?: Coefficient;
  /**
   * Its greatest value.
   * @default {Infinity}
   */
  upper?: Coefficient;
  /**
   * Whether it is a whole number.
   * @default {false}
   */
  integer?: boolean;
}

/** One constraint of the follower. It has `lower`, `upper` or both, or else `equals`. */
export interface LinearRow {
  /** What `duals` calls it. */
  name: string;
  /** The coefficients, by the names of the columns. */
  terms: Readonly<Record<string, Coefficient>>;
  /** The least that the sum of the terms may be. */
  lower?: Coefficient;
  /** The most that it may be. */
  upper?: Coefficient;
  /** What it must be. */
  equals?: Coefficient;
}

/** A linear, mixed-integer or convex quadratic program whose numbers may depend on `x`. */
export interface FollowerProgram {
  /** The variables, in the order of `y`. */
  columns: readonly LinearColumn[];
  /** The constraints. */
  rows?: readonly LinearRow[];
  /**
   * Whether the objective is minimised or maximised.
   * @default {"min"}
   */
  sense?: "min" | "max";
  /** Terms of the objective: `["a", "b", 3]` adds `3 a b`, and `["a", "a", 3]` adds `3 a²`. */
  quadratic?: readonly (readonly [string, string, Coefficient])[];
  /** The rows whose duals the leader reads, or `true` for all. They follow the columns in `y`. */
  duals?: boolean | readonly string[];
  /**
   * The same for a program with whole numbers: the duals of the linear program that is left once
   * they are fixed at their best values. Power markets set prices so.
   */
  dualsWithIntegersFixed?: boolean | readonly string[];
  /**
   * The most seconds that one solve may take. One that is cut short gives no response.
   * @default {Infinity}
   */
  timeLimit?: number;
}

type Reader = (x: Point) => number;

/** A checked {@linkcode FollowerProgram}. */
export class Statement {
  readonly columnIndex: Map<string, number>;
  readonly rowIndex: Map<string, number>;
  /** -1 where the objective is maximised. */
  readonly sign: number;
  readonly integers: number[];
  /** The rows whose duals are in y. */
  readonly dualRows: number[];
  readonly seconds: number;
  readonly #columns: { cost: Reader; lower: Reader; upper: Reader; integer: boolean }[];
  readonly #rows: { indices: number[]; values: Reader[]; lower: Reader; upper: Reader }[];
  readonly #quadratic: { i: number; j: number; value: Reader }[];
  /** The Hessian, where it does not depend on x. */
  readonly #hessian?: Terms[];

  constructor(program: FollowerProgram) {
    checkObject("the program", program);
    checkKeys("the program", program, [
      "columns",
      "rows",
      "sense",
      "quadratic",
      "duals",
      "dualsWithIntegersFixed",
      "timeLimit",
    ]);
    const {
      columns,
      rows = [],
      sense = "min",
      quadratic = [],
      timeLimit = Infinity,
    } = program;
    this.sign = checkChoice("sense", sense, ["min", "max"]) === "max" ? -1 : 1;
    this.seconds = checkNumber("timeLimit", timeLimit, 0.001, Infinity);
    this.columnIndex = indexOf("columns", columns, MAX_RESPONSE_LENGTH, [
      "cost",
      "lower",
      "upper",
      "integer",
    ]);
    this.rowIndex = indexOf("rows", rows, MAX_DIMENSION, ["terms", "lower", "upper", "equals"]);
    if (columns.length === 0) throw new RangeError(broken("columns", "hold a column", columns));
    this.#columns = columns.map(
      ({ name, cost = 0, lower = 0, upper = Infinity, integer = false }) => {
        const field = `column ${show(name)}`;
        if (typeof integer !== "boolean") {
          throw new TypeError(broken(`${field}: integer`, "be true or false", integer));
        }
        return { cost: reader(`${field}: cost`, cost), ...range(field, lower, upper), integer };
      },
    );
    this.#rows = rows.map((row) => this.#row(row));
    const count = this.#rows.reduce((sum, { indices }) => sum + indices.length, 0);
    if (count > MAX_COEFFICIENTS) {
      throw new RangeError(broken("rows", `have at most ${MAX_COEFFICIENTS} terms`, count));
    }
    this.integers = [...columns.keys()].filter((j) => columns[j].integer);
    checkList("quadratic", quadratic, MAX_COEFFICIENTS);
    this.#quadratic = Array.from(quadratic, (term, k) => {
      const field = `quadratic[${k}]`;
      if (!Array.isArray(term) || term.length !== 3) {
        throw new TypeError(broken(field, "be [column, column, coefficient]", term));
      }
      const [i, j] = [term[0], term[1]].map((name) =>
        lookUp(field, "column", this.columnIndex, name)
      );
      return { i: Math.min(i, j), j: Math.max(i, j), value: reader(field, term[2]) };
    });
    const key = this.#dualsKey(program);
    const { [key]: duals = false } = program;
    if (typeof duals !== "boolean" && !Array.isArray(duals)) {
      throw new TypeError(broken(key, "be true, false or a list of rows' names", duals));
    }
    this.dualRows = typeof duals === "boolean"
      ? duals ? [...rows.keys()] : []
      : duals.map((name) => lookUp(key, "row", this.rowIndex, name));
    const length = columns.length + this.dualRows.length;
    if (length > MAX_RESPONSE_LENGTH) {
      throw new RangeError(
        broken("columns and duals", `number at most ${MAX_RESPONSE_LENGTH}`, length),
      );
    }
    if (this.integers.length > 0) {
      const whole = `the column ${show(columns[this.integers[0]].name)} is a whole number`;
      if (quadratic.length > 0) {
        throw new TypeError(
          broken(
            "quadratic",
            `be absent: ${whole}, and HiGHS solves no mixed-integer quadratic program`,
            quadratic,
          ),
        );
      }
    }
    if (quadratic.every((term) => typeof term[2] === "number")) this.#hessian = this.#hessianAt([]);
  }

  /** The field that lists the duals of this kind of program. The other must be absent. */
  #dualsKey(program: FollowerProgram): "duals" | "dualsWithIntegersFixed" {
    const isMixed = this.integers.length > 0;
    const [own, other] = isMixed
      ? ["dualsWithIntegersFixed", "duals"] as const
      : ["duals", "dualsWithIntegersFixed"] as const;
    const given = program[other];
    if (!given || (Array.isArray(given) && given.length === 0)) return own;
    const reason = isMixed
      ? `the column ${
        show(program.columns[this.integers[0]].name)
      } is a whole number, and a mixed-integer program has no duals`
      : "no column is a whole number";
    throw new TypeError(broken(other, `be absent: ${reason} (use ${own})`, given));
  }

  #row({ name, terms, lower, upper, equals }: LinearRow) {
    const field = `row ${show(name)}`;
    checkObject(`${field}: terms`, terms);
    if (terms instanceof Map) {
      throw new TypeError(`${field}: terms must be a plain object; received a Map`);
    }
    if ((equals === undefined) === (lower === undefined && upper === undefined)) {
      throw new TypeError(
        broken(field, "have lower, upper or both, or else equals", { lower, upper, equals }),
      );
    }
    const level = equals === undefined ? undefined : reader(`${field}: equals`, equals);
    return {
      indices: Object.keys(terms).map((column) =>
        lookUp(field, "column", this.columnIndex, column)
      ),
      values: Object.entries(terms).map(([column, value]) =>
        reader(`${field}: terms.${column}`, value)
      ),
      ...level
        ? { lower: level, upper: level }
        : range(field, lower ?? -Infinity, upper ?? Infinity),
    };
  }

  /** The program to minimise at `x`. */
  at(x: Point): Program {
    return {
      columns: this.#columns.map(({ cost, lower, upper, integer }) => ({
        cost: this.sign * cost(x),
        lower: lower(x),
        upper: upper(x),
        integer,
      })),
      rows: this.#rows.map(({ indices, values, lower, upper }) => {
        const least = lower(x);
        return {
          indices,
          values: values.map((value) => value(x)),
          lower: least,
          upper: upper === lower ? least : upper(x),
        };
      }),
      hessian: this.#hessian ?? this.#hessianAt(x),
    };
  }

  #hessianAt(x: Point): Terms[] | undefined {
    if (this.#quadratic.length === 0) return undefined;
    // HiGHS wants each column's diagonal entry first.
    const lower = this.#columns.map((_, j) => new Map([[j, 0]]));
    for (const { i, j, value } of this.#quadratic) {
      lower[i].set(j, (lower[i].get(j) ?? 0) + this.sign * value(x) * (i === j ? 2 : 1));
    }
    const hessian = lower.map((column) => ({
      indices: [...column.keys()],
      values: [...column.values()],
    }));
    if (hessian.every(({ values }) => values.every((value) => value === 0))) return undefined;
    if (isPositiveSemidefinite(hessian)) return hessian;
    const rule = this.sign > 0
      ? "convex, as the objective is minimised"
      : "concave, as the objective is maximised";
    throw new RangeError(`quadratic must be ${rule}`);
  }
}

function checkList(field: string, list: unknown, most: number): void {
  if (!Array.isArray(list)) throw new TypeError(broken(field, "be a list", list));
  if (list.length > most) {
    throw new RangeError(broken(field, `have at most ${most} entries`, list.length));
  }
}

/** Checks a list of named things, and returns the place of each name. */
function indexOf(
  field: string,
  list: readonly { name: string }[],
  most: number,
  keys: string[],
): Map<string, number> {
  checkList(field, list, most);
  const index = new Map<string, number>();
  for (const [k, entry] of list.entries()) {
    checkObject(`${field}[${k}]`, entry);
    checkKeys(`${field}[${k}]`, entry, ["name", ...keys]);
    if (typeof entry.name !== "string" || entry.name === "" || index.has(entry.name)) {
      throw new TypeError(
        broken(`${field}[${k}].name`, "be a string that no other has", entry.name),
      );
    }
    index.set(entry.name, k);
  }
  return index;
}

export function lookUp(
  field: string,
  kind: string,
  index: Map<string, number>,
  name: string,
): number {
  const place = index.get(name);
  if (place !== undefined) return place;
  const guess = typeof name === "string" && nearestName(name, [...index.keys()]);
  throw new TypeError(
    `${field} names the unknown ${kind} ${show(name)}${
      guess ? `; did you mean ${show(guess)}?` : ""
    }`,
  );
}

function range(
  field: string,
  lower: Coefficient,
  upper: Coefficient,
): { lower: Reader; upper: Reader } {
  if (typeof lower === "number" && typeof upper === "number" && lower > upper) {
    throw new RangeError(broken(field, "have lower <= upper", { lower, upper }));
  }
  return {
    lower: reader(`${field}: lower`, lower, -Infinity),
    upper: reader(`${field}: upper`, upper, Infinity),
  };
}

/** Checks a number now, or a function's return at each call. Only a bound may be `open`. */
function reader(field: string, coefficient: Coefficient, open?: number): Reader {
  const check = (value: unknown, verb: string) => {
    if (typeof value === "number") {
      if (
        open === undefined
          ? Math.abs(value) < MAX_COEFFICIENT
          : asBound(value) === open || Number.isFinite(asBound(value))
      ) return asBound(value);
    }
    const rule = open === undefined
      ? `under ${MAX_COEFFICIENT.toExponential()} in size`
      : `that is finite or ${open}`;
    throw new (typeof value === "number" ? RangeError : TypeError)(
      broken(field, `${verb} a number ${rule}`, value),
    );
  };
  if (typeof coefficient === "function") return (x) => check(coefficient(x), "return");
  const value = check(coefficient, "be a function of x, or");
  return () => value;
}
