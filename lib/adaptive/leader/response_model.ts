// Steps from a model of the response, where a solve costs far more than the leader's function. It
// interpolates y(x) through the points that were paid for, and minimises the true F(x, ŷ(x)), so the
// curvature of F comes free. Where a kink of the response spoils it, the plain model steps instead.
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { addTo, dot, filled, norm, scaled, type Vector } from "../../numerics/vector.ts";
import type { StepProposer } from "../../search/local/interpolation_search.ts";
import { sqp } from "../../search/local/sqp.ts";
import type { LocalModel } from "../../search/models/interpolation_set.ts";
import type { Step } from "../../search/models/quadratic_model.ts";
import { evaluateOne, type Landscape } from "../../search/space/landscape.ts";
import { isDefined } from "../../search/space/sample.ts";
import { type Context, levelLandscape } from "../context.ts";
import type { Pair } from "./pairs.ts";

export class ResponseModel implements StepProposer<Pair> {
  /** The logarithm of this model's error over the plain one's, averaged over the last few points. */
  #handicap = 0;

  constructor(readonly context: Context) {}

  /** Whether a solve costs more than a step on this model, and the leader's budget allows one. */
  static pays({ shape, budget, spaces }: Context): boolean {
    const gradient = spaces.leader.continuous.length + 1;
    return shape.costRatio >= 10 * gradient &&
      budget.left("leader") >=
        gradient * (gradient + 50) + Math.min(budget.left("follower"), 100 * gradient);
  }

  *propose(model: LocalModel<Pair>, radius: number): Task<Step | undefined> {
    const { context } = this;
    if (this.#handicap > 0 || !ResponseModel.pays(context)) return undefined;
    const { linear } = model;
    const { space, precision, evaluate } = this.#landscape(model);
    const inBall: Landscape = {
      space,
      precision: precision.copy(),
      *evaluate(points) {
        return (yield* evaluate(points)).map((sample) => {
          const step = linear.stepTo(sample.point);
          const excess = dot(step, step) / radius ** 2 - 1;
          const constraints = [...sample.constraints, excess];
          // A step need not be exactly as long as the radius.
          return {
            ...sample,
            constraints,
            feasible: sample.feasible && excess < 0.1,
            violation: sample.violation + Math.max(0, excess - 0.1),
          };
        });
      },
    };
    const plain = model.step(radius);
    if (!plain?.multipliers) return undefined;
    const start = yield* evaluateOne(inBall, linear.moved(scaled(plain.direction, 0.7)));
    const { sample } = yield* sqp(inBall, start, context, {
      tolerance: radius / 30,
      maxSteps: 12,
      radius,
    });
    const direction = linear.stepTo(sample.point);
    const gain = linear.here.value - sample.value;
    const isUsable = sample.feasible && norm(direction) < 1.1 * radius &&
      (gain > 0 || !linear.here.feasible);
    return isUsable ? { direction, gain, miss: 0, multipliers: plain.multipliers } : undefined;
  }

  *observe(model: LocalModel<Pair>, trial: Pair): Task<void> {
    if (!isDefined(trial) || !ResponseModel.pays(this.context)) return;
    const own = (yield* evaluateOne(this.#landscape(model), trial.point)).value;
    const plain = model.value(model.linear.stepTo(trial.point));
    const ratio = Math.log(Math.abs(own - trial.value) / Math.abs(plain - trial.value));
    this.#handicap = 0.8 * this.#handicap + clamp(ratio || 0, -2, 2);
  }

  /** The leader's own functions at the interpolated response. */
  #landscape({ points, interpolation, linear }: LocalModel<Pair>) {
    const { context, context: { shape: { follower: { low, high, integers } }, spaces } } = this;
    const responses = points.map((pair) => pair.response!.y);
    return levelLandscape(context, "leader", spaces.leader, (point: Vector) => {
      const y = filled(responses[0].length, 0);
      interpolation.lagrange(linear.stepTo(point)).forEach((weight, i) =>
        addTo(y, responses[i], weight)
      );
      low.forEach((end, j) => y[j] = clamp(y[j], end, high[j]));
      for (const j of integers) if (j < y.length) y[j] = Math.round(y[j]);
      return { x: spaces.leader.toUser(point), y };
    });
  }
}
