// Descents that cope with any landscape: each method takes over where the one before it stalls.
import type { Task } from "../../evaluation/request.ts";
import type { SearchSettings } from "../settings.ts";
import type { Landscape } from "../space/landscape.ts";
import type { Minimum, Sample } from "../space/sample.ts";
import { COARSE } from "../space/tolerances.ts";
import { latticeSearch } from "./lattice.ts";
import { sqp, type SqpOptions } from "./sqp.ts";

/** SQP over the continuous variables, inside a lattice search over the whole ones. */
export function* localSearch<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  settings: SearchSettings,
  options: SqpOptions<S>,
): Task<Minimum<S>> {
  const first = yield* continuousSearch(landscape, start, settings, options);
  if (landscape.space.integers.length === 0) return first;
  return yield* latticeSearch(
    landscape,
    first,
    (sample, warm) =>
      continuousSearch(landscape, sample, settings, { tolerance: options.tolerance, warm }),
  );
}

/** The whole numbers stay as they are. */
export function* continuousSearch<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  settings: SearchSettings,
  options: SqpOptions<S>,
): Task<Minimum<S>> {
  const end = yield* sqp(landscape, start, settings, options);
  if (!(end.stalled || options.isStrict) || !end.sample.feasible) return end;
  const { sample } = yield* nonsmoothSearch(
    landscape,
    end,
    settings,
    options.tolerance,
    options.isStrict,
  );
  return { ...end, sample };
}

/** Goes on from a stalled descent: by cutting planes, and then along the axes. */
export function* nonsmoothSearch<S extends Sample>(
  landscape: Landscape<S>,
  start: Minimum<S>,
  { random, parts }: SearchSettings,
  tolerance: number,
  isStrict = false,
): Task<Minimum<S>> {
  let end = start;
  if (start.stalled && start.sample.feasible) {
    end = yield* parts.bundle(landscape, end, Math.min(tolerance, COARSE / 10) / 10, random);
  }
  if (tolerance >= COARSE || (!end.stalled && !isStrict)) return end;
  if (end.sample.equalities.length === 0) {
    end = yield* parts.compassSearch(landscape, end, !end.stalled);
  }
  return end;
}
