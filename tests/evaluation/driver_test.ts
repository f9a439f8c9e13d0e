// Concurrency, abort and exceptions, seen through `solve`.
import { delay } from "../../lib/std.ts";
import { EvaluationError, solve } from "../../mod.ts";
import { assert, assertEquals, assertRejects, assertStrictEquals } from "../deps.ts";
import { basic, BRIEF, evaluationsOf, F, f, ticks, totalOf, wrapped } from "../support.ts";

/** The problem, with `act(call)` in place of each call from number `from` on, and their count. */
function turning(from, act, before = (call) => call()) {
  const count = { calls: 0 };
  const problem = wrapped(
    basic(),
    (call) => ++count.calls >= from ? act(call, count.calls) : before(call),
  );
  return { problem, count };
}

function spin(milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end;);
}

for (const options of BRIEF) {
  const test = (name, check) =>
    Deno.test(`solve (${options.method}) ${name}`, async () => {
      // By three quarters of a run there is a best pair.
      await check(Math.floor(0.75 * totalOf(await solve(basic(), options))));
    });

  test("keeps `concurrency` calls in flight, also of respond", async () => {
    for (const field of ["objective", "respond"]) {
      let [inFlight, most] = [0, 0];
      const slow = async (x, y) => {
        most = Math.max(most, ++inFlight);
        await ticks(3);
        inFlight--;
        return y ? f(x, y) : x;
      };
      await solve(basic({}, { [field]: slow }), { ...options, concurrency: 3 });
      assertEquals(most, 3, field);
    }
  });

  test("counts respond and the score of its y as one evaluation", async () => {
    const counts = [0, 0];
    const problem = basic({}, {
      respond: (x) => (counts[0]++, x),
      objective: (x, y) => (counts[1]++, f(x, y)),
    });
    const exact = options.method === "nested-de" ? { beta: 0 } : {};
    const { follower } = await solve(problem, { ...options, ...exact });
    assertEquals([...counts, follower.response], [
      follower.evaluations,
      follower.evaluations,
      "solved",
    ]);
  });

  test("makes no call after an abort, and returns the best so far", async (late) => {
    const controller = new AbortController();
    const { problem, count } = turning(
      late,
      (call) => (controller.abort(), call()),
      (call) => Promise.resolve(call()),
    );
    const result = await solve(problem, { ...options, signal: controller.signal });
    assertEquals([result.stop, count.calls, totalOf(result)], ["aborted", late, late]);
    assertEquals(result.leader.value, F(result.x, result.y));
  });

  test("obeys AbortSignal.timeout with synchronous functions", async () => {
    const slow = wrapped(basic(), (call) => (spin(2), call()));
    const signal = AbortSignal.timeout(100);
    assertEquals((await solve(slow, { ...options, signal, concurrency: 64 })).stop, "aborted");
  });

  test("calls an early abort's pair predicted and infeasible", async () => {
    const controller = new AbortController();
    const { problem } = turning(5, (call) => (controller.abort(), call()));
    const { feasible, follower } = await solve(problem, { ...options, signal: controller.signal });
    assertEquals([feasible, follower.response], [false, "predicted"]);
  });

  test("finds a pair for a run cut short, though the leader fails at half the x", async () => {
    const problem = basic({ objective: (x, y) => x[0] < 0.5 ? NaN : F(x, y) });
    for (let seed = 1; seed <= 10; seed++) {
      const { leader } = await solve(problem, {
        ...options,
        seed,
        maxEvaluations: { follower: options.method === "adaptive" ? 40 : 500 },
      });
      assert(Number.isFinite(leader.value));
    }
  });

  test("rejects with the signal's reason when it has no pair at all", async () => {
    const signal = AbortSignal.abort(new Error("too late"));
    await assertRejects(() => solve(basic(), { ...options, signal }), Error, "too late");
  });

  test("takes an error that the abort caused for the abort", async (late) => {
    for (const abort of [(now) => now(), (soon) => setTimeout(soon)]) {
      const controller = new AbortController();
      const { problem } = turning(late, () => {
        abort(() => controller.abort());
        throw new Error("the simulator was killed");
      });
      assertEquals(
        (await solve(problem, { ...options, signal: controller.signal })).stop,
        "aborted",
      );
    }
  });

  test("rejects with the level, point, cause and best pair, once all calls settle", async (late) => {
    const cause = new Error("no licence");
    let [started, settled, place] = [0, 0];
    const problem = wrapped(basic(), async (call, level, x, y) => {
      const number = ++started;
      await (number > late ? delay(5) : ticks(1));
      settled++;
      if (number !== late) return call();
      place = [level, x, y];
      throw cause;
    });
    const error = await assertRejects(
      () => solve(problem, { ...options, concurrency: 4 }),
      EvaluationError,
      ".objective threw at x = ",
    );
    assertStrictEquals(error.cause, cause);
    assertEquals([error.level, error.x, error.y], place);
    assertEquals([settled, totalOf(error.best)], [started, started]);
    assert(started < late + 4);
    assertEquals(error.best.leader.value, F(error.best.x, error.best.y));
  });

  test("reports the earliest point's error, whichever comes first", async () => {
    const { problem } = turning(1, async (_, number) => {
      await ticks(20 - 4 * number);
      throw `call ${number}`;
    });
    const error = await assertRejects(() => solve(problem, { ...options, concurrency: 4 }));
    assertEquals([error.cause, error.best], ["call 1", undefined]);
  });
}

