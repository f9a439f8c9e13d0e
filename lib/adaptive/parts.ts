// The one place where the method is put together. The ablation study puts together others.
import { multistart } from "../search/global/multistart.ts";
import { probeScales } from "../search/global/scale_probe.ts";
import { bundle } from "../search/local/bundle.ts";
import { compassSearch } from "../search/local/compass.ts";
import { keepNoiseEstimated } from "../search/models/noise_estimate.ts";
import type { Context, SharedParts } from "./context.ts";
import { GivenFollower } from "./kinds/given.ts";
import type { FollowerKind } from "./kinds/kind.ts";
import { SearchedFollower } from "./kinds/searched.ts";
import { type OwnSearch, StatedFollower } from "./kinds/stated.ts";
import { modelPays } from "./plans.ts";

export interface Parts extends SharedParts {
  readonly probeScales: typeof probeScales;
  follower(context: Context, search?: OwnSearch): FollowerKind;
  /** Whether an exact search starts with the kriging model. */
  modelPays(context: Context): boolean;
}

export const PARTS: Parts = {
  keepNoiseEstimated,
  bundle,
  compassSearch,
  multistart,
  mostRivals: 8,
  probeScales,
  modelPays,
  follower(context, search) {
    if (!context.shape.responds) return new SearchedFollower(context);
    return search ? new StatedFollower(context, search) : new GivenFollower(context);
  },
};
