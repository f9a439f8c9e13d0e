// Responses that are nearly as good for the follower, and much better for the leader.
import { solve } from "../../mod.ts";
import { assertEquals, assertMatch } from "../deps.ts";
import { box, indices, solves, total } from "./support.ts";

const polynomial = (c, t) => total(c.map((value, i) => value * t ** i));
const unsure = { response: "solved", warning: /nearly level/ };

// Only the quintic's own coefficients leave no residual, so c[0] = x, and x = 1.
solves("takes the true coefficients of an ill-conditioned fit", {
  leader: { bounds: [[-3, 3]], objective: ([x], c) => (x - 2) ** 2 + c[0] ** 2 },
  follower: {
    bounds: box(6, -10, 10),
    objective: ([x], c) =>
      total(
        indices(12).map((k) =>
          (polynomial(c, 1 + k / 11) - polynomial([x, -1, 1, -1, 1, -1], 1 + k / 11)) ** 2
        ),
      ),
  },
  value: 2,
  within: 1e-2,
  ...unsure,
});

// The small term sets a = 10 (6 - price), so the price is 3.
solves("heeds a small term that breaks the follower's tie", {
  leader: { bounds: [[0, 10]], sense: "max", objective: ([price], [a]) => price * a },
  follower: {
    bounds: box(3, 0, 100),
    objective: ([price], [a, b, c]) =>
      40 * (a + b) + 90 * c + 1e-4 * ((price - 6) * a + a * a / 20),
    constraints: (_, y) => [80 - total(y)],
  },
  value: 90,
  within: 0.1,
});

// Each share is proportional to exp(-energy / t). The best t is 2.31, where the last share is 2e-8.
solves("keeps a trace species at its true share", {
  leader: { bounds: [[1, 3]], objective: ([t], n) => (t - 2.5) ** 2 + 0.05 * Math.log(n[2]) },
  follower: {
    bounds: box(3, 1e-20, 1),
    logarithmic: [0, 1, 2],
    objective: ([t], n) =>
      total([0, 1, 40].map((energy, i) => n[i] * (energy / t + Math.log(n[i])))),
    equalities: (_, n) => [total(n) - 1],
  },
  value: -0.85472,
  within: 1e-2,
  ...unsure,
});

Deno.test("solve() does not vouch for a near tie along a kink", async () => {
  const { follower, warnings } = await solve({
    leader: { bounds: [[0, 4]], objective: ([x], [a]) => (x - 3) ** 2 + 4 * a * a },
    follower: {
      bounds: box(2, -10, 10),
      objective: ([x], [a, b]) => Math.abs(a + b - x) + 1e-8 * (a * a + b * b),
    },
  }, { seed: 1 });
  assertEquals(follower.response, "solved");
  assertMatch(warnings.join(), /kink/);
});

// Every y on the diagonal is best, although the terms of the square cancel only to rounding.
solves("still takes a true tie whose values differ by rounding", {
  leader: { bounds: [[0, 3]], objective: ([x], [a]) => (x - 1) ** 2 + (a - 7.3) ** 2 },
  follower: { bounds: box(2, 0, 10), objective: ([x], [a, b]) => x + a * a - 2 * a * b + b * b },
  value: 0,
  within: 1e-6,
  response: "verified",
  warning: /rests on a tie/,
});
