// Bad problems and options are refused before any evaluation, by name.
import { nearestName, show } from "../../lib/input/check.ts";
import { solve } from "../../mod.ts";
import { assertEquals, assertRejects } from "../deps.ts";
import { basic } from "../support.ts";

function never() {
  throw new Error("evaluated");
}

const problem = (leader = {}, follower = {}, rest = {}) =>
  basic({ objective: never, ...leader }, { objective: never, ...follower }, rest);

Deno.test("solve refuses a bad problem, naming the level, the field and the value", async () => {
  const many = Array(201).fill([0, 1]);
  for (
    const [bad, message] of [
      [undefined, "problem must be an object; received undefined"],
      [{ leader: problem().leader }, "follower must be an object; received undefined"],
      [problem({ bounds: [[4, -3]] }), "leader.bounds[0] must have low <= high; received [4, -3]"],
      [
        problem({}, { bounds: [[0, 1], [Infinity, Infinity]] }),
        "follower.bounds[1] must have ends",
      ],
      [problem({ bounds: [[NaN, 1]] }), "leader.bounds[0] must have ends"],
      [problem({ bounds: [[0, 1e101]] }), "at most 1e+100 in size; received [0, 1e+101]"],
      [problem({}, { bounds: undefined }), "follower.bounds must be a list of [low, high] pairs"],
      [problem({ logarithmic: [0] }), "leader.bounds[0] must have low > 0, as the variable is log"],
      [problem({ logarithmic: [1] }), "leader.logarithmic[0] must be a whole number from 0 to 0"],
      [problem({ domain: [1] }), "leader.domain must be a function"],
      [problem({}, { cost: 0 }), "follower.cost must be a number from"],
      [problem({}, { breakTie: never }), "follower.breakTie must come with follower.respond"],
      [{ ...problem(), follower: { respond: never, sense: "max" } }, "follower.objective must be"],
      [problem({ bounds: [-3, 4] }), "leader.bounds[0] must be a pair of numbers [low, high]"],
      [problem({ bounds: [["0", "1"]] }), 'received ["0", "1"]'],
      [problem({ bounds: Array(2) }), "leader.bounds[0] must be a pair"],
      [problem({ bounds: many }), "leader.bounds must have at most 200 variables; received 201"],
      [problem({ integers: [1] }), "leader.integers[0] must be a whole number from 0 to 0"],
      [problem({ integers: [true] }), "leader.integers[0] must be a whole number"],
      [problem({ integers: 0 }), "leader.integers must be a list of indices"],
      [problem({ integers: [0], bounds: [[0.2, 0.8]] }), "bounds[0] must hold a whole number"],
      [problem({ objective: undefined }), "leader.objective must be a function, unless"],
      [problem({ constraints: [never] }), "leader.constraints must be a function; received [a f"],
      [problem({ evaluate: never }), "leader.objective must be absent when leader.evaluate"],
      [problem({}, { sense: "maximize" }), 'follower.sense must be one of "min", "max"'],
      [problem({ constraint: never }), 'no field "constraint"; did you mean "constraints"?'],
      [problem({ respond: never }), 'leader has no field "respond"'],
      [problem({}, {}, { sense: "max" }), "it belongs in leader or follower"],
      [problem({}, {}, { pessimistic: true }), 'did you mean "attitude"?'],
      [problem({}, {}, { attitude: "weak" }), "attitude must be one of"],
      [problem({}, {}, { name: 1 }), "name must be a string"],
    ]
  ) await assertRejects(() => solve(bad), Error, message);
});

Deno.test("solve refuses bad options, naming the option, the rule and the value", async () => {
  const method = "nested-de";
  for (
    const [options, message] of [
      [null, "options must be an object; received null"],
      [{ sead: 1 }, 'options has no field "sead"; did you mean "seed"?'],
      [{ method: "de" }, 'method must be one of "adaptive", "nested-de"; received "de"'],
      [{ seed: NaN }, "seed must be a finite number or a string; received NaN"],
      [{ concurrency: 0 }, "concurrency must be a whole number from 1 to 1024; received 0"],
      [{ maxEvaluations: 100 }, "maxEvaluations must be an object { leader?, follower? }"],
      [{ maxEvaluations: { folower: 1 } }, 'did you mean "follower"?'],
      [{ maxEvaluations: { leader: 0.5 } }, "maxEvaluations.leader must be a whole number"],
      [{ signal: new AbortController() }, "signal must be an AbortSignal"],
      [{ onProgress: true }, "onProgress must be a function"],
      [{ equalityTolerance: -1 }, "equalityTolerance must be a number from 0"],
      [{ effort: 0 }, "effort must be a number from 0.25 to 100"],
      [{ journal: true }, "journal must be the path of a file; received true"],
      [{ journalCheck: "never" }, "journalCheck must come with journal"],
      [{ journalCheck: false }, 'journalCheck must be one of "auto", "always", "never"'],
      [{ start: [1] }, "start must be an object; received [1]"],
      [{ start: { x: [9] } }, "start.x[0] must be a number from -3 to 4; received 9"],
      [{ start: { x: [1], y: [] } }, "start.y must be a list of length 1"],
      [{ method, start: { x: [1] } }, 'start must come with method "adaptive"'],
      [{ responseTolerance: -1 }, "responseTolerance must be a number from 0"],
      [{ beta: 0.5 }, 'beta must come with method "nested-de"'],
      [{ method, effort: 2 }, 'effort must come with method "adaptive"'],
      [{ method, beta: 30 }, "beta must be a number from 0 to 1; received 30"],
      [{ method, variant: "rand" }, "variant must be one of"],
      [{ method, followerPopulation: 3 }, "followerPopulation must be a whole number from 4"],
    ]
  ) await assertRejects(() => solve(problem(), options), Error, message);
});

Deno.test("solve refuses for nested DE what that method cannot honour", async () => {
  for (
    const [bad, message] of [
      [problem({}, {}, { attitude: "pessimistic" }), 'attitude must be "optimistic"'],
      [problem({ bounds: [[0, Infinity]] }), "leader.bounds[0] must be finite"],
      [problem({ bounds: [] }), "leader.bounds must have at least one variable"],
      [problem({ bounds: [[1, 9]], logarithmic: [0] }), "leader.logarithmic must be absent"],
      [problem({}, { domain: never }), "follower.domain must be absent"],
      [{ ...problem(), follower: { respond: never } }, "follower.bounds must have at least one"],
    ]
  ) await assertRejects(() => solve(bad, { method: "nested-de" }), RangeError, message);
});

Deno.test("show keeps any value short and on one line", () => {
  const loop = {};
  loop.self = loop;
  assertEquals(show(loop), "{self: {self: ...}}");
  assertEquals(show(Array(1000).fill(1)), "[1, 1, 1, 1, 1, 1, 1, 1, ...]");
  assertEquals(show(["a\nb", 1n, Promise.resolve(), null]), '["a\\nb", 1n, a promise, null]');
  assertEquals(show("x".repeat(1000)).length, 85);
});

Deno.test("nearestName guesses only at a near miss", () => {
  const guesses = ["Bounds", "bonds", "limits", "q"].map((word) =>
    nearestName(word, ["bounds", "p"])
  );
  assertEquals(guesses, ["bounds", "bounds", undefined, undefined]);
});
