// deno-lint-ignore-file no-import-prefix -- a module imported by URL gets no import map
// The one place that calls HiGHS.
import highsModule from "npm:highs@1.15.3";
import { maxNorm } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";
import { type Program, type Range, type Row, type Terms, unitScale } from "./program.ts";

// The package's types describe its CommonJS build, and Deno loads its ES module.
const highs = await (highsModule as unknown as typeof highsModule.default)();
const CODES = highs.constants.modelStatus;
const FAILURES: number[] = [CODES.unknown, CODES.notSet, CODES.solveError];
const IN_DOUBT: number[] = [...FAILURES, CODES.infeasible];

/** How a solve ended. `"limit"` is any end without a proof: a time or node limit, or numerical trouble. */
export type Status = "optimal" | "infeasible" | "unbounded" | "limit";

/** The rates at which the optimal value grows with each column's and each row's active bound. */
export interface Duals {
  columns: number[];
  rows: number[];
}

/** Adds up the cost of solves, in rough microseconds. Unlike a clock, it is the same in every run. */
export interface Meter {
  work: number;
}

const OPTIONS = {
  output_flag: false,
  // The default gap of 1e-4 would pass a false response.
  mip_rel_gap: 0,
  mip_abs_gap: 1e-9,
  // At the default, 1e-6, a binary that counts as 0 opens a big-M row.
  mip_feasibility_tolerance: 1e-9,
  primal_feasibility_tolerance: 1e-8,
  dual_feasibility_tolerance: 1e-9,
  small_matrix_value: 1e-12,
};
/** On a program with few whole-number columns, these cost several times what the search does. */
const HEURISTICS = [
  "mip_heuristic_run_feasibility_jump",
  "mip_heuristic_run_rins",
  "mip_heuristic_run_rens",
  "mip_heuristic_run_root_reduced_cost",
  "mip_allow_restart",
  "mip_detect_symmetry",
];
const FEW_INTEGERS = 100;
/** HiGHS hangs on a whole number with a larger finite bound, so that is left out. */
export const WIDEST_WHOLE = 1e9;
/** The rounding of a sum as a share of its terms, and the most of it that a row may be missed by. */
const ROUNDING = { share: 4 * Number.EPSILON, most: 1e-5 };
const NO_NODE_LIMIT = 2 ** 31 - 1;

/** The size of HiGHS's heap, which the garbage collector does not see. */
export function heapBytes(): number {
  return highs.memoryBytes;
}

/** Of a mixed-integer solve's nodes, and the time by `performance.now()` at which any solve must end. */
export interface Limits {
  nodes?: number;
  deadline?: number;
}

/** A program that stays in HiGHS, so that each simplex solve starts from the last. */
export class Model implements Disposable {
  readonly #model = highs.createModel();
  readonly #meter: Meter;
  #integers: number[] = [];
  /** The values in the whole-number columns' ranges, up to 1,024 each: HiGHS's set-up grows with it. */
  #wholeValues = 0;
  #isWhole: boolean[] = [];
  /** The largest finite limit. */
  #largest = { columns: 0, rows: 0 };
  #costs: Point = [];
  /** HiGHS is given the objective times this. */
  #scale = 1;
  #rows: readonly Row[] = [];
  /** The simplex iterations so far. */
  iterations = 0;

  constructor(program: Program, meter: Meter = { work: 0 }) {
    this.#meter = meter;
    this.#model.options.set(OPTIONS);
    this.load(program);
  }

