// One point to solve next: the least of a lower confidence bound (Cox and John, 1997), as far as a
// short random search of the surface finds it.
import type { Task } from "../../evaluation/request.ts";
import type { Random } from "../../numerics/random.ts";
import { minus, plus, type Vector } from "../../numerics/vector.ts";
import { admitted, type Landscape } from "../space/landscape.ts";
import type { Sample } from "../space/sample.ts";
import { newtonPoints } from "./newton_step.ts";
import type { Region } from "./region.ts";
import { PENALTY, type Surface } from "./surface.ts";

/** The most generations, how many may fail in a row, and the most candidates in one. */
const GENERATIONS = 10;
const IDLE_GENERATIONS = 2;
const BROOD = 40;
/** A step to the edge of a curved domain may end just outside, so shorter ones are tried too. */
const SHORTENINGS = [0.99, 0.9, 0.5];

export class Acquisition<S extends Sample> {
  #leads?: Vector[];

  /** Where the mean alone counts, the rows are to hold by `margin` standard deviations. */
  constructor(
    readonly landscape: Landscape<S>,
    readonly surface: Surface<S>,
    readonly region: Region,
    readonly random: Random,
    readonly margin = 1,
  ) {}

  /** The new point with the least mean − `boldness` spread. Undefined if the search met none. */
  *best(boldness: number, isNew: (point: Vector) => boolean): Task<Vector | undefined> {
    const { landscape, region, region: { centre, space } } = this;
    const score = this.#scorer(boldness);
    let here = { point: centre, score: score(centre) };
    let best = isNew(centre) ? here : undefined;
    let points = this.#leads ??= (yield* newtonPoints(this)).flatMap((lead) => [
      lead,
      ...landscape.domain
        ? SHORTENINGS.map((share) => space.clip(plus(centre, minus(lead, centre), share)))
        : [],
    ]);
    for (let left = GENERATIONS, idle = -1; left >= 0 && idle < IDLE_GENERATIONS; left--) {
      idle++;
      for (const point of yield* admitted(landscape, points)) {
        const candidate = { point, score: score(point) };
        if (candidate.score < here.score) [here, idle] = [candidate, 0];
        if (candidate.score < (best?.score ?? Infinity) && isNew(point)) best = candidate;
      }
      points = Array.from(
        { length: Math.min(BROOD, 6 + 2 * space.size) },
        () => region.moved(here.point, this.random),
      );
    }
    return best?.point;
  }

  /** Under noise the spread is that of the difference from the centre, since only that can change the choice. */
  #scorer(boldness: number): (point: Vector) => number {
    const {
      surface,
      surface: { objective: { kriging, fit, unit }, options: { varies: [isNoisy] } },
    } = this;
    if (boldness === 0) return (point) => surface.merit(point, this.margin);
    const centre = surface.probe(this.region.centre);
    const atCentre = kriging.covariance(centre, centre);
    return (point) => {
      const probe = surface.probe(point);
      const variance = kriging.covariance(probe, probe) +
        (isNoisy ? atCentre - 2 * kriging.covariance(probe, centre) : 0);
      const spread = fit.scale / unit * Math.sqrt(Math.max(0, variance));
      return surface.mean(probe) - boldness * spread + PENALTY * surface.miss(point, 0);
    };
  }
}
