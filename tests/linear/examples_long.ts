import { solve } from "../../mod.ts";
import bidding from "../../problems/examples/bidding.ts";
import { biddingReference } from "../../problems/examples/bidding_reference.ts";
import { assert, assertAlmostEquals, assertEquals } from "../deps.ts";

Deno.test("bidding reaches the optimum of the enumeration, with a line that splits the prices", async () => {
  const reference = biddingReference();
  // Coal sells 80 MW at the imports' price of 32, and the turbine 50 MW at the city's 58.
  assertAlmostEquals(reference.value, 80 * (32 - 15) + 50 * (58 - 40), 1e-9);
  const { y, leader } = await solve(bidding, { seed: 1 });
  assert(leader.value <= reference.value + 1e-6);
  assertAlmostEquals(leader.value, reference.value, 1e-4 * reference.value);
  const market = bidding.follower;
  assertEquals(market.value(y, "coast-city"), 110);
  assertEquals(market.names.duals.map((bus) => Math.round(market.dual(y, bus))), [32, 45, 58]);
});
