// Solves that were paid for: a list of starts, and the journal of another run.
import { beginningOf } from "../../lib/cli/solve_start.ts";
import { checkProblem } from "../../lib/input/check_problem.ts";
import { Random } from "../../lib/numerics/random.ts";
import { solveWithHooks } from "../../lib/solve.ts";
import { solve } from "../../mod.ts";
import { box } from "../../problems/test_problem.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";

const bowl = (x) =>
  1 + x.reduce((sum, v, j) => sum + (j + 1) * (v - x[(j + 1) % 5] / 2 - 1) ** 2, 0);

function watched(value = bowl, leader = {}) {
  const asked = [];
  const respond = (x) => (asked.push(x.join()), [value(x)]);
  return {
    asked,
    problem: {
      leader: { bounds: box(5, -5, 5), objective: (_x, [y]) => y, ...leader },
      follower: { respond },
    },
  };
}

async function goOn(problem, file, options) {
  const { start, earlier } = await beginningOf(file, checkProblem(problem), options, () => {});
  return await solveWithHooks(problem, { ...options, start }, { earlier });
}

Deno.test("solve() tries a list of starts first, and is no worse than the best", async () => {
  const { problem, asked } = watched();
  const start = [0, 2, -3].map((v) => ({ x: Array(5).fill(v) }));
  const result = await solve(problem, { seed: 1, start, maxEvaluations: { follower: 3 } });
  assertEquals([asked, result.leader.value], [start.map(({ x }) => x.join()), 1]);
  await assertRejects(
    () => solve(problem, { start: [start[0], { x: [1] }] }),
    TypeError,
    "start[1].x must be a list of length 5",
  );
});

Deno.test("a journal's solves feed the model of a run with other options", async () => {
  using folder = tempFolder();
  const [first, second] = [watched(), watched()];
  const before = await solve(first.problem, {
    seed: 1,
    batch: 30,
    journal: folder.file,
    maxEvaluations: { follower: 30 },
  });
  const options = { seed: 2, maxEvaluations: { follower: 12 } };
  const fed = await goOn(second.problem, folder.file, options);
  const unfed = await solve(watched().problem, { ...options, start: before });
  assert(
    fed.leader.value - 1 < (unfed.leader.value - 1) / 10,
    `${fed.leader.value} and ${unfed.leader.value}`,
  );
  assertEquals(second.asked.filter((x) => first.asked.includes(x)), [before.x.join()]);
});

Deno.test("an enumeration does not pay again for a journal's solves", async () => {
  using folder = tempFolder();
  const whole = { bounds: box(5, 0, 1), integers: [0, 1, 2, 3, 4] };
  const [first, second] = [0, 1].map(() => watched((x) => bowl(x) + 0.1, whole));
  await solve(first.problem, { seed: 1, journal: folder.file, maxEvaluations: { follower: 20 } });
  await goOn(second.problem, folder.file, { seed: 2 });
  assertEquals(second.asked.length, 32 - new Set(first.asked).size + 1);
});

Deno.test("a journal's solves are dropped, with a warning, if the problem has changed", async () => {
  using folder = tempFolder();
  await solve(watched().problem, {
    seed: 1,
    journal: folder.file,
    maxEvaluations: { follower: 40 },
  });
  const changed = (x) => 5 + bowl(x.map((v) => v + 1));
  const result = await goOn(watched(changed).problem, folder.file, {
    seed: 1,
    maxEvaluations: { follower: 70 },
  });
  assertMatch(result.warnings.join(), /earlier run's solves were not used/);
  assertEquals(result.leader.value, changed(result.x));
  assertAlmostEquals(result.leader.value, 6, 0.01);
});

Deno.test("a noisy run that goes on in its own journal makes every draw anew, and resumes", async () => {
  using folder = tempFolder();
  const random = new Random("noise");
  const { problem, asked } = watched((x) => bowl(x) + random.normal(), {
    bounds: box(5, 1, 2),
    integers: [0, 1, 2, 3, 4],
  });
  const options = { seed: 1, journal: folder.file, maxEvaluations: { follower: 60 } };
  await solve(problem, options);
  asked.length = 0;
  const result = await goOn(problem, folder.file, options);
  assert(result.leader.standardError > 0);
  assertEquals(asked.length, result.follower.evaluations);
  assertEquals([await goOn(problem, folder.file, options), asked.length], [
    result,
    result.follower.evaluations,
  ]);
});
