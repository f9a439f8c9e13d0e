import { queuedProblem } from "../../lib/queue/mod.ts";
import { solve, solveFront } from "../../mod.ts";
import { project } from "../cli/support.ts";
import { assert, assertEquals } from "../deps.ts";
import { specifier } from "../support.ts";
import { redisTest, serve } from "./support.ts";

const KINDS = {
  "a front": [solveFront, `senses: ["max", "min"], objectives: ({ cap }, { a }) => [a, cap]`],
  "one objective": [solve, `objective: ({ cap }, { a }) => (cap - 3) ** 2 - a`],
};

for (const [kind, [solver, goal]] of Object.entries(KINDS)) {
  redisTest(
    `the queue carries ${kind} over a named game with a shared limit`,
    async ({ queue, folder }) => {
      const { module, write } = project(folder);
      write(`import { defineProblem } from ${specifier("mod.ts")};
      const firm = (name) => ({ variables: { [name]: [0, 5] }, sense: "max",
        domain: (_, y) => [y[name] - 4.5], objective: (_, y) => -((y[name] - 4) ** 2) });
      export default defineProblem({
        leader: { variables: { cap: [1, 6] }, ${goal} },
        followers: [firm("a"), firm("b")],
        shared: ({ cap }, { a, b }) => [a + b - cap],
        equilibrium: "variational",
      });`);
      const options = { seed: 1, maxEvaluations: { follower: 600 } };
      const plain = await solver((await import(module)).default, options);
      assert((plain.points?.[0] ?? plain).named.y.b > 0);
      await using _worker = await serve({ queue, modules: [module] });
      await using problem = await queuedProblem(module, { queue });
      assertEquals(await solver(problem, { ...options, concurrency: 16 }), plain);
    },
  );
}
