/** The parts that the ablation study leaves out, one at a time. `solve` always uses them all. */
export const PARTS = [
  "audits",
  "warm starts",
  "joint model",
  "rival minima",
  "cutting planes",
  "early ends",
  "hops",
  "evolution",
  "axis scans",
  "challenges",
  "scouting",
  "gap crossing",
  "indifference",
  "tie search",
  "polish",
  "noise measurement",
] as const;

export type Part = typeof PARTS[number];
