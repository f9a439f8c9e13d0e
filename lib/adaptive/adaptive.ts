// The default method's main loop. docs/adaptive.md explains the design.
import { BudgetSpent } from "../evaluation/budget.ts";
import type { Task } from "../evaluation/request.ts";
import type { Run } from "../evaluation/run.ts";
import type { StopReason } from "../result.ts";
import { type AdaptiveSettings, createContext } from "./context.ts";
import { descend } from "./leader/descent.ts";
import { explore } from "./leader/exploration.ts";
import type { Pair } from "./leader/pair.ts";
import { Referee } from "./referee.ts";
import { calibrate } from "./scale/calibration.ts";
import { Shortlist } from "./shortlist.ts";
import { zoomedShape } from "./zoom.ts";

/** The most of the follower's budget, and of the leader's, that is kept for the last audit. */
const AUDIT_SHARE = 0.4;
const LEADER_RESERVE = 8;
const FIRST_TRIES = 8;
const MAX_EXPLORATIONS = 6;

export function* adaptive(run: Run, settings: AdaptiveSettings): Task<StopReason> {
  const referee = new Referee(run, createContext(run.shape, settings, run.random));
  try {
    yield* search(referee);
    yield* zoomIn(referee, settings);
    return "converged";
  } catch (error) {
    if (!(error instanceof BudgetSpent)) throw error;
  }
  run.budget.reserve = { leader: 0, follower: 0 };
  yield* referee.wrapUp();
  return "budget";
}

function* search(referee: Referee): Task<void> {
  const { view } = referee;
  const shortlist = new Shortlist(referee);
  // One descent comes first: it gives an early answer, and its audit shows what care is needed.
  let known = [yield* shortlist.open(yield* descend(view, yield* firstPair(referee)))];
  for (let round = 0; round < MAX_EXPLORATIONS; round++) {
    keepBack(referee);
    const { care } = view.traits;
    const ends = yield* explore(view, known.filter((end) => end.sample.outcome));
    const { standard } = referee;
    if (view.traits.care !== care) yield* referee.review();
    yield* shortlist.settle(ends);
    if (referee.standard === standard) return;
    yield* referee.review();
    known = view.anchor ? [{ sample: view.anchor }] : [];
    view.forget();
  }
}

/** Calibrates both levels. A pair comes before the leader's turn, so that a tiny budget has one. */
function* firstPair(referee: Referee): Task<Pair> {
  const { view, context, run } = referee;
  if (!context.shape.responds) yield* calibrate(context, "follower");
  // Should even that pair cost too much, a stopgap needs one evaluation of the leader.
  run.budget.reserve = { leader: run.budget.limit.leader > 1 ? 1 : 0, follower: 0 };
  const draw = () => view.fine.evaluate(context.spaces.leader.scatter(1, context.random));
  let [unscaled] = yield* draw();
  for (let left = FIRST_TRIES; !unscaled.outcome && left > 0; left--) [unscaled] = yield* draw();
  keepBack(referee);
  yield* calibrate(context, "leader");
  if (!unscaled.outcome) return unscaled;
  view.forget();
  const first = yield* view.choose(unscaled.u, [unscaled.outcome.response]);
  referee.dropCandidate();
  view.onPair(first);
  return first;
}

/** Reserves enough of the budget for a last audit. */
function keepBack({ run: { budget, shape }, auditCost }: Referee): void {
  if (shape.responds) return;
  const { leader, follower } = budget.limit;
  const wanted = 1.5 * auditCost || Infinity;
  budget.reserve = {
    leader: Math.min(LEADER_RESERVE, Math.floor(0.1 * leader)),
    follower: follower < Infinity ? Math.floor(Math.min(wanted, AUDIT_SHARE * follower)) : 0,
  };
}

/** Searches narrower boxes where these are too wide, and audits their answer in the whole box. */
function* zoomIn(referee: Referee, settings: AdaptiveSettings): Task<void> {
  const { run, view: { anchor } } = referee;
  const shape = anchor?.outcome && zoomedShape(run.shape, anchor.outcome);
  if (!shape) return;
  const inner = new Referee(
    { ...run, shape, report: () => {} },
    createContext(shape, settings, run.random),
  );
  yield* search(inner);
  yield* zoomIn(inner, settings);
  const found = inner.view.anchor;
  if (found?.feasible) yield* referee.adopt(found.outcome!);
}
