// Optima at the one x where the follower is indifferent, or where its response switches.
import { solves } from "./support.ts";

// Below x = 2 the follower takes y = 1. At x = 2 every y ties, and y = 1 would give 2.2.
solves("settles the tie of a follower that is indifferent at a bound", {
  leader: { bounds: [[0, 2]], objective: ([x], [y]) => 1 - 0.4 * x + x * y },
  follower: { bounds: [[0, 1]], objective: ([x], [y]) => y * (x - 2) },
  value: 0.2,
  within: 1e-3,
  response: "verified",
  warning: /rests on a tie.* gives the leader [12]\./,
});

// The supplier makes all or nothing, but at the price of 28.740. The buyer takes 18 units there.
solves("finds the one price at which a part of the output can be had", {
  leader: {
    bounds: [[0, 100]],
    objective: ([price], [made]) => price * made,
    constraints: (_, [made]) => [18 - made, made - 22],
  },
  follower: {
    bounds: [[0, 50]],
    objective: ([price], [made]) => (37 - price - price * price / 100) * made,
  },
  value: 517.3214,
  within: 0.05,
  warning: /rests on a tie.* breaks the leader's constraints/,
});

solves("finds the x at which all of the follower's wells are level", {
  leader: { bounds: [[-1, 2]], objective: (_, [y]) => y },
  follower: {
    bounds: [[-2, 2]],
    objective: ([x], [y]) =>
      (x - 0.4) * Math.sin(2 * y) * (1 + 0.3 * y) * Math.exp(-((y - 0.5) ** 2)),
  },
  value: -2,
  within: 1e-3,
});

// y = 2 for x from 1 - 1 / √2 to 1.
solves("finds a short range of x where the response is at the far bound", {
  leader: { bounds: [[-2, 3]], objective: ([x], [y]) => x - 2 * y },
  follower: {
    bounds: [[-1, 2]],
    objective: ([x], [y]) => (x - 1) * (y * y / 2 - (x - 1) ** 2 * y),
  },
  value: -3 - Math.SQRT1_2,
  within: 1e-3,
});

// The low equilibrium vanishes at a subsidy of 0.2332, and just above that the share is 0.9934.
solves("gives a pessimist the least subsidy that leaves one equilibrium", {
  attitude: "pessimistic",
  leader: { bounds: [[0, 1]], sense: "max", objective: ([subsidy], [share]) => share - subsidy },
  follower: {
    bounds: [[0, 1]],
    objective: () => 0,
    equalities: ([subsidy], [share]) => [share - 1 / (1 + Math.exp(-8 * (share - 0.6 + subsidy)))],
  },
  value: 0.7602,
  within: 1e-2,
  warning: /^$/,
});
