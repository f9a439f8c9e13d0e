import { checkWholeNumber } from "../../lib/input/check.ts";
import { Random } from "../../lib/numerics/random.ts";
import { OWN_SOURCE } from "../test_problem.ts";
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
