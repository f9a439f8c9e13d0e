import { checkWholeNumber } from "../../lib/input/check.ts";
import { Random } from "../../lib/numerics/random.ts";
import type { Level } from "../../lib/problem.ts";
import { box, OWN_SOURCE } from "../test_problem.ts";
import { seedOf } from "../transformations/variation.ts";
import type { Application, GeneratorOptions } from "./application.ts";

const MAX_SIZE = 100;

/** Checks a generator's arguments, and draws its levels from a stream that they fix. */
export function generate(
  family: string,
  size: number,
  options: GeneratorOptions,
  draw: (random: Random) => Pick<Application, "leader" | "follower">,
): Application {
  checkWholeNumber("size", size, 1, MAX_SIZE);
  const seed = seedOf(options);
  const name = `${family}-${size}${seed === 1 ? "" : `-${seed}`}`;
  return { name, source: OWN_SOURCE, ...draw(new Random(name)) };
}

export function listOf<T>(length: number, make: (index: number) => T): T[] {
  return Array.from({ length }, (_, i) => make(i));
}

/** `size` variables that are 0 or 1. */
export function choices(size: number): Pick<Level, "bounds" | "integers"> {
  return { bounds: box(size, 0, 1), integers: listOf(size, (j) => j) };
}

/** The same, of which at most `share` may be 1. */
export function atMostChosen(
  size: number,
  share: number,
): Pick<Level, "bounds" | "integers" | "domain"> {
  const most = Math.ceil(share * size);
  return { ...choices(size), domain: (x) => [x.reduce((a, b) => a + b) - most] };
}
