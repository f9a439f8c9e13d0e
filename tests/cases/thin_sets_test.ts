// Feasible sets that are thin, or in separate pieces.
import { solve } from "../../mod.ts";
import { assertRejects } from "../deps.ts";
import { box, dot, solves, total } from "./support.ts";

// The follower's best is (8, 49 x), in a small piece at a bound, so x = 1.
solves("finds a sliver of the follower's feasible set", {
  leader: { bounds: [[1, 2]], objective: ([x], [, b]) => 4 * (x - 1.6) ** 2 + (b - 25) ** 2 / 400 },
  follower: {
    bounds: [[-3, 8], [-90, 150]],
    sense: "max",
    objective: (_, [, b]) => b,
    constraints: (
      [x],
      [a, b],
    ) => [b - x * (a - 1) ** 2, 9 * x * (a - 3) - b, b - 9 * (a + 6 - x) * (a - x + 3)],
  },
  value: 2.88,
  within: 1e-3,
});

/** `value`, unless the point that it is for lies outside the domain. */
function inside(holds, value) {
  if (!holds) throw new Error("called outside the domain");
  return value;
}

// The tolled flow is 2.5 - 0.75 toll, so the toll is 5/3.
solves("keeps the follower within a band of its domain", {
  leader: { bounds: [[0, 6]], sense: "max", objective: ([toll], [a]) => toll * a },
  follower: {
    bounds: box(4, 0, 10),
    domain: (_, y) => [Math.abs(total(y) - 10) - 1e-6],
    objective: ([toll], y) => inside(Math.abs(total(y) - 10) <= 1e-6, dot(y, y) / 2 + toll * y[0]),
  },
  value: 25 / 12,
  within: 2e-3,
  response: "verified",
});

// Each flow is 5, whatever the toll.
solves("does not vouch for a response in a domain that it cannot search", {
  leader: { bounds: [[0, 1]], objective: ([toll]) => toll },
  follower: {
    bounds: box(2, 0, 10),
    domain: (_, [a, b]) => [Math.abs(a - 5) + Math.abs(b - 5) - 1e-6],
    objective: (_, y) => dot(y, y),
  },
  options: { start: { x: [0], y: [5, 5] } },
  value: 0,
  within: 1e-6,
  response: "solved",
  warning: /too thin/,
});

// Each share is proportional to 1 / (i + 1).
solves("keeps the leader on an exact equality of its domain", {
  leader: {
    bounds: box(4, 0, 1),
    domain: (x) => [total(x) - 1, 1 - total(x)],
    objective: (x, y) => inside(total(x) === 1, total(y.map((share, i) => (i + 1) * share ** 2))),
  },
  follower: { respond: (x) => inside(total(x) === 1, x) },
  value: 12 / 25,
  within: 1e-3,
});

// The point of the unit circle that is furthest along (3, 4).
solves("follows a curved band", {
  leader: {
    bounds: box(2, -2, 2),
    sense: "max",
    domain: (x) => [Math.abs(dot(x, x) - 1) - 1e-8],
    objective: (_, [y]) => y,
  },
  follower: { respond: (x) => [inside(Math.abs(dot(x, x) - 1) <= 1e-8, dot([3, 4], x))] },
  value: 5,
  within: 1e-4,
});

Deno.test("solve() says that a domain holds no point", async () => {
  const leader = {
    bounds: box(2, 0, 1),
    domain: (x) => [total(x) - 3, 3 - total(x)],
    objective: () => 0,
  };
  await assertRejects(
    () => solve({ leader, follower: { respond: (x) => x } }),
    Error,
    "no answer: no point was found inside the domain",
  );
});
