import { solve } from "../../mod.ts";
import { regretsOnGrid } from "../benchmarks/regrets.ts";
import { assert, assertAlmostEquals, assertEquals } from "../deps.ts";

export async function assertSolves(game, value, tolerance = 1e-4) {
  const result = await solve(game, { seed: 1 });
  assertAlmostEquals(result.leader.value, value, tolerance * Math.max(1, Math.abs(value)));
  assertEquals([result.feasible, result.follower.response], [true, "verified"]);
  for (const regret of regretsOnGrid(game, result)) assert(regret < 1e-6, `regret ${regret}`);
  return result;
}
