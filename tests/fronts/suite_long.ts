import { solveFront } from "../../mod.ts";
import { FRONTS, randomFront } from "../../problems/mod.ts";
import { assert, assertEquals } from "../deps.ts";
import { beats, igd } from "./support.ts";

for (const problem of [...FRONTS.slice(0, 4), randomFront(3)]) {
  Deno.test(`solveFront covers the front of ${problem.name} with true responses, and stops`, async () => {
    const front = await solveFront(problem, { seed: 1 });
    assertEquals(front.stop, "converged");
    assert(igd(problem.front(), front) < 0.01);
    for (const { x, y, values, response } of front.points) {
      assertEquals([response, values], [
        "verified",
        problem.leader.objectives(x, y).map((value) => value + 0),
      ]);
      const { objective } = problem.follower;
      assert(objective(x, y) - objective(x, problem.response(x)) < 1e-6);
      assertEquals(front.points.filter((other) => beats(other.values, values)).length, 1);
    }
  });
}