  /** Replaces the program, and forgets all of earlier solves. */
  load({ columns, rows, hessian }: Program): void {
    this.#rows = rows;
    this.#isWhole = columns.map(({ integer }) => integer);
    this.#largest = { columns: largestEnd(columns), rows: largestEnd(rows) };
    this.#integers = [...columns.keys()].filter((j) => columns[j].integer);
    const widths = this.#integers.map((j) => columns[j].upper - columns[j].lower).filter(
      Number.isFinite,
    );
    this.#wholeValues = widths.reduce((sum, width) => sum + Math.min(width, 1024), 0);
    this.#costs = columns.map(({ cost }) => cost);
    this.#scale = unitScale([...this.#costs, ...hessian?.flatMap(({ values }) => values) ?? []]);
    // The QP solver can cycle.
    if (hessian) {
      this.#model.options.set("qp_iteration_limit", 500 + 10 * (columns.length + rows.length));
    }
    if (this.#integers.length > 0) {
      for (const name of HEURISTICS) {
        this.#model.options.set(name, this.#integers.length >= FEW_INTEGERS);
      }
    }
    this.#model.passModel({
      numCols: columns.length,
      numRows: rows.length,
      colCost: this.#costs.map((cost) => cost * this.#scale),
      colLower: columns.map(({ lower }, j) => this.#bound(j, lower, -1)),
      colUpper: columns.map(({ upper }, j) => this.#bound(j, upper, 1)),
      rowLower: rows.map(({ lower }) => lower),
      rowUpper: rows.map(({ upper }) => upper),
      matrix: { format: "csr", numRows: rows.length, numCols: columns.length, ...packed(rows) },
      integrality: this.#integers.length > 0
        ? columns.map(({ integer }) => integer ? 1 : 0)
        : undefined,
      hessian: hessian &&
        { format: "triangular", dimension: columns.length, ...packed(hessian, this.#scale) },
    });
  }

  /** Changes a linear program to one with the same entries but other numbers, and keeps the basis. */
  update({ columns, rows }: Program): void {
    this.setCosts(columns.map(({ cost }) => cost));
    this.setRanges("columns", columns);
    this.setRanges("rows", rows);
    for (const [i, { indices, values }] of rows.entries()) {
      const old = this.#rows[i].values;
      if (values === old) continue;
      indices.forEach((j, k) =>
        values[k] === old[k] || this.#model.changeCoefficient(i, j, values[k])
      );
    }
    this.#rows = rows;
  }

  get costs(): Point {
    return this.#costs;
  }

  setCosts(costs: Point): void {
    this.#costs = costs;
    this.#scale = unitScale(costs);
    this.#model.changeColsCost(all(costs), costs.map((cost) => cost * this.#scale));
  }

  /** Sets the ranges of the columns or rows at `indices`, which must ascend; by default, of all. */
  setRanges(kind: "columns" | "rows", ranges: readonly Range[], indices?: number[]): void {
    if (ranges.length === 0) return;
    const selection = indices ? { kind: "set" as const, indices } : all(ranges);
    const [lower, upper] = [ranges.map(({ lower }) => lower), ranges.map(({ upper }) => upper)];
    this.#largest[kind] = Math.max(indices ? this.#largest[kind] : 0, largestEnd(ranges));
    if (kind === "rows") return void this.#model.changeRowsBounds(selection, lower, upper);
    const given = (ends: number[], side: number) =>
      this.#integers.length > 0
        ? ends.map((end, k) => this.#bound(indices?.[k] ?? k, end, side))
        : ends;
    this.#model.changeColsBounds(selection, given(lower, -1), given(upper, 1));
  }

  #bound(column: number, end: number, side: number): number {
    return this.#isWhole[column] && side * end > WIDEST_WHOLE ? side * Infinity : end;
  }

  addRow(row: Row): void {
    this.#model.addRow(row.lower, row.upper, row);
  }

  /** Later rows move up. `indices` must ascend. */
  deleteRows(indices: number[]): void {
    this.#model.deleteRows({ kind: "set", indices });
  }

  solve({ nodes = Infinity, deadline = Infinity }: Limits = {}): Status {
    const model = this.#model;
    if (this.#integers.length > 0) {
      model.options.set("mip_max_nodes", Math.ceil(Math.min(nodes, NO_NODE_LIMIT)));
    }
    if (deadline < Infinity) {
      const seconds = (deadline - performance.now()) / 1000;
      if (seconds <= 0) return "limit";
      model.zeroAllClocks();
      model.options.set("time_limit", seconds);
    }
    let code = this.#run();
    if (FAILURES.includes(code)) {
      // A start from an ill-conditioned basis can fail where a fresh one does not.
      model.clearSolver();
      code = this.#run();
    }
    const rounding = Math.min(
      ROUNDING.most,
      ROUNDING.share * Math.max(this.#largest.columns, this.#largest.rows),
    );
    const tolerances = ["primal_feasibility_tolerance", "mip_feasibility_tolerance"] as const;
    if (IN_DOUBT.includes(code) && rounding > OPTIONS.mip_feasibility_tolerance) {
      // Large quantities may miss a row by their rounding alone.
      for (const name of tolerances) model.options.set(name, Math.max(rounding, OPTIONS[name]));
      model.clearSolver();
      code = this.#run();
      for (const name of tolerances) model.options.set(name, OPTIONS[name]);
    }
    if (code === CODES.unboundedOrInfeasible) {
      // Without costs nothing is unbounded, so this tells the two apart.
      const costs = this.#costs;
      this.setCosts(costs.map(() => 0));
      code = this.#run();
      this.setCosts(costs);
      if (code === CODES.optimal) return "unbounded";
    }
    return code === CODES.optimal || code === CODES.empty
      ? "optimal"
      : code === CODES.infeasible
      ? "infeasible"
      : code === CODES.unbounded
      ? "unbounded"
      : "limit";
  }

  #run(): number {
    const model = this.#model;
    // The raw call gives a status where the other would throw.
    model.raw.run();
    this.#meter.work += this.#work();
    return model.getModelStatus();
  }

  /** A fit to measured times. */
  #work(): number {
    const { numCols, numRows, numNonzeros } = this.#model.getDimensions();
    const size = numCols + numRows + numNonzeros / 8;
    // After a failed solve a count may be any number.
    const count = (name: string) => {
      const value = Number(this.#model.raw.getInfoValue(name).value ?? 0);
      return value > 0 && value < NO_NODE_LIMIT ? value : 0;
    };
    const iterations = count("simplex_iteration_count");
    this.iterations += iterations;
    const simplex = 200 + size + iterations * (6 + size / 16);
    if (this.#integers.length === 0) return simplex;
    const setUp = 2000 + 6 * this.#wholeValues + size * Math.min(150, size / 30);
    return simplex + setUp + count("mip_node_count") * (150 + size);
  }

  /** Whether the last solve found a feasible point, optimal or not. */
  get hasPoint(): boolean {
    return this.#model.raw.getInfoValue("primal_solution_status").value ===
      highs.constants.solutionStatus.feasible;
  }

  /** The most by which the last solve's point misses a bound or a row. */
  get largestMiss(): number {
    return Number(this.#model.raw.getInfoValue("max_primal_infeasibility").value);
  }

  /** The last solve's point, with its whole numbers rounded. */
  point(): number[] {
    const point = Array.from(this.#model.getSolution().colValue, tidy);
    for (const j of this.#integers) point[j] = Math.round(point[j]) + 0;
    return point;
  }

  /** Only for a continuous program: for any other HiGHS gives zeros. */
  duals(tolerance = OPTIONS.dual_feasibility_tolerance): Duals {
    const { colDual, rowDual } = this.#model.getSolution();
    // What is within the solver's tolerance of 0 is 0: the optimal face depends on which are.
    if (tolerance > 0) {
      tolerance = Math.max(tolerance, ROUNDING.share * maxNorm(Array.from(rowDual)));
    }
    const clean = (dual: number) => Math.abs(dual) <= tolerance ? 0 : dual / this.#scale;
    return { columns: Array.from(colDual, clean), rows: Array.from(rowDual, clean) };
  }

  /** How the columns move, in the last simplex basis, as the rows' ranges move by `shift`. */
  sensitivity(shift: Point): Terms {
    const basic = this.#model.raw.getBasicVariables().value ?? [];
    const rates = this.#model.raw.getBasisSolve(shift).value?.values ?? [];
    this.#meter.work += 20 + shift.length / 2;
    const moving = [...rates.keys()].filter((k) => basic[k] >= 0 && rates[k] !== 0);
    return { indices: moving.map((k) => basic[k]), values: moving.map((k) => rates[k]) };
  }

  [Symbol.dispose](): void {
    this.#model.dispose();
  }
}

/** 60 for 59.999999999999986. Adding 0 turns -0, which JSON cannot hold, into 0. */
function tidy(value: number): number {
  const whole = Math.round(value);
  return (Math.abs(value - whole) <= Math.min(1e-7, 1e-13 * Math.max(1, Math.abs(whole)))
    ? whole
    : value) + 0;
}

function largestEnd(ranges: readonly Range[]): number {
  const size = (end: number) => Number.isFinite(end) ? Math.abs(end) : 0;
  return ranges.reduce((most, { lower, upper }) => Math.max(most, size(lower), size(upper)), 0);
}

function all({ length }: { length: number }) {
  return { kind: "range" as const, from: 0, to: length - 1 };
}

function packed(lines: readonly Terms[], scale = 1) {
  const starts = [0];
  for (const { indices } of lines) starts.push(starts.at(-1)! + indices.length);
  const [indices, values] = [new Int32Array(starts.at(-1)!), new Float64Array(starts.at(-1)!)];
  for (const [i, line] of lines.entries()) {
    indices.set(line.indices, starts[i]);
    for (let k = 0; k < line.values.length; k++) values[starts[i] + k] = line.values[k] * scale;
  }
  return { starts, indices, values };
}
