// What holds for every problem, under both methods.
import { solve } from "../mod.ts";
import { assert, assertEquals, fc } from "./deps.ts";
import {
  basic,
  BRIEF,
  countsOf,
  evaluationsOf,
  specifier,
  ticks,
  watched,
  wrapped,
} from "./support.ts";

const variable = fc.record({
  low: fc.integer({ min: -50, max: 50 }),
  width: fc.nat(20),
  whole: fc.boolean(),
});
const level = fc.record({
  variables: fc.array(variable, { minLength: 1, maxLength: 2 }),
  pull: fc.integer({ min: -2, max: 2 }),
  limit: fc.option(fc.integer({ min: -40, max: 80 })),
});

function levelOf({ variables, pull, limit }, isLeader) {
  const sum = (point) => point.reduce((total, value) => total + value);
  return {
    bounds: variables.map(({ low, width }) => [low, low + width]),
    integers: variables.flatMap(({ whole }, j) => whole ? [j] : []),
    objective: (x, y) =>
      sum((isLeader ? x : y).map((v) => (v - pull * (isLeader ? y : x)[0]) ** 2)),
    ...limit !== null && { constraints: (x, y) => [sum(x) + sum(y) - limit] },
  };
}

const problems = fc.tuple(level, level).map(([leader, follower]) => ({
  leader: levelOf(leader, true),
  follower: levelOf(follower, false),
}));

for (const brief of BRIEF) {
  const holds = (name, check, numRuns = 15) =>
    Deno.test(`solve (${brief.method}) ${name}`, () =>
      fc.assert(
        fc.asyncProperty(problems, fc.nat(), fc.nat(), (problem, seed, extra) =>
          check(problem, { ...brief, seed, maxEvaluations: { follower: 3000 } }, extra)),
        { numRuns },
      ));

  holds("counts every call, and makes each within the bounds", async (plain, options) => {
    const { problem, calls } = watched(plain);
    assertEquals(evaluationsOf(await solve(problem, options)), countsOf(calls));
    const fits = (point, { bounds, integers }) =>
      point.length === bounds.length &&
      bounds.every(([low, high], j) => point[j] >= low && point[j] <= high) &&
      integers.every((j) => Number.isInteger(point[j]));
    for (const { x, y } of calls) assert(fits(x, plain.leader) && fits(y, plain.follower));
  });

  holds("reports the true values of its pair, as plain JSON", async (problem, options) => {
    const result = await solve(problem, options);
    assertEquals(JSON.parse(JSON.stringify(result)), result);
    for (const name of ["leader", "follower"]) {
      const [g] = problem[name].constraints?.(result.x, result.y) ?? [0];
      assertEquals(result[name].value, problem[name].objective(result.x, result.y));
      assertEquals(result[name].violation, Math.max(0, g));
      assert(!result.feasible || g <= 1e-5);
    }
    const { leaderEvaluations, followerEvaluations, value } = result.history.at(-1);
    assertEquals([leaderEvaluations, followerEvaluations], evaluationsOf(result));
    assertEquals(value, result.leader.value);
  });

  holds("maximises -f as it minimises f", async (problem, options) => {
    const negated = wrapped(problem, (call) => -call());
    negated.leader.sense = negated.follower.sense = "max";
    const [min, max] = [await solve(problem, options), await solve(negated, options)];
    assertEquals([max.x, max.y, evaluationsOf(max)], [min.x, min.y, evaluationsOf(min)]);
    assertEquals([max.leader.value + min.leader.value, max.follower.value + min.follower.value], [
      0,
      0,
    ]);
  });

  holds("never exceeds a budget", async (plain, options, extra) => {
    const maxEvaluations = { leader: 1 + extra % 90, follower: 1 + (extra >> 8) % 700 };
    const { problem, calls } = watched(plain);
    const result = await solve(problem, { ...options, maxEvaluations, concurrency: 4 });
    const [leader, follower] = countsOf(calls);
    assertEquals(evaluationsOf(result), [leader, follower]);
    assert(leader <= maxEvaluations.leader && follower <= maxEvaluations.follower);
  }, 40);

  holds("gives one result at any concurrency", async (problem, options, extra) => {
    const concurrency = 1 + extra % 9;
    let [started, inFlight, most] = [0, 0, 0];
    const slow = wrapped(problem, async (call) => {
      most = Math.max(most, ++inFlight);
      await ticks(started++ * 7 % 11);
      inFlight--;
      return call();
    });
    assertEquals(await solve(slow, { ...options, concurrency }), await solve(problem, options));
    assert(most <= concurrency, `${most} calls in flight`);
  }, 8);

  holds("treats evaluate as the three functions", async (problem, options) => {
    const joined = ({ objective, constraints, ...rest }) => ({
      ...rest,
      evaluate: (x, y) => ({ objective: objective(x, y), constraints: constraints?.(x, y) }),
    });
    const { leader, follower } = problem;
    assertEquals(
      await solve({ leader: joined(leader), follower: joined(follower) }, options),
      await solve(problem, options),
    );
  }, 8);

  Deno.test(`solve (${brief.method}) reports a drawn seed that repeats the run`, async () => {
    const first = await solve(basic(), { ...brief, seed: undefined });
    assertEquals(await solve(basic(), { ...brief, seed: first.seed }), first);
  });

  Deno.test(`solve (${brief.method}) gives onProgress copies of the best pair`, async () => {
    const values = [];
    const onProgress = (progress) => {
      values.push(progress.leader.value);
      progress.x.fill(NaN);
    };
    const result = await solve(basic(), { ...brief, onProgress });
    assertEquals(result, await solve(basic(), brief));
    assertEquals(values.at(-1), result.leader.value);
  });
}

Deno.test("solve needs no permission", async () => {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-prompt", "-"],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  const code = `import { solve } from ${specifier("mod.ts")};
    import { basic } from ${specifier("tests/support.ts")};
    console.log((await solve(basic(), { seed: 1 })).x[0].toFixed(3));`;
  await new Response(code).body.pipeTo(child.stdin);
  assertEquals(new TextDecoder().decode((await child.output()).stdout), "1.000\n");
});
