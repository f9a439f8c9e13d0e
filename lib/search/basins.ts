// The ends of a global search's descents, grouped by the minimum that they reached.
import { distance, median } from "../numerics/vector.ts";
import {
  beats,
  compare,
  type Descent,
  failed,
  type Lookout,
  type Precision,
  realGain,
  type Sample,
} from "./landscape.ts";

/** Descents to the same minimum differ in value by up to this share of the spread. */
const SAME_VALUE = 1e-7;
const SAME_PLACE = 0.01;
/** A descent is hopeless when this many times the gain that it expects would not make it the best. */
const HOPELESS = 15;
/** With this many distinct minima, poor descents are cut short. */
const RUGGED = 3;

export class Basins<S extends Sample> {
  /** Best first. */
  readonly ends: Descent<S>[] = [];
  /** The typical height of a sample above the best, which a few vast values cannot inflate. */
  #spread = 1;
  #isRugged = false;

  constructor(readonly precision: Precision) {}

  get best(): S | undefined {
    return this.ends[0]?.sample;
  }

  add(ends: readonly Descent<S>[]): void {
    this.ends.push(...ends);
    this.ends.sort((a, b) => compare(a.sample, b.sample));
    if (this.#isRugged) return;
    const sound = this.groups(this.ends.filter((end) => end.sample.feasible && !end.stalled));
    this.#isRugged = sound.length >= RUGGED || this.groups().length >= 3 * RUGGED;
  }

  measureSpread(samples: readonly S[]): void {
    const values = samples.filter((sample) => !failed(sample)).map((sample) => sample.value);
    this.#spread = Math.min(1, median(values) - Math.min(...values) || 1);
  }

  /** The best end in each distinct minimum, and how many descents reached it. Best first. */
  groups(ends: readonly Descent<S>[] = this.ends): { bottom: S; size: number }[] {
    const groups: { bottom: S; size: number }[] = [];
    for (const { sample, stalled } of ends) {
      const group = groups.find(({ bottom }) => this.areSame(bottom, sample, stalled));
      if (group) group.size++;
      else groups.push({ bottom: sample, size: 1 });
    }
    return groups;
  }

  /** The best end at each place. Best first. */
  places(): S[] {
    const places: S[] = [];
    for (const { sample } of this.ends) {
      const isNew = places.every(({ u }) => distance(u, sample.u) >= SAME_PLACE);
      if (isNew && !failed(sample)) places.push(sample);
    }
    return places;
  }

  /** The chance that another descent finds a new minimum, by Good and Turing's estimate. */
  get unseenShare(): number {
    return this.groups().filter(({ size }) => size === 1).length / this.ends.length;
  }

  areSame(a: Sample, b: Sample, isUnfinished = false): boolean {
    if (a.feasible !== b.feasible || failed(a) || failed(b)) return false;
    if (!a.feasible) return Math.abs(a.violation - b.violation) <= 0.01 * a.violation;
    const allowed = isUnfinished || distance(a.u, b.u) < SAME_PLACE ? 1e-3 : SAME_VALUE;
    return Math.abs(a.value - b.value) <= allowed * this.#spread + realGain(this.precision, a);
  }

  /** Ends a descent that has come to a known minimum, or that is about to end in a poor one. */
  readonly lookout: Lookout<S> = (here, expected, isLong) => {
    if (!here.feasible) return undefined;
    const known = this.ends.find(({ sample, stalled }) =>
      (!stalled || sample === this.best) && sample.feasible &&
      distance(sample.u, here.u) < SAME_PLACE &&
      !beats(here, sample, 0)
    );
    const { best } = this;
    const isHopeless = (this.#isRugged || isLong) && best?.feasible &&
      here.value - HOPELESS * expected > best.value;
    return known ?? (isHopeless ? { sample: here, stalled: isLong } : undefined);
  };
}

/**
 * Whether another basin is unlikely: the expected share of the box in unseen basins (Boender and
 * Rinnooy Kan, 1987) is no larger than after `starts` descents that all agreed.
 */
export function isExhausted(found: number, tried: number, starts: number): boolean {
  const unseen = (basins: number, descents: number) =>
    basins * (basins + 1) / (descents * (descents - 1));
  return unseen(found, tried) <= unseen(1, starts);
}
