import { followerPlan, leaderPlan } from "../../lib/adaptive/plans.ts";
import { assert, assertEquals, fc } from "../deps.ts";
import { cube, problemOf, rigOf } from "./support.ts";

function plansOf(size, effort) {
  const level = { bounds: cube(size), objective: () => 0 };
  const { context } = rigOf(problemOf(level, level), { effort });
  return [leaderPlan(context), followerPlan(context, effort)];
}

const sizes = fc.integer({ min: 1, max: 50 });

Deno.test("a plan looks at least as widely in every way with more effort", async () => {
  await fc.assert(fc.property(sizes, fc.constantFrom(0.25, 0.4, 1, 3, 50), (size, effort) => {
    const more = plansOf(size, 2 * effort);
    plansOf(size, effort).forEach((plan, k) => {
      for (const field in plan) assert(more[k][field] >= plan[field], field);
      assert(more[k].samples > plan.samples || effort < 1);
    });
  }));
});

Deno.test("a plan has whole counts, and several starts at the least effort", async () => {
  await fc.assert(fc.property(sizes, (size) => {
    for (const { endsEarly: _, ...counts } of plansOf(size, 0.25)) {
      assert(Object.values(counts).every(Number.isInteger));
      assert(counts.starts >= 2 && counts.samples > counts.starts && counts.rounds >= 1);
    }
  }));
});

Deno.test("a plan scans axes only where there are several", () => {
  const scansIn = (size) => plansOf(size, 1).map(({ scans }) => scans > 0);
  assertEquals([scansIn(1), scansIn(2)], [[false, false], [true, true]]);
});
