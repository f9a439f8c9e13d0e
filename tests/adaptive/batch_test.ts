import { solve, verify } from "../../mod.ts";
import { box } from "../../problems/test_problem.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";
import { basic } from "../support.ts";

const turn = () => new Promise((resolve) => setImmediate(resolve));

/** Makes `call` async, and notes how many calls each round holds. */
function inRounds(call) {
  const rounds = [];
  let inFlight = 0;
  const slow = async (...args) => {
    if (inFlight++ === 0) rounds.push(0);
    rounds[rounds.length - 1]++;
    // The driver may give the event loop a turn of its own between two calls of one round.
    for (let left = 4; left > 0; left--) await turn();
    inFlight--;
    return call(...args);
  };
  return { slow, rounds };
}

const leader = {
  bounds: box(3, -4, 4),
  objective: (x, y) => 1 + y.reduce((sum, v, j) => sum + (v - 1) ** 2 + 0.1 * (x[j] - 0.5) ** 4, 0),
};
const respond = (x) => x.map((v, j) => v + x[(j + 1) % 3]);

Deno.test("batch fills every round, to the end of the final refinement", async () => {
  for (const integers of [[], [0]]) {
    const { slow, rounds } = inRounds(respond);
    const result = await solve({ leader: { ...leader, integers }, follower: { respond: slow } }, {
      seed: 1,
      batch: 8,
      effort: 0.25,
    });
    const exact = await solve({ leader: { ...leader, integers }, follower: { respond } }, {
      seed: 1,
    });
    assertEquals(result.stop, "converged");
    assertAlmostEquals(result.leader.value, exact.leader.value, 1e-6);
    const busy = result.follower.evaluations / rounds.length;
    assert(rounds[0] === 8 && busy > 7.5, `${busy} of 8 workers were busy`);
  }
});

Deno.test("batch reaches the optimum in far fewer rounds", async () => {
  const [alone, together] = await Promise.all([1, 16].map(async (batch) => {
    const options = { seed: 1, batch, maxEvaluations: { follower: 8 * batch } };
    return (await solve({ leader, follower: { respond } }, options)).leader.value - 1;
  }));
  assert(together < 1e-3 && alone > 0.1, `${together} with 16 workers, and ${alone} with one`);
});

Deno.test("batch gives a searched follower's idle places to other x, and still verifies", async () => {
  const busy = [];
  for (const batch of [1, 8]) {
    const { slow, rounds } = inRounds(basic().follower.objective);
    const result = await solve(basic({}, { objective: slow }), { seed: 1, batch, concurrency: 8 });
    assertEquals(result.follower.response, "verified");
    assertAlmostEquals(result.x[0], 1, 1e-4);
    busy.push(rounds.reduce((sum, calls) => sum + Math.min(calls, 8), 0) / rounds.length);
  }
  assert(busy[0] < 5 && busy[1] > 6.5, `${busy} of 8 workers were busy`);
});

Deno.test("batch shapes the result, and concurrency does not", async () => {
  for (const problem of [{ leader, follower: { respond: inRounds(respond).slow } }, basic()]) {
    const run = (batch, concurrency) =>
      solve(problem, { seed: 1, batch, concurrency, maxEvaluations: { follower: 203 } });
    const [serial, wide, other] = [await run(4, 1), await run(4, 64), await run(5, 64)];
    assertEquals(serial, wide);
    assert(JSON.stringify(serial.history) !== JSON.stringify(other.history));
  }
});

Deno.test("batch scores every solve that a budget pays for", async () => {
  for (const limit of [1, 5, 16, 23]) {
    const values = [];
    const objective = (x, y) => values[values.push(leader.objective(x, y)) - 1];
    const result = await solve({ leader: { ...leader, objective }, follower: { respond } }, {
      seed: 1,
      batch: 16,
      maxEvaluations: { follower: limit },
    });
    assertEquals([result.follower.evaluations, result.leader.value], [limit, Math.min(...values)]);
    assert(values.length >= limit);
  }
});

Deno.test("a rerun takes the batch of its journal", async () => {
  using folder = tempFolder();
  const options = { journal: folder.file, maxEvaluations: { follower: 40 } };
  const { slow, rounds } = inRounds(respond);
  const first = await solve({ leader, follower: { respond: slow } }, {
    ...options,
    seed: 1,
    batch: 8,
  });
  rounds.length = 0;
  assertEquals(await solve({ leader, follower: { respond: slow } }, options), first);
  assertEquals(rounds, []);
  await solve({ leader, follower: { respond: slow } }, {
    ...options,
    maxEvaluations: { follower: 56 },
  });
  assertEquals(rounds, [8, 8]);
});

Deno.test("nested DE and verify refuse a batch, and name concurrency", async () => {
  await assertRejects(
    () => solve(basic(), { method: "nested-de", batch: 4 }),
    TypeError,
    "set concurrency",
  );
  await assertRejects(
    () => verify(basic(), { x: [0], y: [0] }, { batch: 4 }),
    TypeError,
    "concurrency sets",
  );
  await assertRejects(
    () => solve(basic(), { batch: 0 }),
    RangeError,
    "batch must be a whole number from 1 to 1024",
  );
});
