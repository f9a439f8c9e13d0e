import { Random } from "../../../lib/numerics/random.ts";
import { drawSolvedProgram } from "../../../problems/generated/random_problem.ts";
import { getProblem, SUITES } from "../../../problems/mod.ts";
import { assert, assertEquals, assertNotEquals, assertThrows } from "../../deps.ts";
import { assertClose, violation } from "../assertions.ts";
import { assertOptimal } from "../brute_force.ts";

const NAMES = [...SUITES.linear, ...SUITES.quadratic];
const PROBLEMS = NAMES.map(getProblem);
const clip = (value) => Math.min(10, Math.max(0, value));

function at(row, v) {
  let sum = row[v.length];
  for (let i = 0; i < v.length; i++) sum += row[i] * v[i];
  return sum;
}

/** The follower's response by the primal-dual iteration of Condat and Vu; null if it never settles. */
function iterateResponse({ gradient, constraints, equalities }, x) {
  const rows = [...constraints, ...equalities];
  const prices = rows.map(() => 0);
  const pair = [...gradient.map(() => 5), ...x];
  const ahead = [...pair];
  for (let round = 0; round < 20_000; round++) {
    let change = 0;
    for (let i = 0; i < gradient.length; i++) {
      let slope = at(gradient[i], pair);
      for (let k = 0; k < rows.length; k++) slope += prices[k] * rows[k][i];
      const next = clip(pair[i] - 0.1 * slope);
      change += Math.abs(next - pair[i]);
      ahead[i] = 2 * next - pair[i];
    }
    for (let i = 0; i < gradient.length; i++) pair[i] = (pair[i] + ahead[i]) / 2;
    for (let k = 0; k < rows.length; k++) {
      const floor = k < constraints.length ? 0 : -Infinity;
      const next = Math.max(floor, prices[k] + 0.15 * at(rows[k], ahead));
      change += Math.abs(next - prices[k]);
      prices[k] = next;
    }
    if (change < 1e-10) return pair.slice(0, gradient.length);
  }
  return null;
}

Deno.test("generated problems of up to three variables have the optimum that brute force finds", () => {
  const tiny = PROBLEMS.filter(({ optimum }) => optimum.x.length + optimum.y.length <= 3);
  assert(tiny.length >= 5);
  tiny.forEach(assertOptimal);
});

Deno.test("an iterative follower confirms each generated optimum, and no sampled x beats it", () => {
  const random = new Random(1);
  let feasibleSamples = 0;
  for (const { name, leader, follower, optimum } of PROBLEMS) {
    const [family, seed] = name.split("-");
    const program = drawSolvedProgram(family, Number(seed));
    const response = iterateResponse(program.follower, optimum.x);
    assertClose(response, optimum.y, 1e-5, name);
    for (let sample = 0; sample < 30; sample++) {
      const x = optimum.x.map((value) => clip(value + random.normal() * [0.1, 1, 5][sample % 3]));
      for (const row of program.leader.equalities) {
        const last = x.length - 1;
        x[last] -= at(row, [...optimum.y, ...x]) / row[optimum.y.length + last];
      }
      const y = x.every((value) => value === clip(value)) && iterateResponse(program.follower, x);
      if (!y || violation(leader, x, y) > 1e-9) continue;
      feasibleSamples++;
      assert(leader.objective(x, y) >= optimum.leader - 1e-6, `${name} is beaten at ${x}`);
      // The public objective must be the one whose gradient was solved.
      const nudged = y.map((value) => clip(value + 0.01 * random.normal()));
      if (violation(follower, x, nudged) > 0) continue;
      assert(follower.objective(x, nudged) >= follower.objective(x, y) - 1e-7, name);
    }
  }
  assert(feasibleSamples > 300, `only ${feasibleSamples} feasible samples`);
});

Deno.test("each generated suite has every size, leader's constraints and both kinds of equality", () => {
  for (const suite of [PROBLEMS.slice(0, 20), PROBLEMS.slice(20)]) {
    for (const level of ["leader", "follower"]) {
      const sizes = new Set(suite.map((problem) => problem[level].bounds.length));
      assertEquals(sizes, new Set([1, 2, 3, 4]));
      assert(suite.some((problem) => problem[level].equalities));
      assert(suite.some((problem) => problem[level].constraints));
    }
  }
});

Deno.test("a generated problem depends on its seed alone", () => {
  assertEquals(getProblem("linear-007").optimum, PROBLEMS[6].optimum);
  assertNotEquals(getProblem("LINEAR-1007").optimum, PROBLEMS[6].optimum);
  assertThrows(() => getProblem("LINEAR-99999999999999999999"), RangeError, "seed must be");
});
