// Mixed-integer programs with numbers that HiGHS alone gets wrong, or hangs on.
import { dot } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";
import { bigEntries, withTightBigM } from "./big_m.ts";
import { type Limits, type Model, type Status, WIDEST_WHOLE } from "./highs.ts";
import {
  activity,
  type Column,
  meets,
  type Program,
  relaxed,
  type Row,
  shifted,
} from "./program.ts";

/** The most programs that are solved in branching on big Ms. */
const MOST_BRANCHES = 3000;
/** Wide ranges of whole numbers are cut to this distance from the relaxation's optimum, which a whole optimum is near (Cook et al., 1986). */
const WINDOW = 1e7;

export type Outcome = { status: "optimal"; y: number[] } | { status: Exclude<Status, "optimal"> };

/** Whether {@linkcode solveMixed} would do more than HiGHS does. */
export function isDelicate(program: Program): boolean {
  return isWide(program) || program.rows.some((row) => bigEntries(row, program.columns).length > 0);
}

function isWide({ columns, rows }: Program): boolean {
  const general = columns.filter(({ integer, lower, upper }) => integer && upper - lower > WINDOW);
  const isFar = (end: number) => Math.abs(end) > WIDEST_WHOLE / 10 && Number.isFinite(end);
  return general.length > 0 &&
    [...general, ...rows].some(({ lower, upper }) => isFar(lower) || isFar(upper));
}

/** A row whose M cannot be tightened is left out until its whole numbers are fixed, and they are branched on. */
export function solveMixed(
  model: Model,
  { columns, rows: stated }: Program,
  limits: Limits,
): Outcome {
  const rows = withTightBigM(stated, columns);
  const entries = rows.map((row) => bigEntries(row, columns));
  const costs = columns.map(({ cost }) => cost);
  let best: number[] | undefined;
  const waiting = [columns];
  for (let left = MOST_BRANCHES; waiting.length > 0; left--) {
    const node = waiting.pop()!;
    const outcome = solveInWindow(model, {
      columns: node,
      rows: rows.map((row, i) => without(row, entries[i], node)),
    }, limits);
    if (outcome.status === "infeasible") continue;
    const unfixed = (i: number) =>
      entries[i].map((k) => rows[i].indices[k]).filter((j) => node[j].lower < node[j].upper);
    if (outcome.status === "limit" || left === 0) return { status: "limit" };
    const y = outcome.status === "optimal" ? outcome.y : undefined;
    // As a difference, so that a huge cost that both share cancels.
    if (y && best && dot(costs, y.map((value, j) => value - best![j])) >= 0) continue;
    const [j] = rows.flatMap((row, i) =>
      entries[i].length > 0 && !(y && meets(without(row, entries[i], fixedAt(node, y)), y))
        ? unfixed(i)
        : []
    );
    if (j === undefined && !y) return outcome;
    if (j === undefined) best = y;
    else waiting.push(...branches(node[j], y?.[j]).map((column) => node.with(j, column)));
  }
  return best ? { status: "optimal", y: best } : { status: "infeasible" };
}

function fixedAt(columns: readonly Column[], y: Point): Pick<Column, "lower" | "upper">[] {
  return columns.map((_, j) => ({ lower: y[j], upper: y[j] }));
}

function branches(
  column: Column,
  value = Math.max(column.lower, Math.min(0, column.upper)),
): Column[] {
  return [{ lower: value, upper: value }, { upper: value - 1 }, { lower: value + 1 }]
    .map((range) => ({ ...column, ...range })).filter(({ lower, upper }) => lower <= upper);
}

/** The row without the terms at `places`, widened by the most that they could give. */
function without(
  row: Row,
  places: readonly number[],
  ranges: readonly Pick<Column, "lower" | "upper">[],
): Row {
  if (places.length === 0) return row;
  let { lower, upper } = row;
  for (const k of places) {
    const ends = [ranges[row.indices[k]].lower, ranges[row.indices[k]].upper].map((end) =>
      end * row.values[k]
    );
    [lower, upper] = [lower - Math.max(...ends), upper - Math.min(...ends)];
  }
  const isKept = (_: number, k: number) => !places.includes(k);
  return { indices: row.indices.filter(isKept), values: row.values.filter(isKept), lower, upper };
}

function solveInWindow(model: Model, program: Program, limits: Limits): Outcome {
  const solve = (program: Program): Outcome => {
    model.load(program);
    const status = model.solve(limits);
    return status === "optimal" ? { status, y: model.point() } : { status };
  };
  if (!isWide(program)) return solve(program);
  const relaxation = solve(relaxed(program));
  if (relaxation.status !== "optimal") return relaxation;
  const { columns, rows } = program;
  const centre = columns.map(({ integer }, j) => integer ? Math.round(relaxation.y[j]) : 0);
  const near = solve({
    columns: columns.map((column, j) => {
      const { lower, upper } = shifted(column, -centre[j]);
      return column.integer
        ? { ...column, lower: Math.max(lower, -WINDOW), upper: Math.min(upper, WINDOW) }
        : column;
    }),
    rows: rows.map((row) => ({ ...row, ...shifted(row, -activity(row, centre)) })),
  });
  return near.status === "optimal"
    ? { ...near, y: near.y.map((value, j) => value + centre[j]) }
    : near;
}
