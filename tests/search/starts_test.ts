import { pickStarts } from "../../lib/search/starts.ts";
import { assertEquals } from "../deps.ts";
import { sampleOf } from "./support.ts";

/** A deep basin around 0.2 and a shallow one around 0.8. */
const POOL = [[0.25, 1], [0.8, 5], [0.2, 0], [0.85, 6], [0.15, 2]].map(([u, v]) =>
  sampleOf([u], v)
);
const placesOf = (samples) => samples.map(({ u }) => u[0]);

Deno.test("pickStarts prefers the bottom of another basin to the best one's neighbours", () => {
  assertEquals(placesOf(pickStarts(POOL, new Set(), 2)), [0.2, 0.8]);
});

Deno.test("pickStarts skips a used sample, which still shadows its neighbours", () => {
  assertEquals(placesOf(pickStarts(POOL, new Set([POOL[2]]), 1)), [0.8]);
});

Deno.test("pickStarts prefers the better of two samples that are about equally isolated", () => {
  const pool = [sampleOf([0.09], 2), sampleOf([0.5], 0), sampleOf([0.9], 1)];
  assertEquals(placesOf(pickStarts(pool, new Set(), 3)), [0.5, 0.9, 0.09]);
});

Deno.test("pickStarts leaves out failures and repeats, and puts feasible samples first", () => {
  const pool = [sampleOf([0], NaN), sampleOf([1], -9, [1]), sampleOf([0.5], 1), sampleOf([0.5], 1)];
  assertEquals(placesOf(pickStarts(pool, new Set(), 9)), [0.5, 1]);
});
