// The search over the regions of a stated follower, on models with a proved optimum.
import { linearFollower } from "../../lib/linear/mod.ts";
import { solve } from "../../mod.ts";
import { randomStorageMarket, storageBidding } from "../../problems/pricing/storage.ts";
import { randomTollNetwork, tollPricing } from "../../problems/pricing/tolls.ts";
import market from "../../problems/examples/storage.json" with { type: "json" };
import { bestProfit, bestRevenue } from "../benchmarks/pricing_references.ts";
import { assert, assertAlmostEquals, assertEquals } from "../deps.ts";
import { assertClose } from "../problems/assertions.ts";

const network = randomTollNetwork(1, 3, 5);
const day = randomStorageMarket(1, 6);

Deno.test("solve() finds the best tolls in few real solves", async () => {
  const { leader, follower, stop } = await solve(tollPricing(network), { seed: 1 });
  assertClose(leader.value, bestRevenue(network), 1e-7);
  assert(stop === "converged" && follower.evaluations < 200, `${follower.evaluations} solves`);
});

Deno.test("solve() keeps a store to its charge, as a domain or as constraints", async () => {
  const { leader: { domain, ...leader }, follower } = storageBidding(day);
  for (const limits of [{ domain }, { constraints: domain }]) {
    const result = await solve({ leader: { ...leader, ...limits }, follower }, { seed: 1 });
    assertClose(result.leader.value, bestProfit(day), 1e-6);
    assert(Math.max(...domain(result.x)) <= (limits.domain ? 0 : 1e-6));
  }
});

Deno.test("the reformulation gives the storage example its stated optimum", () => {
  assertAlmostEquals(bestProfit(market), 4211.8, 0.05);
});

Deno.test("solve() searches regions for a leader that is no polynomial, and for whole tolls", async () => {
  const { leader, follower } = tollPricing(network);
  const options = { seed: 1, maxEvaluations: { follower: 150 } };
  const objective = (x, y) => Math.log(1 + leader.objective(x, y));
  const logged = await solve({ leader: { ...leader, objective }, follower }, options);
  assertClose(Math.exp(logged.leader.value) - 1, bestRevenue(network), 1e-6);
  // Whole costs have whole best tolls here.
  const whole = await solve({
    leader: { ...leader, integers: [...leader.bounds.keys()] },
    follower,
  }, { ...options, effort: 0.25 });
  assertClose(whole.leader.value, bestRevenue(network), 1e-7);
});

Deno.test("solve() goes by values where x enters a cost in another way, and counts each reading", async () => {
  let readings = 0;
  const buyer = linearFollower({
    columns: [{ name: "ours", cost: ([x]) => (readings++, x * x) }, { name: "rival", cost: 4 }],
    rows: [{ name: "demand", terms: { ours: 1, rival: 1 }, equals: 10 }],
  });
  const leader = { sense: "max", bounds: [[0, 5]], objective: ([x], [ours]) => x * ours };
  const result = await solve({ leader, follower: buyer }, { seed: 1 });
  assertAlmostEquals(result.leader.value, 20, 1e-4);
  assertEquals(result.follower.evaluations, readings);
});

Deno.test("solve() follows bounds of columns that move with x", async () => {
  // Six quotas cost 1 each. Each unit that the buyer may take at 2 in place of 5 pays 3, up to its need.
  const needs = [3, 1, 4, 1, 5, 9];
  const buyer = linearFollower({
    columns: [{ name: "ours", over: [6], cost: 2, upper: (x, k) => x[k] }, {
      name: "rival",
      over: [6],
      cost: 5,
    }],
    rows: [{
      name: "need",
      over: [6],
      terms: (k) => [[1, "ours", k], [1, "rival", k]],
      equals: (_, k) => needs[k],
    }],
  });
  const objective = (x, y) =>
    x.reduce((sum, quota, k) => sum + quota - 3 * buyer.value(y, "ours", k), 0);
  const { x, follower } = await solve({
    leader: { bounds: needs.map(() => [0, 20]), objective },
    follower: buyer,
  }, { seed: 1 });
  assertClose(x, needs);
  assert(follower.evaluations < 60, `${follower.evaluations} solves`);
});
