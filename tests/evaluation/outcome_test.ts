import { OutcomeReader, readResponse } from "../../lib/evaluation/outcome.ts";
import { FAILED } from "../../lib/evaluation/request.ts";
import { EvaluationError, solve } from "../../mod.ts";
import { assertEquals, assertRejects, assertStrictEquals, assertThrows } from "../deps.ts";
import { basic, BRIEF } from "../support.ts";

function score(objective, constraints = [], equalities = []) {
  const reader = new OutcomeReader("leader", -1, 0.25);
  return reader.score(reader.fromParts([objective, constraints, equalities]));
}

Deno.test("OutcomeReader sums the misses, and turns a maximum into a minimum", () => {
  const { value, violation } = score(3, [2, -7, 0.5, -Infinity], [-1, 0.125]);
  assertEquals([value, violation], [-3, 2 + 0.5 + 0.75]);
});

Deno.test("OutcomeReader fails NaN, infinities and huge objectives", () => {
  for (
    const parts of [[NaN, "unread"], [-Infinity], [1e150], [0, [1, NaN]], [0, [Infinity]], [0, [], [
      -Infinity,
    ]]]
  ) {
    assertStrictEquals(score(...parts), FAILED);
  }
});

Deno.test("readResponse forgives a solver's rounding, and nothing more", () => {
  const box = { low: [0, 0], high: [1, 5], integers: [1] };
  assertEquals(readResponse([1 + 1e-8, 2.9999999], box), [1, 3]);
  assertEquals(readResponse(Int32Array.of(0, 2), box), [0, 2]);
  assertThrows(() => readResponse([1.1, 2], box), TypeError, "a y[0] in [0, 1]; received 1.1");
  assertThrows(() => readResponse([1, 2.5], box), TypeError, "a whole y[1]");
});

const evaluating = (evaluate) => basic({ objective: undefined, evaluate });

for (const options of BRIEF) {
  Deno.test(`solve (${options.method}) names the level and field of a bad return`, async () => {
    const growing = (_, [y]) => y > 0 ? [-1] : [-1, -1];
    for (
      const [problem, message] of [
        [basic({ objective() {} }), "leader.objective must return a number; received undefined"],
        [
          basic({}, { objective: () => "1.5" }),
          'follower.objective must return a number; received "1.5"',
        ],
        [
          basic({}, { objective: () => Promise.resolve(null) }),
          "follower.objective must return a number; received null",
        ],
        [basic({ objective: () => [1] }), "leader.objective must return a number; received [1]"],
        [basic({ constraints: () => -1 }), "leader.constraints must return a list of numbers"],
        [
          basic({ constraints: ([x]) => [x < 1] }),
          "leader.constraints must return a list of numbers",
        ],
        [
          basic({ equalities: () => [Promise.resolve(0)] }),
          "leader.equalities must return a list of numbers; received [a promise]",
        ],
        [
          basic({}, { constraints: growing }),
          "follower.constraints must return a list of the same length",
        ],
        [
          basic({ constraints: () => Array(10_001).fill(0) }),
          "at most 10000 values; received 10001",
        ],
        [
          evaluating(() => 1),
          "leader.evaluate must return { objective, constraints?, equalities? }",
        ],
        [evaluating(() => ({ objective: "1" })), "leader.evaluate().objective must be a number"],
        [evaluating(() => ({ objective: 1, constraint: [] })), 'did you mean "constraints"?'],
        [
          basic({}, { respond: ([x]) => x }),
          "follower.respond must return a list of 1 number, or null",
        ],
        [basic({}, { respond() {} }), "or null; received undefined"],
      ]
    ) await assertRejects(() => solve(problem, options), EvaluationError, message);
  });
}
