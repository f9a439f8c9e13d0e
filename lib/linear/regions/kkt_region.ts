// The follower's optimality (KKT) conditions as one linear program over x, y and the duals. Once it is
// settled which limits are tight and which duals are 0, all its points are pairs with a best response.
import type { Box } from "../../numerics/box.ts";
import { filled } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { dualRange } from "../follower/active_set.ts";
import { type Meter, Model } from "../highs.ts";
import {
  activity,
  type Column,
  type Program,
  type Range,
  type Row,
  type Terms,
} from "../program.ts";
import { type AffineProgram, programAt } from "./affine_program.ts";

/** A slack or a dual under this share of its limit, or of 1, is none. */
const NONE = 1e-8;
/** The nodes of a solve where x has whole numbers. */
const NODES = 50;

/**
 * Where a limit is tight and its dual is 0, a region may keep either. If it keeps the `"primal"`, the
 * costs may move as long as y stays best; if the `"dual"`, the limits may as long as the duals do.
 */
export type Kept = "primal" | "dual";

/** What the leader asks of a point: costs for it, and rows that it should meet. */
export interface Aim {
  readonly costs: Point;
  readonly rows: readonly Row[];
  /** The cost of missing each row by 1. Without it, they must hold. */
  readonly penalties?: Point;
  readonly range: readonly Range[];
}

/** A point holds x, the positive part of each x, y, and the dual of each row in the follower's own sense. */
export class KktRegion implements Disposable {
  readonly at: {
    readonly parts: number;
    readonly y: number;
    readonly duals: number;
    readonly end: number;
  };
  readonly #follower: Model;
  #model?: Model;
  /** For each row, its activity less its drift; for each column, its cost less its reduced cost at x = 0. */
  readonly #primalRows: Terms[];
  readonly #dualRows: Terms[];
  readonly #partRows: Row[];

  constructor(
    readonly program: AffineProgram,
    readonly box: Box,
    readonly sign: number,
    readonly meter: Meter,
  ) {
    const { columns, rows } = program;
    const n = box.low.length;
    const at = this.at = {
      parts: n,
      y: 2 * n,
      duals: 2 * n + columns.length,
      end: 2 * n + columns.length + rows.length,
    };
    const drift = ({ indices, values }: Terms) => ({
      indices: [...indices],
      values: values.map((rate) => -rate),
    });
    this.#dualRows = columns.map(({ rates }) => drift(rates));
    this.#primalRows = rows.map(({ indices, values, rates }, i) => {
      const row = drift(rates);
      indices.forEach((j, k) => {
        row.indices.push(at.y + j);
        row.values.push(values[k]);
        this.#dualRows[j].indices.push(at.duals + i);
        this.#dualRows[j].values.push(sign * values[k]);
      });
      return row;
    });
    this.#partRows = box.low.map((_, j) => ({
      indices: [j, n + j],
      values: [-1, 1],
      lower: 0,
      upper: Infinity,
    }));
    this.#follower = new Model(programAt(program, box.low.map(() => 0)), meter);
  }

  /** A point at `x`, if the follower has a response there. */
  pointAt(x: Point): number[] | undefined {
    this.#follower.update(programAt(this.program, x));
    if (this.#follower.solve() !== "optimal") return undefined;
    const duals = this.#follower.duals().rows.map((dual) => this.sign * dual);
    return [...x, ...x.map((value) => Math.max(0, value)), ...this.#follower.point(), ...duals];
  }

  /** The end of its range that each column and then each row is held at: -1, 1, or 0 for neither. */
  sidesAt(point: Point, kept: Kept): number[] {
    const { program: { columns, rows }, at } = this;
    const isNear = (value: number, end: number) =>
      Math.abs(value - end) <= NONE * Math.max(1, Math.abs(value));
    const sideOf = ({ lower, upper }: Range, value: number, dual: number, size: number) => {
      const side = isNear(value, lower) ? -1 : isNear(value, upper) ? 1 : 0;
      return kept === "primal" || lower === upper ||
          Math.abs(dual) > NONE * Math.max(1, Math.abs(size))
        ? side
        : 0;
    };
    return [
      ...columns.map((column, j) =>
        sideOf(
          column,
          point[at.y + j],
          column.cost - activity(this.#dualRows[j], point),
          column.cost,
        )
      ),
      ...rows.map((row, i) =>
        sideOf(row, activity(this.#primalRows[i], point), point[at.duals + i], 1)
      ),
    ];
  }

  /** The best point for `aim` in the region of these `sides`. Its rows must have the same columns at each call. */
  best(sides: Point, aim: Aim): number[] | undefined {
    const { at } = this;
    const program = this.#programOf(sides, aim);
    if (this.#model) this.#model.update(program);
    const model = this.#model ??= new Model(program, this.meter);
    const status = model.solve({ nodes: NODES });
    if (
      status !== "optimal" &&
      !(status === "limit" && this.box.integers.length > 0 && model.hasPoint)
    ) return undefined;
    const point = model.point().slice(0, at.end);
    for (const [j, { lower, upper }] of aim.range.entries()) {
      point[j] = Math.min(upper, Math.max(lower, point[j]));
      point[at.parts + j] = Math.max(0, point[j]);
    }
    return point;
  }

  #programOf(sides: Point, { costs, rows: limits, penalties, range }: Aim): Program {
    const { program: { columns, rows }, at, box, sign } = this;
    const held = ({ lower, upper }: Range, side: number) => ({
      lower: side > 0 ? upper : lower,
      upper: side < 0 ? lower : upper,
    });
    const ofRows = sides.slice(columns.length);
    const ranges = [
      ...range,
      ...range.map(({ upper }) => ({ lower: 0, upper: Math.max(0, upper) })),
      ...columns.map((column, j) => held(column, sides[j])),
      ...rows.map((row, i) => dualRange(row, sign * ofRows[i])),
    ];
    const misses = (penalties ?? filled(limits.length, 0)).flatMap((cost): Column[] =>
      Array(2).fill({ cost, lower: 0, upper: penalties ? Infinity : 0, integer: false })
    );
    return {
      columns: [
        ...ranges.map(({ lower, upper }, k) => ({
          lower,
          upper,
          cost: costs[k],
          integer: k < at.parts && box.integers.includes(k),
        })),
        ...misses,
      ],
      rows: [
        ...this.#partRows,
        ...rows.map((row, i) => {
          const [{ indices, values }, { lower, upper }] = [
            this.#primalRows[i],
            held(row, ofRows[i]),
          ];
          return { indices, values, lower, upper };
        }),
        ...columns.map((column, j) => {
          const [{ indices, values }, { lower, upper }] = [
            this.#dualRows[j],
            dualRange(column, sides[j]),
          ];
          return { indices, values, lower: column.cost - upper, upper: column.cost - lower };
        }),
        ...limits.map((row, i) => ({
          ...row,
          indices: [...row.indices, at.end + 2 * i, at.end + 2 * i + 1],
          values: [...row.values, 1, -1],
        })),
      ],
    };
  }

  [Symbol.dispose](): void {
    this.#follower[Symbol.dispose]();
    this.#model?.[Symbol.dispose]();
  }
}
