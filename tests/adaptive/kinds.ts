// One problem of each kind that the method must handle. `best` is the leader's optimum, and
// `least(x)` the follower's, both worked out by hand.
import { basic, F, f } from "../support.ts";
import { cube, problemOf, sixDigits } from "./support.ts";

const { abs, cos, floor, max, min, PI, round } = Math;

const kind = (best, problem, least = () => 0) => ({ best, problem, least });

/** The follower splits x between a and b in any way. */
const split = (leader, attitude, integers = []) =>
  problemOf({ bounds: [[0, 30]], integers: integers.slice(0, 1), ...leader }, {
    bounds: cube(2, 0, 30),
    integers,
    objective: (_, [a, b]) => -a - b,
    constraints: ([x], [a, b]) => [a + b - x],
  }, attitude);

/** It is (x - 10)² - x at best, and (x - 10)² + 2x at worst. */
const share = ([x], [a, b]) => (x - 10) ** 2 + 2 * a - b;
const all = ([x]) => -x;

/** The follower's wells are at y = ±1, and the left one is the deeper while x > 0. */
export const TRAP = kind(
  2,
  basic({ objective: ([x], [y]) => (x - 1) ** 2 + (y - 1) ** 2 + 1 }, {
    objective: ([x], [y]) => min((y - 1) ** 2 + x, (y + 1) ** 2),
  }),
  ([x]) => min(x, 0),
);

export const KINDS = {
  "equalities at both levels": kind(
    2.5,
    problemOf({
      bounds: cube(2, 0, 3),
      objective: ([p, q], [a, b]) => p * p + q * q + a * a + b * b,
      equalities: ([p, q]) => [p * q - 1],
    }, {
      bounds: cube(2, -3, 3),
      objective: ([p, q], [a, b]) => (a - p) ** 2 + (b - q) ** 2,
      equalities: (_, [a, b]) => [a + b - 1],
    }),
    ([p, q]) => (p + q - 1) ** 2 / 2,
  ),
  "a constraint of the leader's on y": kind(2.5, basic({ constraints: (_, [y]) => [1.5 - y] })),
  "a follower whose feasible disc shrinks to a point, and then vanishes": kind(
    -1,
    basic({ objective: ([x], [a, b]) => a * a + b * b - x }, {
      bounds: cube(2, -3, 4),
      objective: (_, [a, b]) => a + b,
      constraints: ([x], [a, b]) => [a * a + b * b + x - 1],
    }),
    ([x]) => -Math.sqrt(2 * max(0, 1 - x)),
  ),
  "a follower that is feasible in one point": kind(
    2,
    basic({}, { objective: (_, [y]) => y, constraints: ([x], [y]) => [y - x, x - y] }),
    ([x]) => x,
  ),
  "many basins of the leader": kind(
    0,
    basic({ objective: ([x], [y]) => (x - 2) ** 2 + 5 - 5 * cos(2 * PI * y) }),
  ),
  "many basins of the follower": kind(
    2,
    basic({}, { objective: ([x], [y]) => (y - x) ** 2 + 3 - 3 * cos(2 * PI * (y - x)) }),
  ),
  "a trap of the follower that the leader would love": TRAP,
  "a face of responses, for an optimist": kind(-10.25, split({ objective: share }), all),
  "a face of responses, for a pessimist": kind(19, split({ objective: share }, "pessimistic"), all),
  "a constraint that a pessimist must meet for every response": kind(
    -3,
    split({ objective: all, constraints: (_, [a]) => [a - 3] }, "pessimistic"),
    all,
  ),
  "whole numbers that tie, for an optimist": kind(
    -10,
    split({ objective: share }, "optimistic", [0, 1]),
    all,
  ),
  "whole numbers that tie, for a pessimist": kind(
    19,
    split({ objective: share }, "pessimistic", [0, 1]),
    all,
  ),
  "a price at which the follower is indifferent": kind(
    -2,
    basic({ objective: ([p], [q]) => -p * q }, {
      bounds: cube(1),
      objective: ([p], [q]) => (p - 2) * q,
    }),
    ([p]) => min(0, p - 2),
  ),
  "whole and real variables at both levels": kind(
    0.04,
    problemOf({
      bounds: cube(2, 0, 5),
      integers: [1],
      objective: ([p, n], [m, b]) => (p - 3.3) ** 2 + (m - 4) ** 2 + (b - 2) ** 2 + (n - 2) ** 2,
    }, {
      bounds: cube(2, 0, 5),
      integers: [0],
      objective: ([p, n], [m, b]) => (m - p) ** 2 + (b - n) ** 2,
    }),
    ([p]) => (round(p) - p) ** 2,
  ),
  "kinks": kind(
    1,
    basic({ objective: ([x], [y]) => abs(x - 2) + 2 * abs(y - 1) }, {
      objective: ([x], [y]) => abs(y - x),
    }),
  ),
  "steps": kind(
    0.25,
    basic({ objective: ([x], [y]) => (x - 2.5) ** 2 + floor(3 * abs(y - 3)) }, {
      objective: ([x], [y]) => (y - floor(x)) ** 2,
    }),
  ),
  "six significant digits": kind(
    2,
    basic({ objective: (x, y) => sixDigits(F(x, y)) }, { objective: (x, y) => sixDigits(f(x, y)) }),
  ),
  "tiny and huge variables": kind(
    2,
    problemOf(
      { bounds: [[-3e-12, 4e-12]], objective: ([x], [y]) => F([x * 1e12], [y / 1e15]) },
      { bounds: [[-5e15, 5e15]], objective: ([x], [y]) => f([x * 1e12], [y / 1e15]) },
    ),
  ),
  "variables far from 0": kind(
    2,
    problemOf(
      { bounds: [[1e8 - 3, 1e8 + 4]], objective: ([x], [y]) => F([x - 1e8], [y + 1e7]) },
      { bounds: [[-1e7 - 5, -1e7 + 5]], objective: ([x], [y]) => f([x - 1e8], [y + 1e7]) },
    ),
  ),
  "a box far wider than the follower's well": kind(
    1,
    basic({ bounds: [[-1e3, 1e3]], objective: ([x], [y]) => (x - 1) ** 2 + (y - 2) ** 2 / 9 }, {
      bounds: [[-1e3, 1e3]],
      objective: (_, [y]) => (y * y - 1) ** 2 + 0.3 * y - 0.1 * y ** 3,
    }),
    () => -0.2,
  ),
};
