// deno-lint-ignore-file no-import-prefix -- a module imported by URL gets no import map
// A linear follower, solved exactly through `respond`. A town grants a plant permits for carbon and
// water. The plant makes the products that earn it most; the town wants wages and little damage.
import highsModule from "npm:highs@1.15.3";
import type { Point, Problem } from "../../lib/problem.ts";
import {
  DAMAGE,
  MACHINE_HOURS,
  MAX_PERMITS,
  PRODUCTS,
  PROFIT,
  USE,
  WAGES,
} from "./permits_data.ts";

// The package's types describe its CommonJS build, and Deno loads its ES module.
const highs = await (highsModule as unknown as typeof highsModule.default)();

const total = (rates: Point, amounts: Point) =>
  rates.reduce((sum, rate, j) => sum + rate * amounts[j], 0);
const limits = (permits: Point) => [...permits, MACHINE_HOURS];

/** The plant's best tonnes of each product. */
function plan(permits: Point): Point | null {
  const sum = (rates: Point) => rates.map((rate, j) => `${rate} ${PRODUCTS[j]}`).join(" + ");
  const rows = limits(permits).map((limit, i) => `${sum(USE[i])} <= ${limit}`);
  const program = ["Maximize", sum(PROFIT), "Subject To", ...rows, "End"].join("\n");
  const solution = highs.solve(program, { output_flag: false });
  if (solution.Status === "Infeasible") return null;
  if (solution.Status !== "Optimal") throw new Error(`HiGHS ended with: ${solution.Status}`);
  return PRODUCTS.map((name) => solution.Columns[name].Primal);
}

const permits: Problem = {
  name: "permits",
  leader: {
    sense: "max",
    bounds: DAMAGE.map(() => [0, MAX_PERMITS]),
    objective: (x, y) => total(WAGES, y) - total(DAMAGE, x),
  },
  follower: {
    sense: "max",
    bounds: PRODUCTS.map(() => [0, MACHINE_HOURS]),
    objective: (_, y) => total(PROFIT, y),
    constraints: (x, y) => limits(x).map((limit, i) => total(USE[i], y) - limit),
    respond: plan,
  },
};

export default permits;
