import { getProblem, selectProblems, SUITES } from "../../problems/mod.ts";
import { assertEquals, assertThrows } from "../deps.ts";
import checks from "../fixtures/problem_checks.json" with { type: "json" };
import { assertClose, assertConsistent } from "./assertions.ts";

Deno.test("getProblem() agrees with the check values of P1-P19, SMD1-SMD12 and TP1-TP10", () => {
  assertEquals(Object.keys(checks.problems), selectProblems(["paper", "smd-hard", "tp"]));
  for (const [name, check] of Object.entries(checks.problems)) {
    const { leader, follower, optimum } = getProblem(name);
    assertEquals([leader.sense ?? "min", follower.sense ?? "min"], [check.senseU, check.senseL]);
    assertClose([leader.bounds, follower.bounds].flat(), [check.xb, check.yb].flat(), 1e-12, name);
    const best = check.optimum;
    assertClose(Object.values(optimum), [best.x, best.y, best.F, best.f], 1e-9, name);
    for (const { x, y, F, f, G, g } of [best, ...check.points]) {
      assertClose([leader.objective(x, y), follower.objective(x, y)], [F, f], 1e-9, name);
      assertClose(leader.constraints?.(x, y) ?? [], G, 1e-9, `${name} G`);
      assertClose(follower.constraints?.(x, y) ?? [], g, 1e-9, `${name} g`);
    }
  }
});

Deno.test("getProblem() gives every problem a feasible optimum with the stated values", () => {
  for (const name of SUITES.all) assertConsistent(getProblem(name));
});

Deno.test("getProblem() takes any letter case and returns the canonical name", () => {
  for (const name of SUITES.all) {
    assertEquals(getProblem(name.toLowerCase()).name, name);
    assertEquals(getProblem(name.toUpperCase()).name, name);
  }
});

Deno.test("getProblem() adds one slack to each constraint of P19 in P19-slack", () => {
  const { x, y, g } = checks.problems.P19.points[0];
  const values = getProblem("P19-slack").follower.equalities(x, [...y, 1, 2, 3]);
  assertClose(values, [g[0] + 1, g[1] + 2, g[2] + 3]);
});

Deno.test("getProblem() is not affected by edits to an earlier result", () => {
  const first = getProblem("P1");
  first.leader.bounds[0][1] = first.optimum.x[0] = -1;
  const second = getProblem("P1");
  assertEquals([second.leader.bounds, second.optimum.x], [[[0, 15]], [10]]);
});

Deno.test("getProblem() refuses an unknown name with a suggestion", () => {
  assertThrows(() => getProblem("P19slack"), RangeError, 'did you mean "P19-slack"?');
  assertThrows(() => getProblem("rosenbrock"), RangeError, "names such as P1");
  assertThrows(() => getProblem("SMD13"), RangeError, "from 1 to 12; received 13");
  assertThrows(() => getProblem(1), TypeError, "name must be a string; received 1");
});

Deno.test("selectProblems() expands suites, keeps the order and drops repeats", () => {
  assertEquals(
    selectProblems(["tp2", "smd3-10", "SMD", "Tp2"]),
    ["TP2", "SMD3", "SMD1", "SMD2", "SMD4", "SMD5", "SMD6"],
  );
  assertEquals(selectProblems(["paper"]).length, 25);
  assertEquals(selectProblems(Object.keys(SUITES)).toSorted(), SUITES.all.toSorted());
});

Deno.test("selectProblems() refuses what is neither a problem nor a suite", () => {
  assertThrows(() => selectProblems(["standrad"]), RangeError, 'did you mean "standard"?');
  assertThrows(() => selectProblems(["constructor"]), RangeError, "no problem or suite");
  assertThrows(() => selectProblems("P1"), TypeError, "must be a list of names");
});
