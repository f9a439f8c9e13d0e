import type { Random } from "../numerics/random.ts";

/** The parts that the ablation study leaves out, one at a time. `solve` always uses them all. */
export const PARTS = [
  "verification",
  "scale probes",
  "warm starts",
  "joint model",
  "rival minima",
  "tie-breaking",
  "early stops",
  "axis scans",
  "basin hopping",
  "CMA-ES",
  "bundle method",
  "compass search",
  "noise estimation",
] as const;

export type Part = typeof PARTS[number];

/** What every search is given beside its landscape. */
export interface SearchSettings {
  readonly random: Random;
  readonly effort: number;
  readonly without?: Part;
}