Deno.test("solve does not wait long after an abort for calls that hang", async () => {
  const outcomes = [5, 500].map((from) => {
    const controller = new AbortController();
    const { problem } = turning(from, () => new Promise(() => controller.abort("gave up")));
    return solve(problem, { ...BRIEF[1], signal: controller.signal }).then(
      ({ stop }) => stop,
      (reason) => reason,
    );
  });
  assertEquals(await Promise.all(outcomes), ["gave up", "aborted"]);
});

// Nested DE calls cheap, plain functions through a loop of its own after the first thousand calls.
const LONG = { method: "nested-de", seed: 1, leaderGenerations: 3 };

Deno.test("the hot loop gives the results of the ordinary one, whatever it meets", async () => {
  const sometimes = (odd, usual) => (x, y) =>
    Math.floor(y[0] * 1e6) % 2000 === 0 ? odd(x, y) : usual(x, y);
  let calls = 0;
  const late = (usual) => (x, y) => calls > 20_000 ? Promise.resolve(usual(x, y)) : usual(x, y);
  const g = (_, [y]) => [y - 0.5, -y - 3];
  const h = (_, [y]) => [Math.max(0, y - 0.25)];
  for (
    const follower of [
      { constraints: g, equalities: h },
      { objective: sometimes(() => NaN, f), sense: "max" },
      { objective: late(f), constraints: g },
      { constraints: sometimes(() => [-Infinity, 0], g) },
      { constraints: sometimes(() => [NaN], g), equalities: h },
      { equalities: late(h) },
    ]
  ) {
    calls = 0;
    const arrays = new Set();
    const problem = wrapped(
      basic({}, follower),
      (call, _, __, y) => (calls++, arrays.add(y), call()),
    );
    const hot = await solve(problem, LONG);
    assertEquals(totalOf(hot), calls);
    assert(arrays.size < calls, "the hot loop, which reuses arrays, never ran");
    const { objective, constraints, equalities, ...rest } = basic({}, follower).follower;
    const evaluate = async (x, y) => ({
      objective: await objective(x, y),
      constraints: constraints?.(x, y),
      equalities: await equalities?.(x, y),
    });
    assertEquals(await solve({ ...basic(), follower: { ...rest, evaluate } }, LONG), hot);
  }
});

Deno.test("the hot loop keeps to a budget, and counts up to an exception", async () => {
  const cut = await solve(basic(), { ...LONG, maxEvaluations: { follower: 30_007 } });
  assertEquals([cut.stop, evaluationsOf(cut)[1]], ["budget", 30_007]);
  const { problem } = turning(30_007, () => null.value);
  const error = await assertRejects(() => solve(problem, LONG), EvaluationError);
  assertEquals([error.level, totalOf(error.best)], ["follower", 30_007]);
});
