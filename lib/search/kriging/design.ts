// The points that are tried before there is a model, and where it has no more to propose.
import type { Task } from "../../evaluation/request.ts";
import type { Random } from "../../numerics/random.ts";
import type { Vector } from "../../numerics/vector.ts";
import { admitted, type Landscape } from "../space/landscape.ts";
import type { Sample } from "../space/sample.ts";
import { Region } from "./region.ts";

const MOST_POINTS = 10;
/** The tries for each point that is wanted, and the steps of a walk for each variable. */
const TRIES = 10;
/** The chance that a mutant differs in one more variable. */
const FURTHER_MUTATION = 0.4;

export class Design<S extends Sample> {
  /** The points that a first model needs. */
  readonly size: number;
  #waiting: Vector[] = [];

  constructor(readonly landscape: Landscape<S>, readonly random: Random) {
    this.size = Math.min(MOST_POINTS, 2 * landscape.space.size + 2);
  }

  #next(count: number, near?: Vector): Vector {
    if (this.#waiting.length === 0) {
      this.#waiting = this.landscape.space.sample(Math.max(count, this.size), this.random, near);
    }
    return this.#waiting.shift()!;
  }

  /**
   * Up to `count` copies of `centre`, each with a few variables drawn anew. A model is sure of a flat
   * or a bound that it has never left, and these test that.
   */
  mutants(centre: Vector, count: number): Task<Vector[]> {
    const { landscape, landscape: { space }, random } = this;
    const free = [...space.continuous, ...space.integers];
    const points = Array.from({ length: count }, () => {
      const [point, donor] = [centre.slice(), this.#next(count, centre)];
      do {
        const j = free[random.below(free.length)];
        point[j] = donor[j];
      } while (random.uniform() < FURTHER_MUTATION);
      return point;
    });
    return admitted(landscape, points);
  }

  /**
   * Adds points of a Latin hypercube until there are `count`. A small domain holds none of those, so
   * one that lies outside gives way to the end of a random walk from the point `inside`.
   */
  *extend(
    points: Vector[],
    count: number,
    isNew: (point: Vector) => boolean,
    inside?: Vector,
  ): Task<void> {
    const { landscape, landscape: { space }, random } = this;
    for (let left = TRIES * count; left > 0 && points.length < count; left--) {
      let point = this.#next(count, inside);
      if (inside && (yield* admitted(landscape, [point])).length === 0) {
        const region = new Region(space, point = inside, 1);
        for (let steps = TRIES * space.size; steps > 0; steps--) {
          [point = point] = yield* admitted(landscape, [region.moved(point, random)]);
        }
      }
      if (isNew(point)) points.push(point);
    }
  }
}
