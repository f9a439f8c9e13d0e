// The high-point relaxation: both levels' rows and the leader's objective, without the follower's
// optimality.
import type { Point } from "../../problem.ts";
import { type Meter, Model, type Status } from "../highs.ts";
import { relaxed } from "../program.ts";
import type { Form, Region } from "./inequality.ts";
import type { Structure } from "./structure.ts";

/** Rows that no region needs any more are deleted in batches, since that costs a factorisation. */
const IDLE_ROWS = 30;

export class Relaxation implements Disposable {
  readonly model: Model;
  readonly #columns: Map<Form, number>;
  #rows: Map<Form, number>;
  readonly #ownRows: number;
  /** The forms whose range in the model is not their own. */
  #narrowed: Form[] = [];

  constructor(structure: Structure, kind: "linear" | "mixed-integer", meter: Meter) {
    const rows = [...structure.leaderRows, ...structure.followerRows];
    const program = { columns: structure.columns, rows };
    this.model = new Model(kind === "linear" ? relaxed(program) : program, meter);
    this.#columns = new Map(structure.columnForms.map((form, j) => [form, j]));
    this.#rows = new Map(rows.map((form, i) => [form, i]));
    this.#ownRows = rows.length;
  }

  solve(region: Region, nodes?: number): Status {
    const needed = [...region.sides.keys()];
    if (needed.some((form) => isEmpty(region, form))) return "infeasible";
    for (const form of needed) {
      if (this.#columns.has(form) || this.#rows.has(form)) continue;
      this.#rows.set(form, this.#rows.size);
      this.model.addRow(form);
    }
    this.#deleteIdleRows(region);
    const changed = [...new Set([...this.#narrowed, ...needed])];
    for (const [kind, places] of [["columns", this.#columns], ["rows", this.#rows]] as const) {
      const forms = changed.filter((form) => places.has(form)).sort((a, b) =>
        places.get(a)! - places.get(b)!
      );
      const ranges = forms.map((form) => region.range(form)).map(({ lower, upper }) => ({
        lower: Math.min(lower, upper),
        upper,
      }));
      this.model.setRanges(kind, ranges, forms.map((form) => places.get(form)!));
    }
    this.#narrowed = needed;
    return this.model.solve({ nodes });
  }

  #deleteIdleRows(region: Region): void {
    if (this.#rows.size <= this.#ownRows + IDLE_ROWS) return;
    const forms = [...this.#rows.keys()];
    const isIdle = (i: number) => i >= this.#ownRows && !region.sides.has(forms[i]);
    const idle = [...forms.keys()].filter(isIdle);
    if (idle.length <= IDLE_ROWS) return;
    this.model.deleteRows(idle);
    this.#rows = new Map(forms.filter((_, i) => !isIdle(i)).map((form, i) => [form, i]));
  }

  /** The most that the last linear solve's value could fall without the region's margins. */
  costOfMargins(region: Region): number {
    const inequalities = region.inequalities.filter(({ margin }) => margin > 0);
    if (inequalities.length === 0) return 0;
    const duals = this.model.duals();
    return inequalities.reduce((sum, { form, sign, margin }) => {
      const dual = this.#columns.has(form)
        ? duals.columns[this.#columns.get(form)!]
        : duals.rows[this.#rows.get(form)!];
      return sum + margin * Math.max(0, sign * dual);
    }, 0);
  }

  /** The optimum of a linear solve with other costs, if it has one. */
  minimise(costs: Point, region: Region): number[] | undefined {
    const own = this.model.costs;
    this.model.setCosts(costs);
    const point = this.solve(region) === "optimal" ? this.model.point() : undefined;
    this.model.setCosts(own);
    return point;
  }

  [Symbol.dispose](): void {
    this.model[Symbol.dispose]();
  }
}

/** Ends that cross by rounding alone do not make a range empty. */
function isEmpty(region: Region, form: Form): boolean {
  const { lower, upper } = region.range(form);
  return lower - upper > 1e-9 + 1e-12 * Math.abs(upper);
}
