// Big Ms, penalties and large quantities: an answer is right, or is withheld.
import { search } from "../../lib/linear/exact/search.ts";
import { linearFollower, solveLinearFile } from "../../lib/linear/mod.ts";
import { solve } from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "../deps.ts";
import { assertClose } from "../problems/assertions.ts";
import { scaledInstance } from "./scaled_instances.ts";

const SEEDS = [...Array(Number(Deno.env.get("SCALE_SEEDS") ?? 60)).keys()];
const isAmong = (y, best) =>
  best.some((other) => other.every((value, j) => Math.abs(value - y[j]) <= 1e-6 + 1e-12 * value));

Deno.test("search proves only true optima at any scale, and withholds at most a tenth", () => {
  const withheld = SEEDS.filter((seed) => {
    const { program, responses, optimum } = scaledInstance(seed);
    let result;
    try {
      result = search(program, { seed, effort: 1 });
    } catch ({ message }) {
      assertMatch(message, /^no answer: .* the column "y/, `seed ${seed}: ${message}`);
      return true;
    }
    const { x, y, leader, optimal, bound } = result;
    assert(isAmong(y, responses(x).best), `seed ${seed}: ${y} is no response to ${x}`);
    assert(
      bound === null || bound <= optimum + 1e-6,
      `seed ${seed}: the bound ${bound} is over ${optimum}`,
    );
    if (optimal) assertAlmostEquals(leader.value, optimum, 1e-6, `seed ${seed}`);
    return !optimal;
  });
  if (SEEDS.length > 60) console.log(`${withheld.length} proofs of ${SEEDS.length} withheld`);
  assert(withheld.length <= SEEDS.length / 10, `${withheld}`);
});

Deno.test("linearFollower gives only true responses at any scale, and withholds at most a tenth", () => {
  const statuses = SEEDS.flatMap((seed) => {
    const { statement, responses, xs } = scaledInstance(seed);
    using follower = linearFollower(statement);
    return xs.map((x) => {
      const [{ status, y }, { best }] = [follower.solve(x), responses(x)];
      if (status !== "limit") {
        assertEquals(status, best.length > 0 ? "optimal" : "infeasible", `seed ${seed} at ${x}`);
      }
      assert(!y || isAmong(y, best), `seed ${seed}: ${y} is no response to ${x}`);
      return status;
    });
  });
  const withheld = statuses.filter((status) => status === "limit").length;
  if (SEEDS.length > 60) console.log(`${withheld} responses of ${statuses.length} withheld`);
  assert(withheld <= statuses.length / 10, `${withheld} of ${statuses.length}`);
});

for (
  const [name, value] of Object.entries({
    big_m: 0,
    penalty: 0,
    pulp: 270,
    two_bound_sets: -4,
    objsense: -4,
    wide_integers: 33,
    lost_work: 19,
    lost_work_2: -10_740_480,
  })
) {
  Deno.test(`solveLinearFile gives ${value} for ${name}`, async () => {
    const { leader } = await solveLinearFile(
      new URL(`../fixtures/linear/${name}.aux`, import.meta.url),
      { seed: 1 },
    );
    assertClose(leader.value, value, 1e-6);
  });
}

Deno.test("a quadratic follower is exact beside a penalty", () => {
  for (const penalty of [1e7, 1e10, 1e13]) {
    using follower = linearFollower({
      columns: [{ name: "a", cost: 10 }, { name: "b", cost: 11 }, { name: "s", cost: penalty }],
      rows: [{ name: "need", terms: { a: 1, b: 1, s: 1 }, equals: 100 }],
      quadratic: [["a", "a", 0.01], ["b", "b", 0.01]],
    });
    assertClose(follower.respond([]), [75, 25, 0]);
  }
});

Deno.test("a leader gains nothing from costs that are small beside a penalty", async () => {
  using follower = linearFollower({
    columns: [{ name: "a", cost: ([price]) => price }, { name: "b", cost: 0.06 }, {
      name: "s",
      cost: 1e10,
    }],
    rows: [{ name: "need", terms: { a: 1, b: 1, s: 1 }, lower: 100 }],
  });
  const leader = { sense: "max", bounds: [[0, 0.2]], objective: ([price], [a]) => price * a };
  for (const seed of [1, 2, 3]) {
    assertAlmostEquals((await solve({ leader, follower }, { seed })).leader.value, 6, 1e-5);
  }
});

Deno.test("a row that large quantities meet but for rounding is feasible", () => {
  using follower = linearFollower({
    columns: [{ name: "a", upper: 100000000.7 }, { name: "b", upper: 200000000.6 }],
    rows: [{ name: "all", terms: { a: 1, b: 1 }, equals: 300000001.3 }],
  });
  assertClose(follower.respond([]), [100000000.7, 200000000.6], 1e-15);
});

Deno.test("a cost that rounding would hide is named, and gives no response", () => {
  using follower = linearFollower({
    columns: [{ name: "a", cost: 1e-4, upper: 1 }, { name: "b", cost: 2e-4 }, {
      name: "s",
      cost: 9e14,
    }],
    rows: [{ name: "one", terms: { a: 1, b: 1 }, equals: 1 }, {
      name: "need",
      terms: { a: 1, b: 1, s: 1 },
      lower: 3,
    }],
  });
  const { status, reason } = follower.solve([]);
  assertEquals(status, "limit");
  assertMatch(reason, /column "s".*column "a"/);
});
