import { simulator } from "../lib/simulator/mod.ts";
import { defineProblem, solve, solveFront, verify } from "../mod.ts";
import { assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "./deps.ts";
import { tempFolder } from "./experiment/support.ts";
import { pythonTest } from "./simulator/support.ts";

const leader = {
  variables: {
    toll: [0, 10],
    lanes: { bounds: [1, 4], integer: true },
    rate: { bounds: [1e-6, 1], logarithmic: true },
    booth: { choices: ["none", "camera", "gate"] },
  },
  objective: ({ toll, lanes, rate, booth }, { flow }) =>
    (toll - 3) ** 2 + (flow[1] - 2) ** 2 + (lanes - 2) ** 2 + Math.log10(1e3 * rate) ** 2 +
    Number(booth !== "camera"),
};
const follower = {
  variables: { flow: { bounds: [0, 5], length: 2 } },
  objective: ({ toll, lanes }, { flow: [a, b] }) => (a - toll) ** 2 + (b - lanes) ** 2,
};
const small = {
  variables: { toll: [0, 4] },
  objective: ({ toll }, { flow }) => (toll - 2) ** 2 + flow ** 2,
};

Deno.test("defineProblem yields an ordinary problem, whose result has names", async () => {
  const problem = defineProblem({ leader, follower });
  const { bounds, integers, categorical, logarithmic } = problem.leader;
  assertEquals([bounds, integers, categorical, logarithmic], [
    [[0, 10], [1, 4], [1e-6, 1], [0, 2]],
    [1, 3],
    [3],
    [2],
  ]);
  const start = { x: { toll: 3, lanes: 2, rate: 1e-3, booth: "camera" } };
  const result = await solve(problem, { seed: 1, start, maxEvaluations: { leader: 20 } });
  assertEquals([result.x[3], result.named.x.booth, result.named.y], [1, "camera", {
    flow: result.y,
  }]);
  assertAlmostEquals(result.leader.value, 0, 1e-8);
  assertEquals(problem.named(result), result.named);
  assertAlmostEquals((await verify(problem, { x: start.x, y: { flow: [3, 4] } })).gap, 4, 1e-8);
});

Deno.test("names reach games, fronts and nested DE", async () => {
  const firm = (own, other) => ({
    variables: { [own]: [0, 12] },
    objective: ({ toll }, y) => -y[own] * (12 - toll - y[own] - y[other]),
  });
  const objectives = ({ toll }, { b }) => [toll, b];
  const problem = defineProblem({
    leader: { variables: small.variables, objectives },
    followers: [firm("a", "b"), firm("b", "a")],
  });
  const { points } = await solveFront(problem, { seed: 1, maxEvaluations: { leader: 15 } });
  for (const { named: { x, y } } of points) assertAlmostEquals(y.b, (12 - x.toll) / 3, 1e-6);
  const plain = defineProblem({
    leader: small,
    follower: {
      variables: { flow: [0, 5] },
      objective: ({ toll }, { flow }) => (flow - toll) ** 2,
    },
  });
  assertAlmostEquals((await solve(plain, { method: "nested-de", seed: 1 })).named.x.toll, 1, 0.05);
});

Deno.test("respond gets and gives objects, and a journal sees an edit of a named function", async () => {
  using folder = tempFolder();
  const withRespond = (respond) =>
    defineProblem({ leader: small, follower: { variables: { flow: {} }, respond } });
  const options = { seed: 1, journal: folder.file };
  const { named } = await solve(withRespond(({ toll }) => ({ flow: toll })), options);
  assertAlmostEquals(named.y.flow, 1, 1e-5);
  await assertRejects(
    () => solve(withRespond(({ toll }) => ({ flow: 2 * toll })), options),
    Error,
    "another problem's",
  );
  await assertRejects(
    () => solve(withRespond(({ toll }) => ({ flows: toll }))),
    Error,
    'has no field "flows"; did you mean "flow"?',
  );
});

pythonTest("a simulator of a named problem gets and gives objects", async ({ program }) => {
  const respond = simulator({ command: program('say({"flow": x["toll"]})') });
  const responding = await solve(
    defineProblem({ leader: small, follower: { variables: { flow: {} }, respond } }),
    { seed: 1 },
  );
  assertAlmostEquals(responding.named.y.flow, 1, 1e-5);
  const evaluate = simulator({
    command: program('say({"objectives": [x["toll"], (y["flow"] - 4) ** 2]})'),
  });
  const { points } = await solveFront(
    defineProblem({
      leader: { variables: small.variables, senses: ["min", "min"], evaluate },
      follower: { variables: { flow: {} }, respond: ({ toll }) => ({ flow: toll }) },
    }),
    { seed: 1, maxEvaluations: { leader: 10 } },
  );
  assertEquals(points[2].values, [points[2].named.x.toll, (points[2].y[0] - 4) ** 2]);
});

Deno.test("errors name variables", async () => {
  const withVariable = (variable) => () =>
    defineProblem({ leader: { ...leader, variables: { a: [0, 1], b: variable } }, follower });
  const refusals = [
    [withVariable([2, 1]), "leader.variables.b must have low <= high; received [2, 1]"],
    [withVariable(3), "leader.variables.b must be [low, high], or an object"],
    [withVariable({ bounds: [0, 1], logarithmic: true }), "leader.variables.b must have low > 0"],
    [
      withVariable({ choices: ["a", "a"] }),
      "leader.variables.b.choices must be a list of distinct",
    ],
    [withVariable({ bounds: [0, 1], integers: true }), 'did you mean "integer"?'],
    [
      withVariable({ length: 200 }),
      "leader.variables must have at most 200 variables; received 201",
    ],
    [
      () => defineProblem({ leader, followers: [follower, follower] }),
      'a name of its own; received "flow"',
    ],
  ];
  for (const [define, message] of refusals) assertThrows(define, Error, message);
  const problem = defineProblem({ leader: { ...leader, objective: () => null.crash }, follower });
  const start = { x: { toll: 3, lanes: 2, rate: 1, booth: "gate" } };
  await assertRejects(
    () => solve(problem, { start }),
    Error,
    'at x = {toll: 3, lanes: 2, rate: 1, booth: "gate"}, y = {flow: [',
  );
  await assertRejects(
    () => solve(problem, { start: { x: { ...start.x, toll: 11 } } }),
    Error,
    "start.x.toll must be a number from 0 to 10",
  );
  await assertRejects(
    () => solve(problem, { start: { x: { ...start.x, booth: "gat" } } }),
    Error,
    "start.x.booth must be one of",
  );
  await assertRejects(
    () => solve({ leader, follower }),
    TypeError,
    "pass the problem through defineProblem",
  );
});

Deno.test("a named solver's response is held to what its variables declare", async () => {
  const solving = (response, cars = { bounds: [0, 20], integer: true }) =>
    solve(
      defineProblem({
        leader: { variables: { toll: [0, 1] }, objective: ({ toll }) => toll },
        follower: { variables: { cars }, respond: () => response },
      }),
      { maxEvaluations: { follower: 3 } },
    );
  assertEquals((await solving({ cars: 20 + 1e-9 })).named.y, { cars: 20 });
  for (const cars of [21, 1.5]) {
    await assertRejects(() => solving({ cars }), Error, "must return a whole cars in [0, 20]");
  }
  await assertRejects(() => solving({ car: 1 }), Error, 'follower.respond() has no field "car"');
  assertThrows(() => solving({}, [3, 1]), TypeError, "follower.variables.cars must be [low, high]");
});
