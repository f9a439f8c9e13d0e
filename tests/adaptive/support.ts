// Small problems on the unit box.
import { listOf } from "../numerics/support.ts";

export const SEEDS = [1, 2, 3];

export const cube = (size, low = 0, high = 1) => listOf(size, () => [low, high]);

/** A level is an objective of one variable in [0, 1], or the fields that differ from that. */
export function problemOf(leader, follower, attitude) {
  const levelOf = (level) => ({
    bounds: cube(1),
    ...typeof level === "function" ? { objective: level } : level,
  });
  return { leader: levelOf(leader), follower: levelOf(follower), attitude };
}

export const copies = ([x], [y]) => (y - x) ** 2;

/** Wells at y = 0.2 and 0.8, of the values 0 and 0.36 (0.5 - x): the right one wins past x = 0.5. */
export const wells = ([x], [y]) =>
  Math.min(4 * (y - 0.2) ** 2, 4 * (y - 0.8) ** 2 + 0.36 * (0.5 - x));

export const sixDigits = (value) => Number(value.toPrecision(6));
