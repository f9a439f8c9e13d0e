// Turns several objectives into one, so that the searches for one objective can serve a front: a
// weighted sum, with caps on some objectives as in the ε-constraint method (Haimes, Lasdon and Wismer,
// 1971). The caps reach the concave parts of a front, which weights alone miss.
import type { Score } from "../../evaluation/request.ts";
import { dot, type Vector } from "../../numerics/vector.ts";

/** The weight of an objective that is not aimed at. It only breaks ties. */
const LEAST_WEIGHT = 1e-6;

export type Aim = (score: Score) => Score;

export interface Target {
  /** The objectives to minimise. By default, all. */
  readonly wanted?: (k: number) => boolean;
  /** The most that each objective may be. Infinity is no cap. */
  readonly caps?: Vector;
}

/** Every aimed score has one more row for each objective, so that the searches always see the same rows. */
export function aimAt({ wanted = () => true, caps = [] }: Target, ranges: Vector): Aim {
  return (score) => {
    const { objectives, constraints, violation } = score;
    if (!objectives) return score;
    const weights = objectives.map((_, k) => (wanted(k) ? 1 : LEAST_WEIGHT) / (ranges[k] ?? 1));
    const rows = objectives.map((value, k) =>
      caps[k] < Infinity ? (value - caps[k]) / ranges[k] : -1
    );
    return {
      ...score,
      value: dot(weights, objectives),
      constraints: [...constraints, ...rows],
      violation: rows.reduce((sum, row) => sum + Math.max(0, row), violation),
      unaimed: score,
    };
  };
}
