import { Random } from "../../lib/numerics/random.ts";
import { assert, assertEquals } from "../deps.ts";
import { assertClose, listOf } from "./support.ts";

const DRAWS = 20_000;
const firstDraws = (random) => listOf(4, () => random.int32()).join();
const shareOf = (values, test) => values.filter(test).length / values.length;

Deno.test("Random repeats for one seed, and differs between seeds and forks", () => {
  assertEquals(firstDraws(new Random(5)), firstDraws(new Random(5)));
  const streams = [1, 2, 11, 12].map((seed) => new Random(seed))
    .flatMap((random) => [random, ...[1, 2, 11, 12].map((label) => random.fork(label))]);
  assertEquals(new Set(streams.map(firstDraws)).size, streams.length);
});

Deno.test("Random.fork does not depend on the draws made so far", () => {
  const used = new Random(5);
  used.uniform();
  assertEquals(firstDraws(used.fork("a")), firstDraws(new Random(5).fork("a")));
});

Deno.test("Random.uniform is never 0 or 1, even for the extreme bits", () => {
  for (const bits of [0, -1]) {
    const value = Object.assign(new Random(1), { int32: () => bits }).uniform();
    assert(value > 0 && value < 1, `${value}`);
  }
});

Deno.test("Random.below gives each number equally often", () => {
  const random = new Random(1);
  const values = listOf(DRAWS, () => random.below(5));
  assertClose(listOf(5, (k) => shareOf(values, (v) => v === k)), Array(5).fill(0.2), 0.015);
});

Deno.test("Random.normal follows the normal distribution", () => {
  const random = new Random(1);
  const values = listOf(DRAWS, () => random.normal());
  const shares = [-2, -1, 0, 1, 2].map((cut) => shareOf(values, (v) => v < cut));
  assertClose(shares, [0.0228, 0.1587, 0.5, 0.8413, 0.9772], 0.015);
});

Deno.test("Random.permutation gives each order equally often", () => {
  const random = new Random(1);
  const orders = listOf(DRAWS, () => random.permutation(3).join(""));
  for (const order of ["012", "021", "102", "120", "201", "210"]) {
    assertClose(shareOf(orders, (drawn) => drawn === order), 1 / 6, 0.013);
  }
});
