// How widely each search looks, by dimension and effort.
import type { SurveyPlan } from "../search/survey.ts";
import type { Context } from "./context.ts";

const scale = (count: number, effort: number, least: number) =>
  Math.max(least, Math.round(count * effort));

/** Efforts under these leave out evolution and scans, and then hops and most restarts. */
const BARE = 0.3;
const SMALL = 0.5;

export function followerPlan({ spaces, uses }: Context, effort: number): SurveyPlan {
  const { size, integers } = spaces.follower;
  const evolves = effort >= BARE && uses("evolution");
  return {
    enumerable: scale(2500, effort * Math.min(1, effort), 64),
    samples: scale(Math.min(120, 24 + 16 * size), effort, 8),
    starts: scale(integers.length > 0 ? 8 : 5, effort, 2),
    rounds: size > 3 ? 1 : effort < SMALL ? 2 : 8,
    endsEarly: uses("early ends"),
    scans: size > 1 && effort >= BARE && uses("axis scans") ? 6 : 0,
    hopPatience: effort >= SMALL && uses("hops") ? scale(size <= 3 ? 2 : 1, effort, 1) : 0,
    patience: evolves ? scale(size === 1 ? 1 : size <= 3 ? 3 : 2, effort, 0) : 0,
    evolutions: effort < SMALL ? 1 : scale(8, effort, 2),
  };
}

export function leaderPlan({ spaces: { leader: { size } }, effort, uses }: Context): SurveyPlan {
  return {
    enumerable: scale(300, effort, 64),
    samples: scale(size <= 3 ? 34 : 16, effort, 8),
    starts: scale(size <= 3 ? 6 : 4, effort, 2),
    rounds: size === 1 ? 2 : 4,
    endsEarly: uses("early ends"),
    scans: size > 1 && uses("axis scans") ? 6 : 0,
    hopPatience: uses("hops") ? scale(size === 1 ? 1 : 4, effort, 1) : 0,
    patience: size > 1 && uses("evolution") ? scale(3, effort, 1) : 0,
    evolutions: scale(8, effort, 2),
  };
}
