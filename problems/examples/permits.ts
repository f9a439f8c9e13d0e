// A linear follower, stated as a program. A town grants a plant permits for carbon and water. The
// plant makes the products that earn it most; the town wants wages and little damage.
import { linearFollower } from "../../lib/linear/mod.ts";
import type { Point, ProblemInput } from "../../lib/problem.ts";
import {
  DAMAGE,
  MACHINE_HOURS,
  MAX_PERMITS,
  PRODUCTS,
  PROFIT,
  USE,
  WAGES,
} from "./permits_data.ts";

const total = (rates: Point, amounts: Point) =>
  rates.reduce((sum, rate, j) => sum + rate * amounts[j], 0);
const [carbon, water, hours] = USE.map(([steel, paper, glass]) => ({ steel, paper, glass }));

const plant = linearFollower({
  sense: "max",
  columns: PRODUCTS.map((name, j) => ({ name, cost: PROFIT[j] })),
  rows: [
    { name: "emitted", terms: carbon, upper: (permits) => permits[0] },
    { name: "drawn", terms: water, upper: (permits) => permits[1] },
    { name: "hours", terms: hours, upper: MACHINE_HOURS },
  ],
});

const permits = {
  name: "permits",
  leader: {
    sense: "max",
    bounds: DAMAGE.map(() => [0, MAX_PERMITS]),
    objective: (x, y) => total(WAGES, y) - total(DAMAGE, x),
  },
  follower: plant,
} satisfies ProblemInput;

export default permits;
