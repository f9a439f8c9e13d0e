// Small problems as people write them, each with a value that is derived beside it.
import { solve } from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertNotEquals } from "../deps.ts";
import { violation } from "../problems/assertions.ts";

export { box } from "../../problems/test_problem.ts";
export { dot } from "../../lib/numerics/vector.ts";

export const total = (values) => values.reduce((sum, value) => sum + value, 0);
export const indices = (count) => Array.from({ length: count }, (_, i) => i);

/** Set CASE_SEEDS to a larger number to try seeds 1 to that. */
const SEEDS = indices(Number(Deno.env.get("CASE_SEEDS") ?? 1)).map((i) => i + 1);
/** Only a guard against a run that never ends. */
const PATIENCE_MS = 30_000;
const WORST_MISS = 0.01;

/**
 * Tests that `solve` ends by itself at a feasible pair, with the leader's `value` to `within`, and
 * with no more evaluations than `most` gives for a level. Under noise, `truth` gives the value at the
 * answer's x, and the reported value must be within four standard errors of that. The
 * result must have the status `response`, and warnings that match `warning`, where those are given.
 */
export function solves(
  name,
  { options, truth, value, within, most = {}, response, warning, ...problem },
) {
  const { leader, follower } = problem;
  for (const seed of SEEDS) {
    Deno.test(`solve() ${name}${SEEDS.length > 1 ? `, seed ${seed}` : ""}`, async () => {
      const signal = AbortSignal.timeout(PATIENCE_MS);
      const result = await solve(problem, { ...options, seed, signal });
      assertNotEquals(result.stop, "aborted");
      assert(result.feasible, "the pair is not feasible");
      const miss = Math.max(...[leader, follower].map((l) => violation(l, result.x, result.y)));
      assert(truth || miss <= WORST_MISS, `a constraint is missed by ${miss}`);
      assertAlmostEquals(truth?.(result.x) ?? result.leader.value, value, within);
      if (response) assertEquals(result.follower.response, response);
      if (warning !== undefined) assertMatch(result.warnings?.join() ?? "", warning);
      if (truth) {
        assertAlmostEquals(
          result.leader.value,
          truth(result.x),
          4 * result.leader.standardError + 1e-9,
        );
      }
      for (const [level, limit] of Object.entries(most)) {
        const { evaluations } = result[level];
        assert(evaluations <= limit, `${evaluations} evaluations of the ${level}, over ${limit}`);
      }
    });
  }
}
