// The default method's main loop. docs/adaptive.md explains the design.
import { BudgetSpent } from "../evaluation/budget.ts";
import type { Task } from "../evaluation/request.ts";
import type { Run } from "../evaluation/run.ts";
import type { StopReason } from "../result.ts";
import { calibrate } from "./calibration.ts";
import { type AdaptiveSettings, type Context, createContext } from "./context.ts";
import { descend, explore } from "./leader_search.ts";
import { Referee } from "./referee.ts";
import { zoomedShape } from "./zoom.ts";

/** The most of the follower's budget, and of the leader's, that is kept for the last audit. */
const AUDIT_SHARE = 0.4;
const LEADER_RESERVE = 8;
const MAX_EXPLORATIONS = 6;

export function* adaptive(run: Run, settings: AdaptiveSettings): Task<StopReason> {
  const context = createContext(run.shape, settings, run.random);
  const referee = new Referee(run, context);
  try {
    yield* search(run, context, referee);
    yield* zoomIn(run, settings, referee);
    return "converged";
  } catch (error) {
    if (!(error instanceof BudgetSpent)) throw error;
  }
  run.budget.reserve = { leader: 0, follower: 0 };
  yield* referee.wrapUp();
  return "budget";
}

/** Searches narrower boxes where these are too wide, and audits their answer in the whole box. */
function* zoomIn(run: Run, settings: AdaptiveSettings, referee: Referee): Task<void> {
  const { anchor } = referee.view;
  const shape = anchor?.outcome && zoomedShape(referee.context, anchor.outcome);
  if (!shape) return;
  const closer = { ...run, shape, report: () => {} };
  const inner = new Referee(closer, createContext(shape, settings, run.random));
  yield* search(closer, inner.context, inner);
  yield* zoomIn(closer, settings, inner);
  const found = inner.view.anchor;
  if (found?.feasible) yield* referee.adopt(found.outcome!);
}

function* search({ budget, shape }: Run, context: Context, referee: Referee): Task<void> {
  const { view } = referee;
  const keepBack = () => {
    if (shape.responds) return;
    const cost = 1.5 * referee.auditCost || Infinity;
    budget.reserve = {
      leader: Math.min(LEADER_RESERVE, Math.floor(0.1 * budget.limit.leader)),
      follower: budget.limit.follower < Infinity
        ? Math.floor(Math.min(cost, AUDIT_SHARE * budget.limit.follower))
        : 0,
    };
  };
  if (!shape.responds) yield* calibrate(context, "follower");
  // One pair comes before the leader's calibration, so that even a tiny budget has an answer.
  const [unscaled] = yield* view.fine.evaluate(context.spaces.leader.scatter(1, context.random));
  keepBack();
  yield* calibrate(context, "leader");
  referee.startAfresh();
  const first = unscaled.outcome
    ? yield* view.choose(unscaled.u, [unscaled.outcome.response])
    : unscaled;

  // One descent comes first: it gives an early answer, and its audit shows what care is needed.
  let known = [yield* referee.open(yield* descend(view, first))];

  for (let round = 0; round < MAX_EXPLORATIONS; round++) {
    keepBack();
    const { care } = view.follower;
    const ends = yield* explore(view, known.filter((end) => end.sample.outcome));
    const { standard } = referee;
    if (view.follower.care !== care) yield* referee.review();
    yield* referee.settle(ends);
    if (referee.standard === standard) return;
    yield* referee.review();
    known = view.anchor ? [{ sample: view.anchor }] : [];
    view.forget();
  }
}
