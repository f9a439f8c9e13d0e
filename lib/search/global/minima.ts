// The distinct minima that a global search has found.
import type { Landscape } from "../space/landscape.ts";
import type { Precision } from "../space/precision.ts";
import { beats, compare, type EarlyStop, type Minimum, type Sample } from "../space/sample.ts";
import { SAME_POINT } from "../space/tolerances.ts";

const MOST_KEPT = 200;
/** A descent this close to a better minimum is taken to be in its basin. */
const CAPTURE = 0.015;
/** A descent is given up when this many steps like its last would not bring it to the best. */
const HOPELESS = 100;

/** The number of different values among `minima`, which are best first. A plateau or a face counts once. */
export function countLevels(minima: readonly Minimum[], precision: Precision): number {
  const feasible = minima.filter(({ sample }) => sample.feasible);
  const margin = feasible.length > 0 ? 1e3 * precision.leastGain(feasible[0]) : 0;
  // A stalled descent may be short of a minimum that is already counted.
  return feasible.filter(({ sample, stalled, variation = 0 }, k) =>
    k === 0 || beats(feasible[k - 1].sample, sample, margin + (stalled ? 0.02 * variation : 0))
  ).length;
}

export class Minima<S extends Sample> {
  /** Best first. */
  readonly list: Minimum<S>[] = [];

  constructor(readonly landscape: Landscape<S>, known: readonly Minimum<S>[]) {
    for (const minimum of known) this.add(minimum);
  }

  get best(): Minimum<S> | undefined {
    return this.list[0];
  }

  get levels(): number {
    return countLevels(this.list, this.landscape.precision);
  }

  isBeatenBy(sample: S): boolean {
    const { best, landscape: { precision } } = this;
    return !best || beats(sample, best.sample, 10 * precision.leastGain(best));
  }

  /** Says whether `minimum` is a real gain on the best. */
  add(minimum: Minimum<S>): boolean {
    const { list, landscape: { space } } = this;
    const { sample } = minimum;
    if (sample.violation === Infinity) return false;
    const isGain = this.isBeatenBy(sample);
    const same = list.findIndex((other) =>
      space.areNear(other.sample.point, sample.point, SAME_POINT)
    );
    if (same >= 0 && compare(list[same].sample, sample) <= 0) return false;
    if (same >= 0) list.splice(same, 1);
    const place = list.findIndex((other) => compare(sample, other.sample) < 0);
    list.splice(place < 0 ? list.length : place, 0, minimum);
    list.length = Math.min(list.length, MOST_KEPT);
    return isGain;
  }

  readonly earlyStop: EarlyStop<S> = (here, expectedGain) => {
    const { list, best, landscape: { space, precision } } = this;
    const known = list.find(({ sample, abandoned }) =>
      sample.feasible && !abandoned && sample.value <= here.value &&
      space.areNear(sample.point, here.point, CAPTURE)
    );
    if (known || !best?.sample.feasible) return known;
    const isHopeless =
      here.value - HOPELESS * expectedGain > best.sample.value + 1e3 * precision.leastGain(best);
    return isHopeless ? { sample: here, abandoned: true } : undefined;
  };
}
