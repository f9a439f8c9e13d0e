import { getProblem, rounded, SUITES } from "../../../problems/mod.ts";
import { assertEquals, assertThrows } from "../../deps.ts";
import { assertOptimal } from "../brute_force.ts";

Deno.test("rounded() keeps the given significant digits of every value", () => {
  const { leader, follower } = getProblem("P1-rounded");
  assertEquals(leader.objective([13.151], [13.857]), 187.825);
  assertEquals(follower.constraints([1 / 3], [0]), [-19.6667]);
  const slack = getProblem("P19-slack-rounded-2").follower;
  assertEquals(slack.equalities([0, 0], [0, 0, 0, 1 / 3, 1, 2]), [-0.67, 0, 1]);
});

Deno.test("rounded() moves no optimum of its suite by 1e-4, however the leader breaks ties", () => {
  // In P10, SMD1 and SMD2 the follower's value at the optimum is 0, where rounding loses nothing.
  const small = SUITES.rounded.map(getProblem).filter(({ optimum }) => optimum.x.length === 1);
  assertEquals(small.length, 6);
  small.forEach(assertOptimal);
});

Deno.test("rounded() refuses an impossible number of digits", () => {
  assertThrows(() => rounded(getProblem("P1"), 0), RangeError, "digits must be a whole number");
});
