import type { Task } from "../evaluation/request.ts";
import type { Random } from "../numerics/random.ts";
import type { Vector } from "../numerics/vector.ts";
import type { Landscape } from "./space/landscape.ts";
import type { Minimum, Sample } from "./space/sample.ts";

/** The methods that a descent calls on where its own model is not enough. */
export interface LocalParts {
  keepNoiseEstimated<S extends Sample>(
    landscape: Landscape<S>,
    here: S,
    scale: Vector,
    random: Random,
  ): Task<void>;
  bundle<S extends Sample>(
    landscape: Landscape<S>,
    start: Minimum<S>,
    tolerance: number,
    random: Random,
  ): Task<Minimum<S>>;
  compassSearch<S extends Sample>(
    landscape: Landscape<S>,
    start: Minimum<S>,
    pollsOnce?: boolean,
  ): Task<Minimum<S>>;
}

/** What every search is given beside its landscape. */
export interface SearchSettings {
  readonly random: Random;
  readonly parts: LocalParts;
}
