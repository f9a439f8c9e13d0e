import { solve, verify } from "../../../mod.ts";
import { getProblem, SUITES } from "../../../problems/mod.ts";
import { assert } from "../../deps.ts";
import { assertClose } from "../assertions.ts";

// The first problems of a family have each of its forms once.
const FORMS = { "switches": 3, "near-ties": 4, "packing": 3, "thin": 3 };

for (const [suite, count] of Object.entries(FORMS)) {
  for (const problem of SUITES[suite].slice(0, count).map(getProblem)) {
    Deno.test(`${problem.name} has a true pair as its optimum, and solve() finds its value`, async () => {
      assert((await verify(problem, problem.optimum)).gap < 1e-6);
      assertClose((await solve(problem, { seed: 1 })).leader.value, problem.optimum.leader, 1e-4);
    });
  }
}
