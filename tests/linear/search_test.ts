import { search } from "../../lib/linear/exact/search.ts";
import { solveLinearFile } from "../../lib/linear/mod.ts";
import { DIALECTS, filesOf } from "../benchmarks/linear_forms.ts";
import {
  enumeratedOptimum,
  enumeratedProblems,
  isTruePair,
  knapsackInterdiction,
  production,
} from "../benchmarks/linear_instances.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../deps.ts";
import { AUX, KNAPSACK, MPS, parse, withFiles } from "./support.ts";

const run = (program, settings = {}) => search(program, { seed: 1, effort: 1, ...settings });
const solveFiles = ({ mps, aux }, options) =>
  withFiles({ "p.aux": aux, "p.mps": mps }, (path) => solveLinearFile(path, options));

Deno.test("search proves the enumerated optimum of random problems, or that there is none", () => {
  let infeasible = 0;
  for (const { kind, seed, problem, optimum } of enumeratedProblems(60, 1001)) {
    const program = parse(filesOf(problem, DIALECTS[seed % DIALECTS.length]));
    if (optimum === Infinity) {
      assertThrows(() => run(program, { seed }), Error, "infeasible: ");
      infeasible++;
      continue;
    }
    const { x, y, leader, optimal, bound, gap } = run(program, { seed });
    assertAlmostEquals(leader.value, optimum, 1e-6, `${kind} ${seed}`);
    assert(isTruePair(problem, x, y), `${kind} ${seed}`);
    assertEquals([optimal, bound, gap], [true, leader.value, 0], `${kind} ${seed}`);
  }
  assert(infeasible > 0);
});

Deno.test("search gives a true pair and a sound bound where a best x need not exist", () => {
  for (const { seed, problem, optimum } of enumeratedProblems(20, 1001, ["continuous leader"])) {
    if (optimum === Infinity) continue;
    const { x, y, leader, bound } = run(problem);
    assert(isTruePair(problem, x, y), `seed ${seed}`);
    assert(bound <= leader.value && leader.value <= optimum + 1e-3, `seed ${seed}`);
  }
});

Deno.test("search does not call a value optimal that can only be approached", () => {
  // The follower takes y = 1 once x reaches 1. The leader wants a large x, and y = 0.
  const mps = `ROWS\n N c\n L r\nCOLUMNS\n x c -1 r -1\n y c 10 r 1
BOUNDS\n UP B x 2\n BV B y\nENDATA`;
  const { x, y, optimal, bound } = run(parse({ mps, aux: "N 1 M 1 LC y LR r LO -1" }));
  assertEquals([y, optimal], [[0], false]);
  assert(x[0] < 1 && x[0] > 0.9999);
  assertAlmostEquals(bound, -1, 1e-9);
});

Deno.test("search solves knapsack interdiction as the enumeration does", () => {
  for (let seed = 1; seed <= 4; seed++) {
    const problem = knapsackInterdiction(5, seed);
    const { leader, optimal } = run(problem);
    assertEquals([leader.value, optimal], [enumeratedOptimum(problem), true]);
  }
});

Deno.test("a search that is cut short has a bound on the optimum, and claims no proof", () => {
  const problem = knapsackInterdiction(16, 1);
  const optimum = run(problem).leader.value;
  const { leader, bound, gap, optimal, stop } = run(problem, { maxEvaluations: { leader: 20 } });
  assertEquals([optimal, stop, leader.evaluations], [false, "budget", 20]);
  assert(bound < optimum && optimum <= leader.value);
  assertAlmostEquals(gap, 1 - bound / leader.value, 1e-12);
});

Deno.test("search needs no bounds on columns that the rows hold, and names what is unbounded", () => {
  const files = (x, y, sign = 1) => ({
    mps: `ROWS\n N c\n L r\n L cap\nCOLUMNS\n x c -1 r -1\n x cap ${x}\n y c -2 r ${y}
RHS\n B cap 7\nBOUNDS\n FR B x\nENDATA`,
    aux: `N 1 M 1 LC y LR r LO 1 OS ${sign}`,
  });
  const { x, y, optimal } = run(parse(files(1, 2, -1)));
  assertEquals([x, y, optimal], [[7], [3.5], true]);
  assertThrows(() => run(parse(files(0, 1))), Error, "unbounded: the leader's objective");
  assertThrows(() => run(parse(files(1, -1, -1))), Error, "unbounded: the follower's objective");
});

Deno.test("solveLinearFile names the columns, and reports each level in its own sense", async () => {
  const result = await solveFiles({ mps: MPS, aux: AUX }, { seed: 1 });
  assertEquals(result.names, { x: ["depots"], y: ["trucks", "vans"] });
  assertEquals([result.x, result.y, result.leader.value, result.follower.value], [
    [1],
    [2, 0],
    -5,
    10,
  ]);
  assertEquals(JSON.parse(JSON.stringify(result)), result);
  const interdicted = await solveFiles(KNAPSACK);
  assertEquals([interdicted.x, interdicted.y, interdicted.bound], [[1, 0, 0], [0, 1, 1], 8]);
  const permits = await solveLinearFile(
    new URL("../../problems/examples/permits.mps", import.meta.url),
  );
  assertEquals([permits.x, permits.leader.value, permits.bound], [[60, 60], 270, 270]);
});

Deno.test("solveLinearFile gives the best pair so far when it is aborted", async () => {
  const controller = new AbortController();
  const options = {
    effort: Infinity,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  };
  const result = await solveFiles(filesOf(production(300, 1), "names"), options);
  assertEquals([result.stop, result.optimal, result.y.length], ["aborted", false, 300]);
});

Deno.test("search repeats itself for a seed, also where its work runs out", () => {
  const [first, second] = [0, 1].map(() => run(production(100, 1), { effort: 0.01 }));
  assertEquals(first.stop, "budget");
  assertEquals(first, second);
});

Deno.test("solveLinearFile checks its arguments before it reads", async () => {
  await assertRejects(() => solveLinearFile(3), TypeError, "path must be the path of a file");
  await assertRejects(() => solveLinearFile("a.aux", { effort: 0 }), RangeError, "effort must");
  await assertRejects(
    () => solveLinearFile("a.aux", { efort: 1 }),
    TypeError,
    'did you mean "effort"',
  );
});
