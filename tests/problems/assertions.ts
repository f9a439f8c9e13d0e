import { assert, assertEquals } from "../deps.ts";

/** Compares numbers, or lists of them, relative to max(1, |expected|). */
export function assertClose(actual, expected, tolerance = 1e-9, label = "") {
  const [got, wanted] = [[actual].flat(2), [expected].flat(2)];
  assertEquals(got.length, wanted.length, `${label}: lengths differ`);
  wanted.forEach((value, i) =>
    assert(
      Math.abs(got[i] - value) <= tolerance * Math.max(1, Math.abs(value)),
      `${label}: ${got[i]} is not ${value}`,
    )
  );
}

/** The largest amount by which a level's constraints are broken. */
export function violation(level, x, y) {
  const equalities = level.equalities?.(x, y) ?? [];
  return Math.max(0, ...level.constraints?.(x, y) ?? [], ...equalities.map(Math.abs));
}

/** The stated optimum lies in the boxes, is feasible and has the stated values. */
export function assertConsistent({ name, leader, follower, optimum }) {
  const { x, y } = optimum;
  for (
    const [level, own, value] of [[leader, x, optimum.leader], [follower, y, optimum.follower]]
  ) {
    assertEquals(own.length, level.bounds.length, name);
    assert(level.bounds.every(([low, high], i) => low <= own[i] && own[i] <= high), `${name}: box`);
    assert((level.integers ?? []).every((i) => Number.isInteger(own[i])), `${name}: integers`);
    assert(violation(level, x, y) <= 1e-9, `${name}: infeasible`);
    assertClose(level.objective(x, y), value, 1e-9, name);
  }
}
