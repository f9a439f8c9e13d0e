// Problems in which the follower picks, of its best responses, the worst for the leader. A leader's
// constraint must hold for all of them. Each optimum differs from the optimistic one.

import { P15 } from "./standard.ts";
import { box, numberedSuite, type TestProblem } from "../test_problem.ts";

export const PESSIMISTIC: readonly TestProblem[] = numberedSuite("PESSIMISTIC", [
  // A face of a linear program. y = (0, 1) is always a response, so F = 100 x.
  {
    ...P15,
    source: `${P15.source}, read pessimistically`,
    optimum: { x: [1], y: [0, 1], leader: 100, follower: 1 },
  },
  // A straight valley. The worst y1 is min(x, 2), so F = (x - 2)^2 + x up to x = 2, and 2 or more
  // beyond.
  {
    leader: { bounds: [[0, 3.5]], objective: ([x], [y1]) => (x - 2) ** 2 + y1 },
    follower: { bounds: box(2, 0, 2), objective: ([x], [y1, y2]) => (y1 + y2 - x) ** 2 },
    optimum: { x: [1.5], y: [1.5, 0], leader: 1.75, follower: 0 },
  },
  // Two equal basins, y = ±sqrt x. F = (x - 1.5)^2 + 2 sqrt x has its one interior minimum at 1.
  {
    leader: { bounds: [[0.25, 4]], objective: ([x], [y]) => (x - 1.5) ** 2 + 2 * y },
    follower: { bounds: [[-3, 3]], objective: ([x], [y]) => (y ** 2 - x) ** 2 },
    optimum: { x: [1], y: [1], leader: 2.25, follower: 0 },
  },
  // The responses fill [x - 1, x + 1]. The upper end limits x to 2, and the lower end gives
  // F = (x - 4)^2 - x + 1, which falls until then.
  {
    leader: {
      bounds: [[0, 5]],
      objective: ([x], [y]) => (x - 4) ** 2 - y,
      constraints: (_x, [y]) => [y - 3],
    },
    follower: { bounds: [[-2, 7]], objective: ([x], [y]) => Math.max(0, Math.abs(y - x) - 1) ** 2 },
    optimum: { x: [2], y: [1], leader: 3, follower: 0 },
  },
  // The follower ignores y1, whose worst end switches: F = max((x + 1)^2, (x - 2)^2) + x / 2.
  {
    leader: { bounds: [[-1, 3]], objective: ([x], [y1, y2]) => (y1 - x) ** 2 + y2 / 2 },
    follower: { bounds: [[-1, 2], [-2, 4]], objective: ([x], [, y2]) => (y2 - x) ** 2 },
    optimum: { x: [0.5], y: [2, 0.5], leader: 2.5, follower: 0 },
  },
  // A circular valley of radius x. The worst point is x (0.6, 0.8), so F = (x - 4)^2 + 5 x.
  {
    leader: { bounds: [[0.5, 3]], objective: ([x], [y1, y2]) => (x - 4) ** 2 + 3 * y1 + 4 * y2 },
    follower: {
      bounds: box(2, -3, 3),
      objective: ([x], [y1, y2]) => (y1 ** 2 + y2 ** 2 - x ** 2) ** 2,
    },
    optimum: { x: [1.5], y: [0.9, 1.2], leader: 13.75, follower: 0 },
  },
  // Three equal basins, y = x1 - 1, x1 and x1 + 1. The last term of F is x1 x2 + |x2| at worst,
  // which leaves F convex.
  {
    leader: {
      bounds: [[-0.4, 0.4], [-1, 2]],
      objective: ([x1, x2], [y]) => (x1 - 0.3) ** 2 + (x2 - 1) ** 2 + x2 * y,
    },
    follower: {
      bounds: [[-1.5, 1.5]],
      objective: ([x1], [y]) => Math.sin(Math.PI * (y - x1)) ** 2,
    },
    optimum: { x: [1 / 15, 7 / 15], y: [16 / 15], leader: 251 / 300, follower: 0 },
  },
  // A face of a linear program, y1 + y2 = x, under a leader's constraint. The end (0, x) limits x
  // to 1.5, and the end (x, 0) gives F = -x.
  {
    leader: {
      bounds: [[0, 4]],
      objective: ([x], [y1]) => y1 - 2 * x,
      constraints: ([x], [, y2]) => [x + y2 - 3],
    },
    follower: {
      sense: "max",
      bounds: box(2, 0, 4),
      objective: (_x, [y1, y2]) => y1 + y2,
      constraints: ([x], [y1, y2]) => [y1 + y2 - x],
    },
    optimum: { x: [1.5], y: [1.5, 0], leader: -1.5, follower: 1.5 },
  },
]).map((problem) => ({ ...problem, attitude: "pessimistic" }));
