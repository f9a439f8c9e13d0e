// Newton's method on the followers' joined conditions (Josephy, 1979). Unlike taking turns, it is
// drawn to unstable equilibria too. It finds where the slopes vanish, which is not always a best reply.
import type { Task } from "../../evaluation/request.ts";
import { residualAt, solveBoxComplementarity } from "../../numerics/box_complementarity.ts";
import { minus, plus, type Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { Conditions, type Couplings, type Multipliers, Slopes } from "./conditions.ts";
import type { Player } from "./player.ts";

const MAX_STEPS = 40;
/** A step this short is the last. One under the second length is too, if rounding lets no step gain. */
const LAST_STEP = { exact: 1e-10, rounded: 1e-6 };
/** The couplings are dear, and serve for as long as a step leaves no more than this share of the residual. */
const GOOD_CONTRACTION = 0.1;
/** This many steps in all may leave more than the given share. */
const CRAWL = { steps: 6, contraction: 0.9 };
const STEP_SHARES = [1, 0.5, 0.2, 0.05];

/** Where a solve starts or ends, with what is known there. */
export interface Footing {
  readonly profile: Vector;
  readonly multipliers?: Multipliers;
  readonly couplings?: Couplings;
}

export interface Stationary extends Required<Footing> {
  readonly slopes: Slopes;
}

export function* stationaryPoint(
  players: readonly Player[],
  x: Point,
  start: Footing,
): Task<Stationary | undefined> {
  let here = yield* Slopes.measure(players, x, start.profile);
  let { multipliers = new Map(), couplings } = start;
  let crawls = 0;
  for (let left = MAX_STEPS; here && left > 0 && crawls < CRAWL.steps; left--) {
    const isFresh = !couplings;
    couplings ??= yield* here.couplings(multipliers);
    const conditions: Conditions = new Conditions(here, couplings);
    const [model, from] = [conditions.at(), conditions.standing(multipliers)];
    const to = yield* solveBoxComplementarity(model, from);
    const aim = conditions.read(to);
    const isWithin = (length: number) => aim.length < length && residualAt(model, to) < length;
    const end: Stationary = { ...aim, couplings, slopes: here };
    if (isWithin(LAST_STEP.exact)) return end;
    let contraction = Infinity;
    for (const share of isFresh ? STEP_SHARES : [1]) {
      const trial = conditions.read(plus(from, minus(to, from), share));
      const there: Slopes | undefined = yield* Slopes.measure(players, x, trial.profile);
      if (!there) continue;
      contraction = residualAt(conditions.at(there), conditions.standing(trial.multipliers)) /
        residualAt(model, from);
      if (!(contraction < 1)) continue;
      [here, multipliers] = [there, trial.multipliers];
      break;
    }
    if (contraction < GOOD_CONTRACTION) continue;
    if (isWithin(LAST_STEP.rounded)) return end;
    if (isFresh && !(contraction < CRAWL.contraction)) {
      crawls += contraction < 1 ? 1 : CRAWL.steps / 2;
    }
    // The curvature of the rows may be all that is missing, and it comes with their multipliers.
    if (isFresh && !(contraction < 1)) multipliers = aim.multipliers;
    couplings = undefined;
  }
}
