import { scaledIgd } from "../benchmarks/front_quality.ts";

export const igd = (truth, { points }) => scaledIgd(truth)(points.map(({ values }) => values));
export const beats = (a, b) => a.every((value, k) => value <= b[k]);
