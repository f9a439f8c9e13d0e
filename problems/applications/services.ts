// Designs with whole, categorical and continuous variables, whose customers choose for themselves.
import { dot, plus } from "../../lib/numerics/vector.ts";
import type { Point } from "../../lib/problem.ts";
import { between } from "../draws.ts";
import { box, repeat } from "../test_problem.ts";
import type { Application, GeneratorOptions } from "./application.ts";
import { generate, listOf } from "./generator.ts";

const DESIGNS = 5;
const SEGMENTS = 4;
const BISECTIONS = 60;

/**
 * Mixed sizing. Each of `size` stations gets 1 to 12 servers and a speed, for the least cost of
 * equipment and waiting. The response is the load of each station when no customer gains by moving.
 *
 * ```ts
 * import { stationSizing } from "../mod.ts";
 *
 * stationSizing(5).leader.integers; // [0, 1, 2, 3, 4], and five speeds follow
 * ```
 */
export function stationSizing(size: number, options: GeneratorOptions = {}): Application {
  return generate("sizing", size, options, (random) => {
    const stations = listOf(size, () => ({
      access: between(random, 0.2, 1),
      wage: between(random, 0.3, 0.9),
      power: between(random, 0.05, 0.25),
      crowding: between(random, 0.02, 0.12),
    }));
    const demand = 6 * size;
    // A customer's time is access + (1 + (load / capacity)²) / speed.
    const loadsAt = (x: Point, time: number) =>
      stations.map(({ access }, i) =>
        x[i] * x[size + i] * Math.sqrt(Math.max(0, (time - access) * x[size + i] - 1))
      );
    return {
      leader: {
        bounds: [...box(size, 1, 12), ...box(size, 0.5, 4)],
        integers: listOf(size, (i) => i),
        objective: (x, loads) =>
          stations.reduce((cost, { access, wage, power, crowding }, i) => {
            const [servers, speed] = [x[i], x[size + i]];
            const time = access + (1 + (loads[i] / (servers * speed)) ** 2) / speed;
            return cost + loads[i] * time +
              servers * (wage + power * speed ** 2 + crowding * servers);
          }, 0),
      },
      follower: {
        respond(x) {
          let [low, high] = [0, 1e3];
          for (let k = 0; k < BISECTIONS; k++) {
            const time = (low + high) / 2;
            if (loadsAt(x, time).reduce((a, b) => a + b) < demand) low = time;
            else high = time;
          }
          return loadsAt(x, high);
        },
      },
    };
  });
}

/**
 * A product line. Each of `size` products gets one of five designs, which have no order, and a
 * price, for the most profit. The response is the sales to four kinds of buyer, by a logit choice.
 *
 * ```ts
 * import { productLine } from "../mod.ts";
 *
 * productLine(4).leader.categorical; // [0, 1, 2, 3], and four prices follow
 * ```
 */
export function productLine(size: number, options: GeneratorOptions = {}): Application {
  return generate("products", size, options, (random) => {
    const table = (low: number, high: number) =>
      listOf(size, () => listOf(DESIGNS, () => between(random, low, high)));
    const costs = table(1, 3);
    const segments = listOf(
      SEGMENTS,
      () => ({ buyers: between(random, 10, 40), worths: table(2, 8) }),
    );
    return {
      leader: {
        sense: "max",
        bounds: [...box(size, 0, DESIGNS - 1), ...box(size, 2, 10)],
        categorical: listOf(size, (i) => i),
        objective: (x, sales) => dot(sales, costs.map((cost, i) => x[size + i] - cost[x[i]])),
      },
      follower: {
        respond: (x) =>
          segments.reduce((sales, { buyers, worths }) => {
            const appeals = worths.map((worth, i) => Math.exp(worth[x[i]] - x[size + i]));
            return plus(sales, appeals, buyers / appeals.reduce((a, b) => a + b, 1));
          }, repeat(size, 0)),
      },
    };
  });
}
