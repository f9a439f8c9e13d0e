// Proposals from a model of the response, where a solve costs far more than the leader's function.
// Kriging's weights apply to all of y at once, and the true F(x, ŷ(x)) is then searched, so that the
// curvature of F and its constraints come free.
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { addTo, dot, filled, type Vector } from "../../numerics/vector.ts";
import type { Region } from "../../search/kriging/region.ts";
import type { Surface } from "../../search/kriging/surface.ts";
import { localSearch } from "../../search/local/local_search.ts";
import { evaluateOne } from "../../search/space/landscape.ts";
import { COARSE } from "../../search/space/tolerances.ts";
import { type Context, levelLandscape } from "../context.ts";
import type { Pair } from "./pairs.ts";

/** The kernel is tuned on this many random mixtures of the values of y. */
const MIXTURES = 6;
const MAX_STEPS = 12;

/** Whether a solve costs more than a search of this model, and the leader's budget allows one. */
function pays({ shape, budget, spaces }: Context): boolean {
  const gradient = spaces.leader.size + 1;
  const needed = gradient * (gradient + 50) + Math.min(budget.left("follower"), 100 * gradient);
  return shape.responds && shape.costRatio >= 10 * gradient && budget.left("leader") >= needed;
}

export function* bestByResponse(
  context: Context,
  surface: Surface<Pair>,
  region: Region,
): Task<Vector | undefined> {
  if (!pays(context)) return undefined;
  const { shape: { follower: { low, high, integers } }, spaces, precisions, random } = context;
  const responses = surface.sites.flatMap(({ sample }) =>
    sample.response ? [sample.response.y] : []
  );
  const stream = random.fork("mixtures");
  const mixtures = Array.from({ length: MIXTURES }, () => responses[0].map(() => stream.normal()));
  const weightsAt = surface.weights(
    mixtures.map((mixture) => responses.map((y) => dot(mixture, y) - dot(mixture, responses[0]))),
  );
  const precision = precisions.leader.copy();
  const landscape = levelLandscape(
    { ...context, precisions: { ...precisions, leader: precision } },
    "leader",
    region.asSpace(),
    (point) => {
      const y = filled(responses[0].length, 0);
      weightsAt(point).forEach((weight, i) => addTo(y, responses[i], weight));
      low.forEach((end, j) => y[j] = clamp(y[j], end, high[j]));
      for (const j of integers) if (j < y.length) y[j] = Math.round(y[j]);
      return { x: spaces.leader.toUser(point), y };
    },
  );
  const start = yield* evaluateOne(landscape, region.centre);
  const { sample } = yield* localSearch(landscape, start, context, {
    tolerance: 10 * COARSE,
    maxSteps: MAX_STEPS,
  });
  return sample.feasible ? sample.point : undefined;
}
