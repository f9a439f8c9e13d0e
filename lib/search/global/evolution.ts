// Runs CMA-ES (numerics/cma.ts) on a landscape: widely, to find the funnel of a rugged one, or
// closely, to slide along a jump or a wall.
import type { Task } from "../../evaluation/request.ts";
import { Cma } from "../../numerics/cma.ts";
import type { Random } from "../../numerics/random.ts";
import { filled } from "../../numerics/vector.ts";
import type { Landscape } from "../space/landscape.ts";
import { beats, compare, type Sample } from "../space/sample.ts";

export interface EvolutionOptions {
  /** The variables that move. */
  indices: readonly number[];
  population: number;
  /** The scaled spread of the first generation, and that at which the run ends. */
  sigma: number;
  leastSigma: number;
  /** The run also ends when a whole generation is within this of the best, or many gain little more. */
  leastGain: number;
  generations: number;
  /** Asked before each generation. */
  isOver?(): boolean;
}

/** The best sample seen, apart from `start` itself. */
export function* evolve<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  random: Random,
  { indices, population, sigma, leastSigma, leastGain, generations, isOver }: EvolutionOptions,
): Task<S> {
  const { space } = landscape;
  const [origin, scale] = [start.point, space.scale(start.point)];
  const cma = new Cma(filled(indices.length, 0), sigma, population);
  let best: S | undefined;
  let [record, idle] = [start, 0];
  for (
    let left = generations;
    left > 0 && idle++ < 15 + indices.length && cma.reach > leastSigma && !isOver?.();
    left--
  ) {
    const points = cma.ask(random).map((offsets) => {
      const point = origin.slice();
      indices.forEach((j, k) => point[j] += offsets[k] * scale[j]);
      return space.clip(point);
    });
    const samples = (yield* landscape.evaluate(points)).sort(compare);
    cma.tell(samples.map(({ point }) => indices.map((j) => (point[j] - origin[j]) / scale[j])));
    if (!best || compare(samples[0], best) < 0) best = samples[0];
    if (beats(best, record, 100 * leastGain)) [record, idle] = [best, 0];
    if (!beats(best, samples.at(-1)!, leastGain)) break;
  }
  return best ?? start;
}
