import { nextPenalty, totalPrice } from "../../lib/search/penalty.ts";
import { assertEquals } from "../deps.ts";

Deno.test("nextPenalty outweighs the prices and the cost of restoring, and falls slowly", () => {
  const idle = { price: 0, gain: 0, restored: 0, least: 1 };
  assertEquals(nextPenalty(0, idle), 1);
  assertEquals(nextPenalty(0, { ...idle, price: totalPrice([1, -2]) }), 6);
  assertEquals(nextPenalty(0, { ...idle, gain: -2, restored: 0.5 }), 8);
  assertEquals(nextPenalty(39, idle), 10);
});
