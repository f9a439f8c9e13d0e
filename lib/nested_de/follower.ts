import { Population } from "../de/population.ts";
import { VarianceStop } from "../de/variance_stop.ts";
import { Variation } from "../de/variation.ts";
import { FAILED, type Score, type Sweep, type SweepingTask } from "../evaluation/request.ts";
import type { Box } from "../numerics/box.ts";
import type { Random } from "../numerics/random.ts";
import type { Point } from "../problem.ts";
import type { NestedDeSettings } from "../input/nested_de_settings.ts";

/** A solve ends when nothing but failures came of this many generations. */
const PATIENCE = 10;

/** A follower's point with its score. */
export interface Response {
  y: Point;
  score: Score;
}

/** Algorithm 2. One instance serves all of a run's follower solves, one after another. */
export class FollowerDe {
  readonly #box: Box;
  readonly #generations: number;
  readonly #parents: Population;
  readonly #trials: Population;
  readonly #variation: Variation;
  readonly #stop: VarianceStop;

  constructor(box: Box, settings: NestedDeSettings) {
    const dimension = box.low.length;
    this.#box = box;
    this.#generations = settings.followerGenerations;
    this.#parents = new Population(settings.followerPopulation, dimension);
    this.#trials = new Population(settings.followerPopulation, dimension);
    this.#variation = new Variation(box, settings);
    this.#stop = new VarianceStop(dimension, settings.followerTolerance);
  }

  /** The best point found at `x`, unless every evaluation failed. `starts` are first members. */
  *solve(x: Point, starts: readonly Point[], random: Random): SweepingTask<Response | undefined> {
    const parents = this.#parents;
    const trials = this.#trials;
    parents.sample(this.#box, random);
    starts.forEach((y, i) => y.forEach((value, j) => parents.points[i][j] = value));
    yield sweepOf(x, parents);
    this.#stop.start(parents.points);
    const sweep = sweepOf(x, trials);
    for (let g = 0; g < this.#generations && !this.#stop.isMet(parents.points); g++) {
      if (g === PATIENCE && parents.values[parents.best()] === FAILED.value) break;
      this.#variation.breed(parents, trials.points, random);
      yield sweep;
      parents.challengeAll(trials);
    }
    const best = parents.best();
    const [value, violation] = [parents.values[best], parents.violations[best]];
    if (value === FAILED.value) return undefined;
    const score = { value, violation, constraints: [], equalities: [] };
    return { y: parents.points[best].slice(), score };
  }
}

function sweepOf(x: Point, { points, values, violations }: Population): Sweep {
  return { x, ys: points, values, violations };
}
