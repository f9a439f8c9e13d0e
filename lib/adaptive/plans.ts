// How widely each search looks, by dimension and effort.
import type { SurveyPlan } from "../search/survey.ts";
import type { UnitBox } from "../search/unit_box.ts";

const scale = (count: number, effort: number, least: number) =>
  Math.max(least, Math.round(count * effort));

export function followerPlan({ size, integers }: UnitBox, effort: number): SurveyPlan {
  return {
    enumerable: scale(2500, effort * Math.min(1, effort), 64),
    samples: scale(Math.min(120, 24 + 16 * size), effort, 8),
    starts: scale(integers.length > 0 ? 8 : 5, effort, 2),
    rounds: size > 3 ? 1 : effort < 0.5 ? 2 : 8,
    scans: size === 1 || effort < 0.3 ? 0 : 6,
    hops: 4,
    hopPatience: scale(size <= 3 ? 2 : 1, effort, 1),
    patience: effort < 0.3 ? 0 : scale(size === 1 ? 1 : size <= 3 ? 3 : 2, effort, 0),
    trustsMinima: false,
    evolutions: effort < 0.5 ? 1 : scale(8, effort, 2),
  };
}

export function leaderPlan({ size }: UnitBox, effort: number): SurveyPlan {
  return {
    enumerable: scale(300, effort, 64),
    samples: scale(size <= 3 ? 40 : 16, effort, 8),
    starts: scale(size <= 3 ? 6 : 4, effort, 2),
    rounds: size === 1 ? 2 : 4,
    scans: 0,
    hops: 4,
    hopPatience: scale(size === 1 ? 1 : 4, effort, 1),
    patience: size === 1 ? 0 : scale(2, effort, 1),
    trustsMinima: effort < 2,
    evolutions: scale(6, effort, 2),
  };
}
