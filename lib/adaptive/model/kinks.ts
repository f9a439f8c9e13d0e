// Kinks of the leader's objective, such as |y| or a maximum. Gradients from both sides become
// cutting planes of the model, as in a bundle method, so that steps slide along a kink.
import type { Task } from "../../evaluation/request.ts";
import type { Row } from "../../numerics/quadratic_program.ts";
import { dot, maxNorm, minus, norm, plus, type Vector } from "../../numerics/vector.ts";
import { failed, moved } from "../../search/landscape.ts";
import { missOf, stepBetween } from "../../search/linearisation.ts";
import type { Stencil } from "../../search/stencil.ts";
import type { Context } from "../context.ts";
import { jointEvaluator, measureLeader } from "./joint_model.ts";

/** Over a step this short, a smooth function is nearly quadratic. */
const SHORT = 0.01;
/** Steps aim this many difference steps past a kink, since a gradient on it would be of neither side. */
const OVERSHOOT = 4;
/** A plane from afar is lowered by this times the squared distance, so that it cannot end a search. */
const DISTRUST = 0.1;

export class Kinks {
  #planes: Stencil[] = [];

  constructor(readonly context: Context) {}

  get areKnown(): boolean {
    return this.#planes.length > 0;
  }

  /** Keeps the gradient of a point that the search is leaving. */
  keep(stencil: Stencil): void {
    this.#planes = [...this.#planes, stencil].slice(-(stencil.coordinates.length + 4));
  }

  /** Adds the plane at the end of a failed step, if a kink of the objective explains the failure. */
  *explain(here: Stencil, step: Vector, predictedGain: number): Task<boolean> {
    if (!this.areKnown && (maxNorm(step) > SHORT || !this.context.uses("cutting planes"))) {
      return false;
    }
    const { centre, coordinates, jacobian: [gradient] } = here;
    const points = (this.areKnown ? [1] : [1, 0.5]).map((t) =>
      moved(centre.u, coordinates, step, t)
    );
    const [trial, middle] = yield* jointEvaluator(this.context, "leader")(points);
    const excess = trial.value - centre.value - dot(gradient, step);
    const least = Math.max(predictedGain / 2, 100 * this.context.gauges.leader.noise(centre.value));
    if (failed(trial) || excess - missOf(this.cuts(here, true), step) < least) return false;
    if (middle) {
      // A parabola has a quarter of its excess halfway, and a kink up to half of it.
      const share = (middle.value - centre.value - dot(gradient, step) / 2) / excess;
      if (!(share < 0.55) || Math.abs(share - 0.25) < 0.08) return false;
    }
    const plane = yield* measureLeader(this.context, trial);
    const jump = plane && minus(plane.jacobian[0], here.jacobian[0]);
    if (!jump || dot(jump, step) < 0.9 * excess) return false;
    this.keep(plane);
    return true;
  }

  /** The objective's rise over a step d is its linear part plus the largest excess of these rows. */
  cuts(here: Stencil, overshoots: boolean): Row[] {
    const margin = overshoots ? overshoot(here) : 0;
    return this.#planes.filter((plane) => plane !== here).map((plane) => {
      const back = stepBetween(plane, here.centre);
      const normal = plus(plane.jacobian[0], here.jacobian[0], -1);
      const below = here.centre.value - plane.centre.value - dot(plane.jacobian[0], back);
      const least = DISTRUST * norm(normal) * dot(back, back);
      return { normal, limit: Math.max(Math.abs(below), least) + margin * norm(normal) };
    });
  }
}

/** The gain that a step held by `cuts` would promise even on the kink itself. */
export function overshootCost(here: Stencil, cuts: readonly Row[]): number {
  return Math.max(0, ...cuts.map((cut) => norm(cut.normal) * overshoot(here)));
}

function overshoot(here: Stencil): number {
  return OVERSHOOT * Math.abs(here.arms[0][0].offset);
}
