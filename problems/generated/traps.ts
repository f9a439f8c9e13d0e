// Seeded families of problems that tempt a solver into a false answer, or hide the optimum from it.
// The seed picks one of a family's forms in turn, and draws its numbers.
import { Random } from "../../lib/numerics/random.ts";
import { dot } from "../../lib/numerics/vector.ts";
import type { Point } from "../../lib/problem.ts";
import { between } from "../draws.ts";
import { box, OWN_SOURCE, repeat, type TestProblem, withOptimumAt } from "../test_problem.ts";
import { checkSeed } from "../transformations/variation.ts";

/** A problem with its optimal point. */
type Form = (
  random: Random,
) => Pick<TestProblem, "leader" | "follower"> & { x: number[]; y: number[] };

const sum = (values: Point) => values.reduce((a, b) => a + b, 0);
const draws = (random: Random, count: number, low: number, high: number) =>
  Array.from({ length: count }, () => between(random, low, high));

/** Each supplier makes all or nothing, but at the price that covers its cost. The buyer wants a part. */
const suppliers: Form = (random) => {
  const count = 1 + random.below(3);
  const [costs, needs, weight] = [draws(random, count, 10, 40), draws(random, count, 20, 40), 4];
  return {
    leader: {
      bounds: box(count, 0, 100),
      objective: (prices, made) =>
        dot(prices, made) + weight * sum(made.map((amount, i) => (amount - needs[i]) ** 2)),
    },
    follower: {
      bounds: box(count, 0, 50),
      objective: (prices, made) =>
        dot(made, prices.map((price, i) => (costs[i] - price) * (1 + price / 100))),
    },
    x: costs,
    y: needs.map((need, i) => need - costs[i] / (2 * weight)),
  };
};

/** Drivers split between two roads only at the toll that makes them equal, and the tolled one wears. */
const roads: Form = (random) => {
  const [saving, wear] = [between(random, 2, 8), between(random, 0.6, 2)];
  return {
    leader: {
      bounds: [[0, 12]],
      sense: "max",
      objective: ([toll], [flow]) => toll * flow - wear * flow ** 2,
    },
    follower: {
      bounds: box(2, 0, 10),
      objective: ([toll], flows) => dot([3 + toll, 3 + saving], flows),
      equalities: (_, flows) => [sum(flows) - 10],
    },
    x: [saving],
    y: [saving / (2 * wear), 10 - saving / (2 * wear)],
  };
};

/** The follower's wells turn into hills as x passes one value, and there the ground is level. */
const wells: Form = (random) => {
  const [turn, wish, phase] = [
    between(random, -1, 1),
    between(random, -1.5, 1.5),
    between(random, 0, 6),
  ];
  return {
    leader: { bounds: [[-2, 2]], objective: ([x], [y]) => (y - wish) ** 2 + (x - turn) ** 2 / 10 },
    follower: {
      bounds: [[-2, 2]],
      objective: ([x], [y]) => (x - turn) * Math.sin(3 * y + phase) * (3 + y),
    },
    x: [turn],
    y: [wish],
  };
};

/** A polynomial is fitted to points of itself on a short range, and x is its constant term. */
const fit: Form = (random) => {
  const [rest, wish] = [draws(random, 3 + random.below(3), -2, 2), between(random, 1, 2.5)];
  const residual = (x: number, y: Point, t: number) =>
    [x, ...rest].reduce((total, truth, i) => total + (y[i] - truth) * t ** i, 0);
  const places = repeat(12, 0).map((_, k) => 1 + k / 11);
  return {
    leader: { bounds: [[-3, 3]], objective: ([x], [constant]) => (x - wish) ** 2 + constant ** 2 },
    follower: {
      bounds: box(rest.length + 1, -10, 10),
      objective: ([x], y) => sum(places.map((t) => residual(x, y, t) ** 2)),
    },
    x: [wish / 2],
    y: [wish / 2, ...rest],
  };
};

/** Two sources cost the same, and a small quadratic term splits the load. */
const smallCurvature: Form = (random) => {
  const [choke, size] = [between(random, 4, 7), 10 ** between(random, -5, -4)];
  return {
    leader: { bounds: [[0, 10]], sense: "max", objective: ([price], [bought]) => price * bought },
    follower: {
      bounds: box(2, 0, 100),
      objective: ([price], [a, b]) => 3 * (a + b) + size * ((price - choke) * a + a * a / 20),
      constraints: (_, y) => [80 - sum(y)],
    },
    x: [choke / 2],
    y: [5 * choke, 80 - 5 * choke],
  };
};

