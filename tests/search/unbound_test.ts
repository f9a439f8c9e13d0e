import { descendUnbound } from "../../lib/search/unbound.ts";
import { assertEquals } from "../deps.ts";
import { assertClose } from "../numerics/support.ts";
import { bowl, landscapeOf, run } from "./support.ts";

function endFrom(u, objective, rules) {
  const landscape = landscapeOf(1, objective, rules);
  return run(descendUnbound(landscape, landscape.at([u]), 1e-8));
}

Deno.test("descendUnbound crosses a gap in the feasible set", () => {
  const end = endFrom(0.3, bowl([0.9]), { constraints: ([u]) => [0.04 - (u - 0.5) ** 2] });
  assertClose([end.u, end.constraints], [0.9, -0.12], 1e-6);
});

Deno.test("descendUnbound reports the true violation of its end", () => {
  const end = endFrom(0.3, bowl([0.9]), { equalities: ([u]) => [u - 0.3] });
  assertClose([end.u, end.violation], [0.9, 0.6], 1e-6);
  assertEquals(end.feasible, false);
});

Deno.test("descendUnbound does not take a failure for a gain", () => {
  assertClose(endFrom(0.3, ([u]) => u > 0.6 ? NaN : -u).value, -0.6, 1e-3);
});
