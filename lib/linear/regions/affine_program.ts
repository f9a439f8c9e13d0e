// A follower's linear program in which x enters the costs, bounds and right-hand sides linearly. That
// is found out by reading the program at a few values of x.
import type { LeaderAccess } from "../../adaptive/kinds/stated.ts";
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import type { Point } from "../../problem.ts";
import {
  activity,
  type Column,
  type Program,
  type Row,
  shifted,
  sparse,
  type Terms,
} from "../program.ts";

/** The points at which linearity is checked, and the share of a number's terms by which it may stray. */
const CHECKS = 4;
const STRAY = 1e-9;
/** The steps of a walk into the domain, for each variable. */
const WALK = 8;
/** The shares of a scale by which a variable is moved, tried in turn until one stays in the domain. */
const STEPS = [1, 1 / 4, 1 / 32, 1 / 256].flatMap((share) => [share / 4, -share / 4]);

/** Its costs and its rows' ranges are those at x = 0, and move with x by these rates. */
export interface AffineProgram {
  readonly columns: readonly (Column & { readonly rates: Terms })[];
  /** The stated rows, and after them one for each further limit that moves. */
  readonly rows: readonly (Row & { readonly rates: Terms })[];
  /** The stated rows whose two ends move apart, so that their dual is in two parts. */
  readonly split: readonly number[];
}

/** An x well inside the domain, with a step along each axis that stays inside. */
export interface Footing {
  readonly x: Point;
  readonly steps: Point;
  /** Other values of x in the domain. */
  readonly others: readonly Point[];
}

export function programAt({ columns, rows }: AffineProgram, x: Point): Program {
  return {
    columns: columns.map(({ cost, rates, lower, upper }) => ({
      cost: cost + activity(rates, x),
      lower,
      upper,
      integer: false,
    })),
    rows: rows.map((row) =>
      row.rates.indices.length > 0 ? { ...row, ...shifted(row, activity(row.rates, x)) } : row
    ),
  };
}

/** Undefined where the domain leaves some variable no room of its own. */
export function* findFooting(access: LeaderAccess): Task<Footing | undefined> {
  const { box: { low, high, integers }, random } = access;
  const moved = (x: Point, j: number, share: number) => {
    const step = share * access.scale(x)[j];
    return x.with(
      j,
      clamp(
        x[j] + (integers.includes(j) ? Math.sign(step) * Math.ceil(Math.abs(step)) : step),
        low[j],
        high[j],
      ),
    );
  };
  const firstInside = function* (x: Point, j: number, shares: Point): Task<Point | undefined> {
    const points = shares.map((share) => moved(x, j, share)).filter((point) => point[j] !== x[j]);
    const scores = yield* access.domain(points);
    return points.find((_, k) => scores[k].violation === 0 && scores[k].equalities.length === 0);
  };
  const walk = [access.start];
  while (walk.length < CHECKS + 2) {
    let x = walk.at(-1)!;
    for (let left = WALK * x.length; left > 0; left--) {
      const length = 4 * random.uniform() - 2;
      x = (yield* firstInside(x, left % x.length, STEPS.map((share) => share * length))) ?? x;
    }
    walk.push(x);
  }
  const x = walk.pop()!;
  const steps: number[] = [];
  for (const j of x.keys()) {
    const aside = low[j] < high[j] ? yield* firstInside(x, j, STEPS) : x;
    if (!aside) return undefined;
    steps.push(aside[j] - x[j]);
  }
  return { x, steps, others: walk.slice(1) };
}

export function readingsFor({ steps, others }: Footing): number {
  return 1 + steps.length + others.length;
}

/** Undefined unless the program is linear, and x enters nothing but its costs and limits, and those linearly. */
export function affineProgram(
  read: (x: Point) => Program,
  { x, steps, others }: Footing,
): AffineProgram | undefined {
  const base = read(x);
  const programs = [...steps.map((step, j) => x.with(j, x[j] + step)), ...others].map(read);
  const keepsMatrix = ({ rows, hessian }: Program) =>
    !hessian &&
    rows.every(({ values }, i) => values.every((value, k) => value === base.rows[i].values[k]));
  if (![base, ...programs].every(keepsMatrix)) return undefined;
  let isLinear = true;
  const line = (pick: (program: Program) => number) => {
    const value = pick(base);
    const rates = sparse(
      steps.map((step, j) =>
        pick(programs[j]) === value ? 0 : rounded((pick(programs[j]) - value) / step)
      ),
    );
    const constant = rates.indices.length > 0 ? value - activity(rates, x) : value;
    isLinear &&= others.every((other, k) => {
      const [seen, drift] = [pick(programs[steps.length + k]), activity(rates, other)];
      return seen === constant + drift ||
        Math.abs(seen - constant - drift) <= STRAY * (Math.abs(constant) + Math.abs(drift));
    });
    return { constant, rates };
  };
  const ends = (
    kind: "columns" | "rows",
    k: number,
  ) => [line((program) => program[kind][k].lower), line((program) => program[kind][k].upper)];
  const [further, split]: [AffineProgram["rows"][number][], number[]] = [[], []];
  const rows = base.rows.map((row, i) => {
    const [lower, upper] = ends("rows", i);
    const isOneRange = !isFinite(upper.constant - lower.constant) ||
      JSON.stringify(lower.rates) === JSON.stringify(upper.rates);
    if (!isOneRange) {
      further.push({ ...row, lower: -Infinity, upper: upper.constant, rates: upper.rates });
      split.push(i);
    }
    return {
      ...row,
      lower: lower.constant,
      upper: isOneRange ? upper.constant : Infinity,
      rates: isFinite(lower.constant) ? lower.rates : upper.rates,
    };
  });
  const columns = base.columns.map((column, j) => {
    const { constant: cost, rates } = line((program) => program.columns[j].cost);
    const [lower, upper] = ends("columns", j).map(({ constant, rates }, side) => {
      if (rates.indices.length === 0) return constant;
      further.push({
        indices: [j],
        values: [1],
        lower: side ? -Infinity : constant,
        upper: side ? constant : Infinity,
        rates,
      });
      return side ? Infinity : -Infinity;
    });
    return { ...column, cost, rates, lower, upper };
  });
  return isLinear ? { columns, rows: [...rows, ...further], split } : undefined;
}

/** A slope as it was likely written, without the rounding of its difference. */
export function rounded(slope: number): number {
  const short = Number(slope.toPrecision(8));
  return Math.abs(short - slope) <= 1e-11 * Math.abs(slope) ? short : slope;
}
