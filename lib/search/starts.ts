import { minus, norm } from "../numerics/vector.ts";
import { compare, failed, type Sample } from "./landscape.ts";

/**
 * The `count` samples outside `used` that most look like the bottoms of separate basins: far from
 * any better sample, and good themselves (nearest-better clustering, Preuss 2010).
 */
export function pickStarts<S extends Sample>(
  pool: readonly S[],
  used: ReadonlySet<S>,
  count: number,
): S[] {
  const ranked = pool.filter((sample) => !failed(sample)).sort(compare);
  const candidates = ranked.flatMap((sample, rank) => {
    if (used.has(sample)) return [];
    let isolation = Number.MAX_VALUE;
    for (let better = 0; better < rank; better++) {
      isolation = Math.min(isolation, norm(minus(sample.u, ranked[better].u)));
    }
    return isolation > 0 ? [{ sample, promise: isolation * (1 - rank / ranked.length / 2) }] : [];
  });
  return candidates.sort((a, b) => b.promise - a.promise).slice(0, count).map((c) => c.sample);
}
