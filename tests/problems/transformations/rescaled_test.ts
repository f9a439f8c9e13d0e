import { getProblem, rescaled, SUITES } from "../../../problems/mod.ts";
import { assert, assertEquals, fc } from "../../deps.ts";
import { assertClose } from "../assertions.ts";

Deno.test("rescaled() is an increasing affine change that leaves constraints and judging alone", async () => {
  await fc.assert(fc.property(fc.constantFrom(...SUITES.standard), fc.nat(), (name, seed) => {
    const original = getProblem(name);
    const changed = rescaled(original, { seed });
    const pairAt = ({ leader, follower }, share) =>
      [leader, follower].map(({ bounds }) => bounds.map(([a, b]) => a + (b - a) * share));
    for (const level of ["leader", "follower"]) {
      const rise = (problem, share) =>
        problem[level].objective(...pairAt(problem, share)) - problem.optimum[level];
      const [factor, other] = [0.13, 0.81].map((s) => rise(changed, s) / rise(original, s));
      assert(factor > 0);
      assertClose(other / factor, 1, 1e-6, name);
      const [before, after] = [original, changed].map((problem) =>
        problem[level].constraints?.(...pairAt(problem, 0.3)) ?? []
      );
      assertClose(after, before, 1e-8, name);
      if (level === "follower") continue;
      const unit = ({ optimum }) => Math.max(1, Math.abs(optimum.leader));
      const looseness = unit(changed) / factor / unit(original);
      assert(looseness >= 0.5 && looseness <= 2, `${name}: ${looseness}`);
    }
  }));
});

Deno.test("rescaled() leaves whole variables alone", () => {
  const { leader, optimum } = rescaled(getProblem("INTEGER-5"));
  assertEquals([leader.bounds[0], optimum.x[0]], [[0, 4], 2]);
  assert(leader.bounds[1][1] !== 4);
});
