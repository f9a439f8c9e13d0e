import { Random } from "../../lib/numerics/random.ts";
import { box, dot, solves, total } from "./support.ts";

const random = new Random("cases");
const normal = () => random.normal();

// The cheapest capacities with a mean wait of at most 1 have a + 0.1 = 3 and b + 0.1 = 1.5.
const wait = ([a, b]) => 1 / (a + 0.1) + 1 / (b + 0.1);
solves("meets a noisy constraint in the mean, and not by a lucky draw", {
  leader: {
    bounds: box(2, 0, 10),
    objective: ([a, b]) => a + 4 * b,
    constraints: (_, [wait]) => [wait - 1],
  },
  follower: { respond: (x) => [wait(x) + 0.03 * normal()] },
  truth: ([a, b]) => wait([a, b]) <= 1 ? a + 4 * b : NaN,
  value: 8.5,
  within: 0.25,
});

// y = (x, 1), so x = 2.
solves("sees through the noise of a searched follower", {
  leader: { bounds: [[-2, 6]], objective: ([x], [a, b]) => (x - 3) ** 2 + 2 * a + 2 * b },
  follower: {
    bounds: box(2, -8, 8),
    objective: ([x], [a, b]) => (a - x) ** 2 + (b - 1) ** 2 + 0.2 * normal(),
  },
  truth: ([x]) => (x - 3) ** 2 + 2 * x + 2,
  value: 7,
  within: 0.05,
});

// Sales vary by 10%. The best prices are 7.5, 9 and 10.5.
const sales = (prices) => prices.map((price, i) => 30 + 6 * i - 2 * price);
solves("goes on improving under noise while there is budget", {
  leader: { bounds: box(3, 0, 30), sense: "max", objective: dot },
  follower: { respond: (prices) => sales(prices).map((sold) => sold * (1 + 0.1 * normal())) },
  options: { maxEvaluations: { follower: 3000 } },
  truth: (prices) => dot(prices, sales(prices)),
  value: 495,
  within: 4,
});

// The best staff is 5 and 7, and the four choices next to that are within 0.21.
const delay = ([a, b]) => 36 / (a + 1) + 64 / (b + 1);
solves("does not take the luckiest draw among whole numbers", {
  leader: {
    bounds: box(2, 0, 14),
    integers: [0, 1],
    objective: (staff, [delay]) => total(staff) + delay,
  },
  follower: { respond: (staff) => [delay(staff) + 2 * normal()] },
  options: { maxEvaluations: { follower: 3000 } },
  truth: (staff) => total(staff) + delay(staff),
  value: 26,
  within: 0.22,
});
