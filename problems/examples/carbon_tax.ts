// A regulator sets a carbon tax, and a Python program with SciPy dispatches the power plants.
import type { ProblemInput } from "../../lib/problem.ts";
import { simulator } from "../../lib/simulator/mod.ts";

const command = ["python3", import.meta.resolve("./carbon_tax.py")];

export default {
  leader: {
    bounds: [[0, 5]],
    // The damage of the emissions, and the burden of the tax.
    objective: ([tax], [coal, gas]) => 10 * (coal + 0.4 * gas) + 0.5 * tax ** 2,
  },
  follower: { respond: simulator({ command, timeout: 60 }) },
} as ProblemInput;
