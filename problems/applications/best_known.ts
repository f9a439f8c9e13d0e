// The best points known. A benchmark that beats one says so, and it is then replaced here.

import type { BestKnown } from "./application.ts";

const RESTARTS = "L-BFGS-B from random starts, then a direct search";
const EVOLUTION = "several long runs of differential evolution, then a direct search";
const ANNEALING = "several long runs of simulated annealing";
const EXACT = "the equivalent convex quadratic program, so it is the optimum";

// deno-fmt-ignore
export const BEST_KNOWN: Readonly<Record<string, BestKnown>> = {
  "harker-friesz-low": {
    value: 199.62526,
    foundBy: RESTARTS,
    x: [0, 0, 0, 0, 0, 5.1946, 0, 0, 0, 0, 0, 0, 0, 0, 0, 7.5962],
  },
  "harker-friesz-high": {
    value: 522.64391,
    foundBy: RESTARTS,
    x: [0, 4.6144, 9.9104, 0, 0, 7.3738, 0, 0.5922, 0, 0, 0, 0, 0, 1.3153, 0, 20],
  },
  "sioux-falls": {
    value: 80.740567,
    foundBy: RESTARTS,
    x: [
      5.23943, 2.07425, 5.28407, 2.01054, 2.52268, 2.5019, 3.0398, 4.90491, 3.16925, 4.89025,
    ],
  },
  "ridge-10": {
    value: 0.65946207,
    foundBy: EVOLUTION,
    x: [-0.2739, 3, -2.4751, -4, 0.5633, -0.6812, 3, 3, -4, 3],
  },
  "ridge-20": {
    value: 0.89093026,
    foundBy: EVOLUTION,
    x: [
      -4, -4, -0.6873, -4, 3, 3, 3, -0.0886, -4, -0.6039, 3, -0.3112, -4, -0.185, -4, -0.6907,
      -4, -1.2537, -0.7583, 3,
    ],
  },
  "ridge-30": {
    value: 0.91776093,
    foundBy: EVOLUTION,
    x: [
      3, 3, -0.1956, -1.3418, -4, -4, -4, 3, -4, -0.0802, -0.6291, -0.319, -4, -4, 3, 3, -1.011,
      3, -4, -1.38, -4, -3.0251, -4, 3, -0.5727, -4, -0.8642, -0.7336, -1.9486, -0.6553,
    ],
  },
  "bidding-3": {
    value: 6962.021,
    foundBy: EVOLUTION,
    x: [61.19546469, 67.92462463, 46.60912841],
  },
  "bidding-4": {
    value: 11227.008,
    foundBy: EVOLUTION,
    x: [52.54719521, 61.19191675, 40.35819345, 69.46080197],
  },
  "bidding-6": {
    value: 12668.841,
    foundBy: EVOLUTION,
    x: [23.865553, 39.076716, 31.976314, 62.203518, 64.751062, 62.203518],
  },
  "worst-case-10": {
    value: 7.9252385,
    foundBy: EXACT,
    x: [
      -1.16380793, -0.2592147, 1.04461699, -0.6989505, 1.27041987, -1.50523481, -0.14051727,
      -0.62523245, 1.12388465, 0.18227449,
    ],
  },
  "worst-case-20": {
    value: 20.314479,
    foundBy: EXACT,
    x: [
      -0.6515601, -1.0324186, 0.5628573, 1.2654552, -0.4359878, -0.8559663, -1.4795723,
      0.3795205, -1.1344219, -1.08693, -0.5715076, 0.2849447, 0.3126845, -1.7195708, 1.2172418,
      1.4618612, 1.744363, -0.0194262, 0.1594095, -0.7958775,
    ],
  },
  "harker-friesz-lanes": {
    value: 522.89235,
    foundBy: ANNEALING,
    x: [0, 5, 10, 0, 0, 7, 0, 1, 0, 0, 0, 0, 0, 1, 0, 20],
  },
  "widening-20": {
    value: 385.28095,
    foundBy: ANNEALING,
    x: [0, 0, 1, 0, 1, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1],
  },
  "widening-40": {
    value: 428.44916,
    foundBy: ANNEALING,
    x: [
      0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1,
      1, 1, 1, 0, 0, 0, 0, 0, 0,
    ],
  },
  "interdiction-34": {
    value: 13.340715,
    foundBy: ANNEALING,
    x: [
      0, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
      0, 0, 0,
    ],
  },
  "interdiction-80": {
    value: 20.808223,
    foundBy: ANNEALING,
    x: [
      1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0,
      0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0,
      0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0,
    ],
  },
  "features-20": {
    value: 0.98646467,
    foundBy: ANNEALING,
    x: [0, 0, 1, 0, 0, 1, 1, 1, 1, 0, 1, 1, 0, 0, 1, 0, 1, 1, 1, 1],
  },
  "features-30": {
    value: 1.1176246,
    foundBy: ANNEALING,
    x: [0, 1, 0, 1, 0, 0, 1, 0, 1, 0, 1, 1, 0, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 1, 1, 1, 1, 0, 1, 1],
  },
  "sizing-5": {
    value: 57.254244,
    foundBy: ANNEALING,
    x: [1, 6, 1, 1, 1, 2.4777, 4, 0.5, 4, 0.5],
  },
  "sizing-8": {
    value: 73.324422,
    foundBy: ANNEALING,
    x: [1, 1, 2, 7, 1, 1, 1, 1, 4, 0.5, 4, 4, 3.52367, 0.5, 0.5, 0.5],
  },
  "products-6": {
    value: 509.73114,
    foundBy: ANNEALING,
    x: [1, 3, 2, 3, 3, 0, 7.937, 6.83941, 7.016, 6.55323, 7.38354, 7.41043],
  },
};
