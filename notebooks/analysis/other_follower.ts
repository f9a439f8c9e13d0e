// A follower that departs from Algorithm 2, as the paper's figures suggest that its authors' did.
// It enters through `respond`, so the leader is the real one and "nested-de" stays as printed.
import type { Point } from "../../mod.ts";
import type { PaperRow, TestLevel } from "../../problems/mod.ts";
import { Population } from "../../lib/de/population.ts";
import { isNoWorse } from "../../lib/de/selection.ts";
import { VarianceStop } from "../../lib/de/variance_stop.ts";
import { drawPartners } from "../../lib/de/variation.ts";
import { NESTED_DE_DEFAULTS } from "../../lib/nested_de/options.ts";
import { clamp } from "../../lib/numerics/box.ts";
import type { Random } from "../../lib/numerics/random.ts";

const { followerPopulation: SIZE, scaleFactor: F, ...DEFAULTS } = NESTED_DE_DEFAULTS;

/**
 * DE in which a winning trial replaces its parent at once, not at the generation's end, and one
 * member of each first population is the answer of the solve before.
 */
export class OtherFollower {
  evaluations = 0;
  #last?: Point;

  constructor(
    readonly level: TestLevel,
    readonly variant: PaperRow["variant"],
    readonly random: Random,
  ) {}

  respond(x: Point): number[] {
    const { bounds } = this.level;
    const [low, high] = [0, 1].map((end) => bounds.map((range) => range[end]));
    const [parents, trials] = [0, 1].map(() => new Population(SIZE, bounds.length));
    const { points, values, violations } = parents;
    parents.sample({ low, high, integers: [] }, this.random);
    if (this.#last) points[0] = this.#last.slice();
    for (let i = 0; i < SIZE; i++) this.#score(x, parents, i);
    const stop = new VarianceStop(bounds.length, DEFAULTS.followerTolerance);
    stop.start(points);
    const partners = new Int32Array(3 * SIZE);
    const fromBest = this.variant === "best";
    let best = parents.best();
    for (let g = 0; g < DEFAULTS.followerGenerations && !stop.isMet(points); g++) {
      drawPartners(partners, SIZE, this.random);
      for (let i = 0; i < SIZE; i++) {
        const [a, b] = [points[partners[3 * i]], points[partners[3 * i + 1]]];
        const base = points[fromBest ? best : i];
        const goal = fromBest ? base : points[partners[3 * i + 2]];
        const jRand = this.random.below(low.length);
        for (let j = 0; j < low.length; j++) {
          trials.points[i][j] = j === jRand || this.random.uniform() < DEFAULTS.crossoverRate
            ? clamp(base[j] + F * (goal[j] - base[j] + a[j] - b[j]), low[j], high[j])
            : points[i][j];
        }
        this.#score(x, trials, i);
        parents.challenge(trials, i);
        if (!isNoWorse(values[best], violations[best], values[i], violations[i])) best = i;
      }
    }
    return this.#last = points[best];
  }

  #score(x: Point, { points, values, violations }: Population, i: number): void {
    const { objective, constraints, sense } = this.level;
    this.evaluations++;
    values[i] = (sense === "max" ? -1 : 1) * objective(x, points[i]);
    violations[i] = constraints?.(x, points[i]).reduce((sum, g) => sum + Math.max(0, g), 0) ?? 0;
    if (!Number.isFinite(values[i])) values[i] = violations[i] = Infinity;
  }
}
