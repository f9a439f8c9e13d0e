import { getProblem, SUITES } from "../../problems/mod.ts";
import { assert, assertThrows } from "../deps.ts";
import { assertOptimal, bruteForce } from "./brute_force.ts";

for (const name of [...SUITES.pessimistic, ...SUITES.integer, ...SUITES.nonconvex]) {
  Deno.test(`${name} has the optimum that brute force finds`, () =>
    assertOptimal(getProblem(name)));
}

Deno.test("an optimist would expect another value at each pessimistic optimum", () => {
  for (const problem of SUITES.pessimistic.map(getProblem)) {
    const leader = { ...problem.leader, bounds: problem.optimum.x.map((value) => [value, value]) };
    const hoped = bruteForce({ ...problem, leader, attitude: "optimistic" });
    assert(Math.abs(hoped - problem.optimum.leader) > 0.1, problem.name);
  }
});

Deno.test("assertOptimal() rejects a local optimum and a pair that the follower would leave", () => {
  const claim = (optimum) => () => assertOptimal({ ...getProblem("P12"), optimum });
  assertThrows(claim({ x: [1], y: [2], leader: -7, follower: 2 }), Error, "search");
  assertThrows(claim({ x: [3], y: [6], leader: -21, follower: 6 }), Error, "follower at x");
});
