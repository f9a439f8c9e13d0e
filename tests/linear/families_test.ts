import { linearFollower } from "../../lib/linear/mod.ts";
import { solve } from "../../mod.ts";
import { assertAlmostEquals, assertEquals, assertThrows } from "../deps.ts";

Deno.test("linearFollower writes out families, and reads their members by index", () => {
  using market = linearFollower({
    columns: [{
      name: "made",
      over: [2, 2],
      cost: (x, _hour, plant) => [x[0], 5][plant],
      upper: 4,
    }],
    rows: [{
      name: "need",
      over: [2],
      terms: (hour) => [[0.5, "made", hour, 0], [() => 0.5, "made", hour, 0], [1, "made", hour, 1]],
      equals: (_, hour) => [3, 6][hour],
    }],
    duals: ["need"],
  });
  assertEquals(market.names, {
    columns: ["made[0,0]", "made[0,1]", "made[1,0]", "made[1,1]"],
    duals: ["need[0]", "need[1]"],
  });
  const y = market.respond([2]);
  assertEquals([y, market.value(y, "made", 1, 1), market.dual(y, "need", 1)], [
    [3, 0, 4, 2, 2, 5],
    2,
    5,
  ]);
  assertThrows(() => market.value(y, "made", 2, 0), TypeError, 'unknown column "made[2,0]"');
});

Deno.test("linearFollower names the fault in a family", () => {
  const columns = [{ name: "a", over: [2] }];
  for (
    const [program, message] of [
      [{ columns: [{ name: "a", over: 2 }] }, "columns[0].over must be a list of sizes"],
      [{ columns: [{ name: "a", over: [1.5] }] }, "columns[0].over[0] must be a whole number"],
      [{ columns: [{ name: "a", over: [1e5, 1e5] }] }, "columns must have at most 200000 members"],
      [
        { columns, rows: [{ name: "r", over: [1], terms: () => [["a", 1]], upper: 1 }] },
        'row "r[0]": terms must return a list of [coefficient',
      ],
      [
        { columns, rows: [{ name: "r", terms: () => [[1, "a", 2]], upper: 1 }] },
        'unknown column "a[2]"',
      ],
      [{ columns, dualsWithIntegersFixed: true }, "no column is a whole number (use duals)"],
    ]
  ) assertThrows(() => linearFollower(program), Error, message);
});

Deno.test("a mixed-integer follower has prices once its whole numbers are fixed", async () => {
  // The large plant runs at the leader's bid, after a start that costs 20. The small one costs 6.
  const market = linearFollower({
    columns: [{ name: "on", cost: 20, upper: 1, integer: true }, {
      name: "large",
      cost: ([bid]) => bid,
    }, { name: "small", cost: 6 }],
    rows: [
      { name: "started", terms: { large: 1, on: -15 }, upper: 0 },
      { name: "need", terms: { large: 1, small: 1 }, equals: 10 },
    ],
    dualsWithIntegersFixed: ["need"],
  });
  const priceIn = (y) => market.dualWithIntegersFixed(y, "need");
  assertEquals([3, 5].map((bid) => priceIn(market.respond([bid]))), [3, 6]);
  assertThrows(
    () => market.dual(market.respond([3]), "need"),
    TypeError,
    "see dualWithIntegersFixed()",
  );
  const leader = {
    sense: "max",
    bounds: [[1, 8]],
    objective: (_, y) => priceIn(y) * market.value(y, "large"),
  };
  assertAlmostEquals(
    (await solve({ leader, follower: market }, { seed: 1 })).leader.value,
    40,
    1e-4,
  );
});
