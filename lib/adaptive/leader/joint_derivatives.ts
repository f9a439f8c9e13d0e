// Finite differences of both levels in x and y together, at one solved pair.
import { FAILED, type Task, together } from "../../evaluation/request.ts";
import type { LevelName } from "../../input/shape.ts";
import { type Matrix, times } from "../../numerics/matrix.ts";
import { dot, filled, median, type Vector } from "../../numerics/vector.ts";
import { forwardStep, measureSuitably, Stencil } from "../../search/models/finite_differences.ts";
import type { Landscape } from "../../search/space/landscape.ts";
import { Space } from "../../search/space/space.ts";
import { Sparsity } from "../../search/space/sparsity.ts";
import { DIFFERENCE_STEP } from "../../search/space/tolerances.ts";
import { type Context, levelLandscape, type Scored } from "../context.ts";
import type { FollowerMinimum } from "../follower/response.ts";

export class JointDerivatives {
  readonly space: Space;
  /** The number of continuous variables that belong to x. */
  readonly split: number;
  readonly landscapes: Record<LevelName, Landscape<Scored>>;
  #leaderSteps?: Vector;
  /** The last Hessian that was measured. It serves for as long as it predicts the gradient. */
  #known?: { stencil: Stencil; hessian: Matrix };

  constructor(readonly context: Context) {
    const { leader, follower } = context.spaces;
    const count = leader.axes.length;
    this.space = new Space([...leader.axes, ...follower.axes]);
    this.split = leader.continuous.length;
    const place = (point: Vector) => ({
      x: leader.toUser(point.slice(0, count)),
      y: follower.toUser(point.slice(count)),
    });
    const [ofLeader, ofFollower] = (["leader", "follower"] as const).map((level) =>
      levelLandscape(context, level, this.space, place)
    );
    function* withinDomain(points: readonly Vector[]): Task<Scored[]> {
      const domains = yield* context.domains.ofLeader(points.map((point) => point.slice(0, count)));
      const inside = yield* ofFollower.evaluate(
        points.filter((_, i) => domains[i].violation === 0),
      );
      return points.map((point, i) =>
        domains[i].violation > 0 ? ofFollower.precision.rate(point, FAILED) : inside.shift()!
      );
    }
    this.landscapes = {
      leader: ofLeader,
      follower: {
        ...ofFollower,
        sparsity: new Sparsity(),
        ...context.shape.hasDomain.leader && { evaluate: withinDomain },
      },
    };
  }

  *leader(here: Scored, scale: Vector): Task<Stencil> {
    const landscape = this.landscapes.leader;
    const size = this.space.continuous.length;
    const { parts, random } = this.context;
    yield* parts.keepNoiseEstimated(landscape, here, scale, random);
    if (landscape.precision.isNoisy) {
      const { stencil, steps } = yield* measureSuitably(landscape, here, {
        scale,
        steps: this.#leaderSteps,
        centralFrom: 0,
      });
      this.#leaderSteps = steps;
      return stencil;
    }
    const steps = (this.#leaderSteps ?? filled(size, DIFFERENCE_STEP)).map(forwardStep);
    const stencil = yield* Stencil.measure(landscape, here, { scale, steps, centralFrom: size });
    // Near a minimum the slopes vanish, and would call for steps whose truncation error is large.
    this.#leaderSteps = stencil.suitableSteps().map((step) => Math.min(step, 30 * DIFFERENCE_STEP));
    return stencil;
  }

  /** The steps in y are those of the solve, whose last stencil the cache then still holds. */
  follower(here: Scored, scale: Vector, { steps = [] }: FollowerMinimum): Task<Stencil> {
    const { split, space, landscapes: { follower } } = this;
    const usual = median(steps) || (follower.precision.isNoisy ? 300 : 1) * DIFFERENCE_STEP;
    const all = space.continuous.map((_, k) => steps[k - split] ?? usual);
    return Stencil.measure(follower, here, { scale, steps: all, centralFrom: split });
  }

  /** The Hessian of the follower's Lagrangian, and whether it was measured here. */
  *hessian(
    stencil: Stencil,
    multipliers: Vector | undefined,
    isFresh: boolean,
  ): Task<{ hessian: Matrix; isFresh: boolean }> {
    if (!isFresh && this.#known && this.#predicts(this.#known, stencil)) {
      return { hessian: this.#known.hessian, isFresh };
    }
    this.#known = { stencil, hessian: yield* stencil.hessian(multipliers) };
    return { hessian: this.#known.hessian, isFresh: true };
  }

  /** Whether the objective has acted as a quadratic, and each row as a linear one, on the way to `to`. */
  #predicts(
    { stencil: from, hessian }: { stencil: Stencil; hessian: Matrix },
    to: Stencil,
  ): boolean {
    const { space, split } = this;
    const [a, b] = [from.centre.point, to.centre.point];
    if (!space.areNear(a, b, Infinity) || from.jacobian.length !== to.jacobian.length) return false;
    const step = space.continuous.map((j) => b[j] - a[j]);
    const change = times(hessian, step);
    return to.jacobian.every((row, r) =>
      row.every((slope, k) => {
        if (k < split) return true;
        const size = r === 0 ? dot(hessian[k].map(Math.abs), step.map(Math.abs)) : 0;
        const error = Math.abs(slope - from.jacobian[r][k] - (r === 0 ? change[k] : 0));
        return error <=
          1e-4 * size + 1e-8 * Math.abs(slope) +
            10 * (to.noise(r) + from.noise(r)) / Math.abs(to.arms[k][0]?.offset);
      })
    );
  }

  /** The gradient in x of the follower's value at another minimum, by the envelope theorem. */
  *valueGradients(x: Vector, minima: readonly FollowerMinimum[], like: Stencil): Task<Vector[]> {
    const { split, landscapes: { follower } } = this;
    const space = this.context.spaces.leader;
    return yield* together(minima.map(function* ({ sample, multipliers }) {
      const evaluate = (points: readonly Vector[]) =>
        follower.evaluate(points.map((point) => [...point, ...sample.point]));
      const shape = { scale: like.shape.scale, steps: like.shape.steps, centralFrom: split };
      const stencil = yield* Stencil.measure({ ...follower, space, evaluate }, {
        ...sample,
        point: x,
      }, shape);
      return stencil.gradient(multipliers);
    }));
  }
}
