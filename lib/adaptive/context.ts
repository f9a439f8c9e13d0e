import type { LevelName } from "../evaluation/request.ts";
import type { Shape } from "../evaluation/run.ts";
import type { Random } from "../numerics/random.ts";
import { UnitBox } from "../search/unit_box.ts";
import type { Part } from "./parts.ts";
import { Gauge } from "./scale/gauge.ts";
import { Prober } from "./scale/prober.ts";

export interface AdaptiveSettings {
  effort: number;
  equalityTolerance: number;
  /** For the ablation study only. */
  without?: Part;
}

/** What all parts of the method share. */
export interface Context {
  readonly shape: Shape;
  readonly effort: number;
  readonly random: Random;
  readonly uses: (part: Part) => boolean;
  readonly prober: Prober;
  readonly spaces: Readonly<Record<LevelName, UnitBox>>;
  readonly gauges: Readonly<Record<LevelName, Gauge>>;
}

/** The leader's constraints see the error of `y` as well, so they get more slack. */
const SLACK = { leader: 1e-8, follower: 1e-9 };

export function createContext(shape: Shape, settings: AdaptiveSettings, random: Random): Context {
  const { effort, equalityTolerance } = settings;
  const spaces = { leader: new UnitBox(shape.leader), follower: new UnitBox(shape.follower) };
  const resolution = Math.max(spaces.leader.resolution, spaces.follower.resolution);
  const gauge = (level: LevelName) =>
    new Gauge({ slack: SLACK[level], equalityTolerance, resolution });
  const gauges = { leader: gauge("leader"), follower: gauge("follower") };
  const uses = (part: Part) => part !== settings.without;
  return { shape, effort, random, uses, prober: new Prober(shape), spaces, gauges };
}
