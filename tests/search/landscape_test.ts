import {
  beats,
  bestOf,
  compare,
  failed,
  largestMiss,
  moved,
  ranked,
  realGain,
} from "../../lib/search/landscape.ts";
import { assert, assertEquals } from "../deps.ts";
import { sampleOf } from "./support.ts";

const scored = (value, violation = 0) => sampleOf([0], value, [violation]);
const BEST_FIRST = [scored(1), scored(2), scored(8, 1), scored(9, 1), scored(0, 2), scored(NaN)];

Deno.test("compare orders by feasibility, violation and value, with failures last", () => {
  BEST_FIRST.forEach((a, i) =>
    BEST_FIRST.forEach((b, j) => assertEquals(Math.sign(compare(a, b)), Math.sign(i - j)))
  );
  assertEquals(BEST_FIRST.filter(failed), BEST_FIRST.slice(-1));
});

Deno.test("compare ignores the tiny violation of a feasible sample", () => {
  assert(compare(scored(1, 1e-12), scored(2)) < 0);
});

Deno.test("bestOf keeps the first of equals", () => {
  assertEquals(bestOf([sampleOf([0], 2), sampleOf([0.5], 1), sampleOf([1], 1)]).u, [0.5]);
});

Deno.test("beats needs more than the margin, or a clearly lower violation", () => {
  assertEquals([0.9, 1].map((margin) => beats(scored(1), scored(2), margin)), [true, false]);
  assertEquals([0.9, 1 - 1e-9].map((v) => beats(scored(0, v), scored(5, 1), 9)), [true, false]);
  assert(beats(scored(9), scored(0, 1), 99) && !beats(scored(0, 1), scored(9), 0));
  assert(beats(scored(0, 1), scored(NaN), 0) && !beats(scored(NaN), scored(NaN), 0));
});

Deno.test("largestMiss counts an equality on both sides and a constraint on one", () => {
  assertEquals([largestMiss([-9, 2], [1]), largestMiss([2], [-3]), largestMiss([-1], [])], [
    2,
    3,
    0,
  ]);
});

Deno.test("realGain is more than a tie and the noise, and 0 for a failure", () => {
  const precision = { tie: () => 10, noise: (value) => value };
  assert(realGain(precision, scored(3)) > 13);
  assertEquals([scored(0), scored(NaN)].map((sample) => realGain(precision, sample)), [10, 0]);
});

Deno.test("moved changes the given coordinates, and lands exactly on a bound", () => {
  assertEquals(moved([0.5, 0.5, 0.5], [2, 0], [0.5, -4], 0.5), [0, 0.5, 0.75]);
  assertEquals(moved([0.1 + 0.2, 0.5], [0, 1], [-0.3, 0.5 - 1e-15]), [0, 1]);
});

Deno.test("ranked puts ends best first, in a new list", () => {
  const ends = BEST_FIRST.toReversed().map((sample) => ({ sample }));
  assertEquals(ranked(ends), ends.toReversed());
});
