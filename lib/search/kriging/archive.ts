// The points that were paid for, each with the mean of its draws.
import { maxNorm, norm, plus, type Vector } from "../../numerics/vector.ts";
import { isDefined, outputs, type Sample } from "../space/sample.ts";
import type { Space } from "../space/space.ts";

export interface Site<S extends Sample> {
  readonly point: Vector;
  /** The latest draw that had a value, or else a failed one. */
  sample: S;
  /** The draws that had a value. */
  draws: number;
  /** The objective, the constraints and the equalities. */
  means: Vector;
  /** The archive's count after its latest draw. */
  drawnAt: number;
}

/** The archive forgets its oldest sites beyond these, or beyond this many numbers in all. */
const MOST_SITES = 500;
const MOST_NUMBERS = 1e7;
/** Sites further than this many scales from a centre are of another order of magnitude. */
const HORIZON = 8;
const NEAREST_SHARE = 0.85;

export class Archive<S extends Sample> {
  /** For each output, whether two draws at one point have ever differed. */
  readonly varies: boolean[] = [];
  /** How many draws it has been given. */
  count = 0;
  /** By point, the one drawn last at the end. */
  readonly #sites = new Map<string, Site<S>>();

  /** `sizeOf` counts the numbers that a sample keeps alive beside its outputs. */
  constructor(readonly sizeOf: (sample: S) => number = () => 0) {}

  get sites(): Site<S>[] {
    return [...this.#sites.values()];
  }

  sitesSince(count: number): Site<S>[] {
    return this.sites.filter(({ drawnAt }) => drawnAt > count);
  }

  at(point: Vector): Site<S> | undefined {
    return this.#sites.get(point.join());
  }

  add(sample: S): Site<S> {
    const [key, values] = [sample.point.join(), outputs(sample)];
    const site = this.#sites.get(key) ??
      { point: sample.point, sample, draws: 0, means: values, drawnAt: 0 };
    site.drawnAt = ++this.count;
    if (isDefined(sample)) {
      const means = site.draws++ > 0 ? site.means : values;
      values.forEach((value, r) => this.varies[r] ||= value !== means[r]);
      [site.sample, site.means] = [sample, plus(means, plus(values, means, -1), 1 / site.draws)];
    }
    this.#sites.delete(key);
    this.#sites.set(key, site);
    return site;
  }

  /** Forgets the oldest sites that there is no room for, but never `kept`. */
  trim(kept: readonly Site<S>[]): void {
    const size = kept[0].means.length + this.sizeOf(kept[0].sample);
    for (const [key, site] of this.#sites) {
      if (this.#sites.size <= Math.min(MOST_SITES, MOST_NUMBERS / size)) return;
      if (!kept.includes(site)) this.#sites.delete(key);
    }
  }
}

/**
 * `centre` and up to `count` sites for a model of it: the nearest, and some from all the rest, so that
 * a cluster cannot fill it. Under noise the nearest say little of the slope, and the latest, which
 * have the most draws, are taken.
 */
export function around<S extends Sample>(
  centre: Site<S>,
  sites: readonly Site<S>[],
  space: Space,
  count: number,
  isNoisy: boolean,
): Site<S>[] {
  const scale = space.scale(centre.point);
  const offsetsOf = ({ point }: Site<S>) =>
    point.map((value, j) =>
      space.axes[j].isCategorical
        ? Number(value !== centre.point[j])
        : (value - centre.point[j]) / scale[j] || 0
    );
  const others = sites.toReversed().map((site) => ({ site, offsets: offsetsOf(site) }))
    .filter(({ site, offsets }) => site !== centre && maxNorm(offsets) <= HORIZON)
    .map(({ site, offsets }) => ({ site, distance: isNoisy ? 0 : norm(offsets) }))
    .sort((a, b) => a.distance - b.distance).map(({ site }) => site);
  const dense = isNoisy || others.length <= count ? count : Math.round(NEAREST_SHARE * count);
  const stride = (others.length - dense) / (count - dense);
  const rest = Array.from(
    { length: count - dense },
    (_, i) => others[dense + Math.floor(i * stride)],
  );
  return [centre, ...others.slice(0, dense), ...rest];
}
