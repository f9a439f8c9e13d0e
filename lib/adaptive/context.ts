import type { Budget } from "../evaluation/budget.ts";
import type { Score, Task } from "../evaluation/request.ts";
import type { LevelName, Shape } from "../input/shape.ts";
import type { Vector } from "../numerics/vector.ts";
import type { multistart } from "../search/global/multistart.ts";
import type { LocalParts, SearchSettings } from "../search/settings.ts";
import type { Landscape } from "../search/space/landscape.ts";
import { Precision } from "../search/space/precision.ts";
import type { Sample } from "../search/space/sample.ts";
import { Space } from "../search/space/space.ts";
import { Sparsity } from "../search/space/sparsity.ts";
import { Cache } from "./cache.ts";
import { Domains, type Place } from "./domains.ts";

/** A variable without a bound that grows to this size has run off. Linear programming uses 1e20 so. */
export const RUNAWAY = { leader: 1e19, follower: 1e44 };

export interface AdaptiveSettings {
  effort: number;
  equalityTolerance: number;
  batch?: number;
  noisy?: boolean;
}

/** The parts that the searches of both levels draw on. */
export interface SharedParts extends LocalParts {
  readonly multistart: typeof multistart;
  /** How many of the follower's other minima a joint model keeps in view. */
  readonly mostRivals: number;
}

/** What all stages of the method share. */
export interface Context extends SearchSettings {
  readonly parts: SharedParts;
  readonly effort: number;
  readonly batch: number;
  readonly mayBeNoisy: boolean;
  readonly shape: Shape;
  readonly budget: Budget;
  readonly cache: Cache;
  readonly domains: Domains;
  readonly spaces: Readonly<Record<LevelName, Space>>;
  readonly precisions: Readonly<Record<LevelName, Precision>>;
  /** Of the follower's Hessian in y. */
  readonly sparsity: Sparsity;
}

export function createContext(
  run: Pick<Context, "shape" | "budget" | "random">,
  { effort, equalityTolerance, batch = 1, noisy }: AdaptiveSettings,
  parts: SharedParts,
): Context {
  const { shape, budget, random } = run;
  const both = <T>(make: (level: LevelName) => T) => ({
    leader: make("leader"),
    follower: make("follower"),
  });
  const spaces = both((level) => Space.of(shape[level], 10 * RUNAWAY[level]));
  const precisions = both(() => new Precision(equalityTolerance));
  const domains = new Domains(shape, spaces);
  return {
    shape,
    budget,
    random,
    effort,
    batch,
    mayBeNoisy: noisy !== false,
    parts,
    domains,
    cache: new Cache(shape, domains),
    spaces,
    precisions,
    sparsity: new Sparsity(),
  };
}

/** A sample of one level's own functions. */
export interface Scored extends Sample {
  readonly score: Score;
}

/** One level's functions over `space`, whose points `place` turns into an x and a y. */
export function levelLandscape(
  { cache, precisions }: Context,
  level: LevelName,
  space: Space,
  place: (point: Vector) => Place,
): Landscape<Scored> {
  const precision = precisions[level];
  return {
    space,
    precision,
    *evaluate(points): Task<Scored[]> {
      const scores = yield* cache.scores(level, points.map(place));
      return scores.map((score, i) => precision.rate(points[i], score));
    },
  };
}

/** One level's functions over y, at one x. */
export function overResponses(
  context: Context,
  level: LevelName,
  x: Place["x"],
): Landscape<Scored> {
  const space = context.spaces.follower;
  const landscape = levelLandscape(
    context,
    level,
    space,
    (point) => ({ x, y: space.toUser(point) }),
  );
  return level === "follower" ? { ...landscape, sparsity: context.sparsity } : landscape;
}
