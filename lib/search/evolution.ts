// Derivative-free search by an evolution strategy, for funnels, kinks, steps and jumps.
import { type Task, together } from "../evaluation/request.ts";
import { Cma } from "../numerics/cma.ts";
import type { Random } from "../numerics/random.ts";
import { distance, type Vector } from "../numerics/vector.ts";
import { bestOf, compare, failed, type Landscape, moved, type Sample } from "./landscape.ts";
import { constraintRows, regionRows, restoringStep } from "./linearisation.ts";
import { forwardStep, Stencil } from "./stencil.ts";

const MAX_REPAIRS = 5;
const FOREGONE_REACH = 0.06;

export interface EvolutionPlan {
  /** The coordinates that vary. The others keep the start's values. */
  coordinates: Vector;
  sigma: number;
  population: number;
  /** The search ends when its reach is under this. */
  tolerance: number;
  generations: number;
  /** The search also ends at this reach, if nothing has beaten the start. */
  futileReach?: number;
  /** The search also ends when it is closing in on this point. */
  foregone?: Vector;
}

/** The best sample that the strategy draws around `start`. */
export function* evolve<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  { coordinates, sigma, population, tolerance, generations, futileReach = 0, foregone }:
    EvolutionPlan,
  random: Random,
): Task<S> {
  const { space, precision } = landscape;
  const pick = (u: Vector) => coordinates.map((j) => u[j]);
  const cma = new Cma(pick(start.u), sigma, population);
  const patience = 20 + 40 * coordinates.length / Math.sqrt(population);
  let leading = start;
  let best: S | undefined;
  for (let g = 0, flat = 0, idle = 0; g < generations && flat < 3 && idle < patience; g++) {
    const points = cma.ask(random).map((drawn) => {
      const u = start.u.slice();
      coordinates.forEach((j, k) => u[j] = drawn[k]);
      return space.snap(u);
    });
    const drawn = yield* landscape.evaluate(points, leading);
    const ranked = (yield* meetEqualities(landscape, drawn)).sort(compare);
    leading = ranked[0];
    idle = best && compare(leading, best) >= 0 ? idle + 1 : 0;
    if (idle === 0) best = leading;
    const middle = ranked[population >> 1];
    const isFlat = middle.feasible &&
      middle.value - leading.value <= precision.tie(middle.value) / 10;
    flat = isFlat ? flat + 1 : 0;
    cma.tell(ranked.map((sample) => pick(sample.u)));
    if (cma.reach < tolerance || (cma.reach < futileReach && compare(start, best!) <= 0)) break;
    if (foregone && cma.reach < FOREGONE_REACH && distance(cma.mean, foregone) < cma.reach / 2) {
      break;
    }
  }
  return best!;
}

/** No random point meets an equality, so each is moved onto it, all by one Jacobian. */
function* meetEqualities<S extends Sample>(
  { evaluate, precision, space: { continuous } }: Landscape<S>,
  samples: S[],
): Task<S[]> {
  const centre = bestOf(samples);
  if (centre.equalities.length === 0 || continuous.length === 0) return samples;
  const step = forwardStep(precision.roughness(centre.value));
  const stencil = yield* Stencil.measure(evaluate, centre, continuous, step, 1);
  if (!stencil) return samples;
  return yield* together(samples.map(function* (sample) {
    for (let k = 0; k < MAX_REPAIRS && !sample.feasible && !failed(sample); k++) {
      const direction = restoringStep(
        constraintRows(stencil, sample),
        regionRows(stencil, 1, sample),
      );
      if (!direction) break;
      const [repaired] = yield* evaluate([moved(sample.u, continuous, direction)], sample);
      if (compare(repaired, sample) >= 0) break;
      sample = repaired;
    }
    return sample;
  }));
}