/** A tiny surcharge keeps the follower from the source that the leader would like it to use. */
const smallSurcharge: Form = (random) => {
  const [wish, surcharge] = [between(random, 2, 8), 10 ** between(random, -11, -8)];
  return {
    leader: { bounds: [[1, 10]], objective: ([demand], [liked]) => (demand - wish) ** 2 - liked },
    follower: {
      bounds: box(2, 0, 12),
      objective: (_, y) => dot([1 + surcharge, 1], y),
      constraints: ([demand], y) => [demand - sum(y)],
    },
    x: [wish],
    y: [0, wish],
  };
};

/** A mixture at equilibrium. The leader would like less of a species than its tiny true share. */
const trace: Form = (random) => {
  const [energies, wish] = [
    [0, between(random, 0.5, 2), between(random, 25, 36)],
    between(random, 2, 2.8),
  ];
  const sharesAt = (heat: number) => {
    const weights = energies.map((energy) => Math.exp(-energy / heat));
    return weights.map((weight) => weight / sum(weights));
  };
  return {
    leader: {
      bounds: [[1.8, 3]],
      objective: ([heat], y) => (heat - wish) ** 2 + 0.05 * Math.log(y[2] / sharesAt(heat)[2]),
    },
    follower: {
      bounds: box(3, 1e-20, 1),
      logarithmic: [0, 1, 2],
      objective: ([heat], y) => dot(y, y.map((share, i) => energies[i] / heat + Math.log(share))),
      equalities: (_, y) => [sum(y) - 1],
    },
    x: [wish],
    y: sharesAt(wish),
  };
};

/** The leader pays to shrink a knapsack, whose items are worth about their weight. Neighbours may add a `synergy`. */
function knapsack(items: number, synergy: number): Form {
  return (random) => {
    const weights = draws(random, items, 10, 70).map(Math.round);
    const worths = weights.map((weight) => weight + 5 + random.below(11));
    const [capacity, price] = [Math.round(0.45 * sum(weights)), between(random, 11, 13)];
    const worth = (y: Point) => dot(worths, y) + synergy * dot(y.slice(1), y);
    const excess = (cut: number, y: Point) => dot(weights, y) - capacity + 10 * cut;
    const best = repeat(4, 0).map(() => ({ worth: 0, y: repeat(items, 0) }));
    for (let code = 0; code < 2 ** items; code++) {
      const y = weights.map((_, i) => code >> i & 1);
      for (let cut = 0; cut < best.length && excess(cut, y) <= 0; cut++) {
        if (worth(y) > best[cut].worth) best[cut] = { worth: worth(y), y };
      }
    }
    const costs = best.map(({ worth }, cut) => worth + price * cut);
    const cut = costs.indexOf(Math.min(...costs));
    return {
      leader: {
        bounds: [[0, best.length - 1]],
        integers: [0],
        objective: ([cut], y) => worth(y) + price * cut,
      },
      follower: {
        bounds: box(items, 0, 1),
        integers: [...weights.keys()],
        sense: "max",
        objective: (_, y) => worth(y),
        constraints: ([cut], y) => [excess(cut, y)],
      },
      x: [cut],
      y: best[cut].y,
    };
  };
}

