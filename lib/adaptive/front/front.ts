// The feasible pairs that no other beats in every objective, and an even choice among them. A wrong
// response can look better than the true front, so only a checked pair evicts a checked one.
import type { Vector } from "../../numerics/vector.ts";
import type { Pair } from "../leader/pairs.ts";

/** A gain in one objective does not make up for a loss this many times larger (Ikeda, Kita and Kobayashi, 2001). */
const STEEPEST_TRADE = 1e6;
/** Beyond this many unchecked entries, the crowded ones are dropped. */
const MOST_ENTRIES = 1500;
/** An objective whose range is under this share of its size is level. */
const LEVEL = 1e-9;
/** A checked entry stays an end unless another goes further by this share of the range. */
const END_MARGIN = 1e-4;
/** Entries at one x that are this near, in ranges, differ only by how exactly the follower was solved. */
const COPY = 1e-3;

export interface Entry {
  readonly pair: Pair;
  readonly values: Vector;
  readonly isChecked: boolean;
  /** Whether a descent has ended here, or has been thought needless. */
  isPolished: boolean;
}

export class Front {
  entries: Entry[] = [];
  /** Rises with every change. */
  version = 0;
  /** The least and the most of each objective over all feasible pairs. */
  #seen?: { low: Vector; high: Vector };
  #ranges?: { version: number; lengths: Vector };
  #chosen?: { version: number; separation: number; entries: Entry[] };

  /** The length that counts as 1 in each objective: the front's range or, if it has none, that of all pairs. */
  get ranges(): Vector {
    if (this.#ranges?.version !== this.version) {
      this.#ranges = { version: this.version, lengths: this.#measure() };
    }
    return this.#ranges.lengths;
  }

  #measure(): Vector {
    const { entries } = this;
    return this.#seen?.low.map((low, k) => {
      const values = entries.map(({ values }) => values[k]);
      const [least, most] = [Math.min(...values), Math.max(...values)];
      const rounding = LEVEL * Math.abs(low);
      return [most - least, this.#seen!.high[k] - low].find((range) => range > rounding) ??
        (Math.abs(low) || 1);
    }) ?? [];
  }

  /** Gives the new entry, unless the pair is beaten. */
  add(pair: Pair, values: Vector, isChecked = false): Entry | undefined {
    const { low = values, high = values } = this.#seen ?? {};
    this.#seen = {
      low: low.map((end, k) => Math.min(end, values[k])),
      high: high.map((end, k) => Math.max(end, values[k])),
    };
    if (this.entries.length < 2) this.#ranges = undefined;
    const { ranges } = this;
    const isCopy = (other: Entry) =>
      other.pair.point.every((value, j) => value === pair.point[j]) &&
      separation(other.values, values, ranges) < COPY;
    if (
      this.entries.some((other) =>
        (other.isChecked || !isChecked) && (covers(other.values, values, ranges) || isCopy(other))
      )
    ) return undefined;
    const entry = { pair, values, isChecked, isPolished: false };
    this.entries = [
      ...this.entries.filter((other) =>
        (other.isChecked && !isChecked) || !(covers(values, other.values, ranges) || isCopy(other))
      ),
      entry,
    ];
    this.version++;
    if (this.entries.length > MOST_ENTRIES) this.#thin();
    return entry;
  }

  keep(isKept: (entry: Entry) => boolean): void {
    this.entries = this.entries.filter(isKept);
    this.version++;
  }

  markPolished(entry: Entry): void {
    entry.isPolished = true;
    this.version++;
  }

  #thin(): void {
    const kept = new Set(spread(this.entries, this.ranges, 0, MOST_ENTRIES / 2));
    this.keep((entry) => entry.isChecked || kept.has(entry));
  }

  /** The most that `entry` gains on a checked one that it beats, but may not evict. Undefined if there is none. */
  challenge(entry: Entry): number | undefined {
    const { ranges } = this;
    const beaten = entry.isChecked
      ? []
      : this.entries.filter(({ isChecked, values }) =>
        isChecked && covers(entry.values, values, ranges)
      );
    return beaten.length > 0
      ? Math.max(...beaten.map(({ values }) => separation(values, entry.values, ranges)))
      : undefined;
  }

  /** Entries of which none beats another, at least `least` apart. The ends come first, and each next one fills a wide gap. */
  chosen(least: number): Entry[] {
    const { version, ranges } = this;
    if (this.#chosen?.version !== version || this.#chosen.separation !== least) {
      const entries = spread(
        this.entries.filter((entry) => this.challenge(entry) === undefined),
        ranges,
        least,
        Infinity,
      );
      this.#chosen = { version, separation: least, entries };
    }
    return this.#chosen.entries;
  }
}

/** Whether `a` is as good as `b` in every objective, but for losses that are nothing beside its gains. */
function covers(a: Vector, b: Vector, ranges: Vector): boolean {
  let [gain, loss] = [0, 0];
  for (let k = 0; k < a.length; k++) {
    const change = (a[k] - b[k]) / ranges[k];
    [gain, loss] = [Math.max(gain, -change), Math.max(loss, change)];
  }
  return loss * STEEPEST_TRADE <= gain;
}

export function separation(a: Vector, b: Vector, ranges: Vector): number {
  let square = 0;
  for (let k = 0; k < a.length; k++) square += ((a[k] - b[k]) / ranges[k]) ** 2;
  return Math.sqrt(square);
}

/** Farthest-point sampling (Gonzalez, 1985) from the ends, through the checked entries, the polished and the rest. */
function spread(entries: readonly Entry[], ranges: Vector, least: number, most: number): Entry[] {
  const chosen: Entry[] = [];
  const room = entries.map(() => Infinity);
  const take = (i: number) => {
    chosen.push(entries[i]);
    entries.forEach(({ values }, j) =>
      room[j] = Math.min(room[j], separation(values, entries[i].values, ranges))
    );
  };
  for (const k of entries.length > 0 ? ranges.keys() : []) {
    const reach = entries.map(({ values, isChecked }) =>
      values[k] / ranges[k] - END_MARGIN * Number(isChecked)
    );
    const end = reach.indexOf(Math.min(...reach));
    if (room[end] > least) take(end);
  }
  const tiers = [
    ({ isChecked }: Entry) => isChecked,
    ({ isPolished }: Entry) => isPolished,
    () => true,
  ];
  for (const isInTier of tiers) {
    const tier = [...entries.keys()].filter((i) => isInTier(entries[i]));
    while (tier.length > 0 && chosen.length < most) {
      const farthest = tier.reduce((best, i) => room[i] > room[best] ? i : best);
      if (room[farthest] <= least) break;
      take(farthest);
    }
  }
  return chosen;
}

/** The pairs of entries, widest first, that are over `spacing` apart with no third between them (Gabriel and Sokal, 1969). */
export function gapsAmong(
  entries: readonly Entry[],
  ranges: Vector,
  spacing: number,
): [Entry, Entry][] {
  const squares = entries.map((a) =>
    entries.map((b) => separation(a.values, b.values, ranges) ** 2)
  );
  const gaps = squares.flatMap((row, i) =>
    row.slice(0, i).flatMap((square, j) =>
      square > spacing ** 2 &&
        !row.some((third, k) => k !== i && k !== j && third + squares[j][k] < square)
        ? [{ i, j, square }]
        : []
    )
  );
  return gaps.sort((a, b) => b.square - a.square).map(({ i, j }) => [entries[i], entries[j]]);
}