/** An order is made up exactly of packs of five sizes, and the leader taxes the smallest. */
const packs: Form = (random) => {
  const sizes = [5, 12, 19, 27, 36].map((size, i) =>
    i === 0 ? size + random.below(2) : size + random.below(5)
  );
  const costs = sizes.map((size, i) => size * (i === 0 ? 0.5 : between(random, 1, 1.25)));
  const order = dot(sizes, sizes.map(() => 1 + random.below(5)));
  const costsAt = (fee: number) => costs.with(0, costs[0] + fee);
  // By dynamic programming over the size of the order.
  const responses = repeat(6, 0).map((_, fee) => {
    const best: (number[] | undefined)[] = [repeat(sizes.length, 0)];
    for (let total = 1; total <= order; total++) {
      const ways = sizes.flatMap((size, i) =>
        best[total - size] ? [best[total - size]!.with(i, best[total - size]![i] + 1)] : []
      );
      best.push(ways.sort((a, b) => dot(costsAt(fee), a) - dot(costsAt(fee), b))[0]);
    }
    return best[order]!;
  });
  const takings = responses.map(([small], fee) => fee * small);
  const fee = takings.indexOf(Math.max(...takings));
  return {
    leader: {
      bounds: [[0, responses.length - 1]],
      integers: [0],
      sense: "max",
      objective: ([fee], [small]) => fee * small,
    },
    follower: {
      bounds: sizes.map((size) => [0, Math.floor(order / size)]),
      integers: [...sizes.keys()],
      objective: ([fee], y) => dot(costsAt(fee), y),
      equalities: (_, y) => [dot(sizes, y) - order],
    },
    x: [fee],
    y: responses[fee],
  };
};

/** A household's model runs only on baskets that spend its income, and the leader sets one price. */
const budgetBand: Form = (random) => {
  const [tastes, income, wish] = [
    draws(random, 2 + random.below(3), 1, 3),
    between(random, 8, 12),
    between(random, 1.5, 3),
  ];
  const pricesAt = (price: number) => repeat(tastes.length, 1).with(0, price);
  const y = tastes.map((taste, i) => income * taste / sum(tastes) / pricesAt(wish)[i]);
  // This weight makes the leader's slope vanish at `wish`.
  const pull = y[0] / wish;
  return {
    leader: {
      bounds: [[1, 4]],
      objective: ([price], [bought]) => (price - wish) ** 2 + pull * price + bought,
    },
    follower: {
      bounds: box(tastes.length, 0.01, 12),
      sense: "max",
      domain: ([price], y) => [Math.abs(dot(pricesAt(price), y) - income) - 1e-7],
      objective: (_, y) => dot(tastes, y.map(Math.log)),
    },
    x: [wish],
    y,
  };
};

/** The leader's shares must add up to exactly 1, and so must the first two to a half. */
const shares: Form = (random) => {
  const weights = draws(random, 4 + random.below(3), 1, 5);
  const half = (group: Point) =>
    group.map((weight) => 0.5 / weight / sum(group.map((other) => 1 / other)));
  const x = [...half(weights.slice(0, 2)), ...half(weights.slice(2))];
  return {
    leader: {
      bounds: box(x.length, 0, 1),
      domain: (x) => [sum(x) - 1, 1 - sum(x), Math.abs(x[0] + x[1] - 0.5) - 1e-9],
      objective: (x, [y]) => dot(weights, x.map((share) => share ** 2)) + (y - x[0]) ** 2,
    },
    follower: { bounds: [[-1, 2]], objective: ([x], [y]) => (y - x) ** 2 },
    x,
    y: [x[0]],
  };
};

/** The follower's best lies in a small piece of its feasible set, which touches a bound. */
const sliver: Form = (random) => {
  const [reach, place] = [between(random, 0.15, 0.4), between(random, 1, 9)];
  return {
    leader: { bounds: [[1, 2]], objective: ([x], [a]) => (x - 1.5) ** 2 + a },
    follower: {
      bounds: box(2, 0, 10),
      sense: "max",
      objective: ([x], [a, b]) => x * a - (b - place) ** 2 / 100,
      constraints: (
        _,
        [a, b],
      ) => [
        ((a - 3) ** 2 + (b - 5) ** 2 - 9) * ((a - 10) ** 2 + (b - place) ** 2 - reach ** 2) / 100,
      ],
    },
    x: [1.5],
    y: [10, place],
  };
};

const FORMS = {
  "SWITCH": [suppliers, roads, wells],
  "NEAR-TIE": [fit, smallCurvature, smallSurcharge, trace],
  "PACKING": [knapsack(15, 0), knapsack(12, 9), packs],
  "THIN": [budgetBand, shares, sliver],
};

export type TrapFamily = keyof typeof FORMS;

export function trapProblem(family: TrapFamily, seed: number): TestProblem {
  const name = `${family}-${checkSeed(seed)}`;
  const forms = FORMS[family];
  const { x, y, ...levels } = forms.at((seed - 1) % forms.length)!(new Random(name));
  return withOptimumAt({ name, source: OWN_SOURCE, ...levels }, x, y);
}
