// Takes the end of a descent to full precision, without derivatives where they mislead.
import { type Task, together } from "../../evaluation/request.ts";
import { distance } from "../../numerics/vector.ts";
import { beats, bestOf, type Landscape, realGain } from "../../search/landscape.ts";
import { polish, poll, pollPoints, textureAt } from "../../search/polish.ts";
import type { ModelDescent, Region } from "../model/search.ts";
import { challenge, hasModel, relax } from "./descent.ts";
import { hintFrom, type Pair, responseGap } from "./pair.ts";
import type { LeaderView } from "./view.ts";

/** The whole box first: on a linear problem the model then sees the global optimum. */
const FINISHING: Region = { radius: 1, least: 1e-7, misses: 60 };
const POLISH_TOLERANCE = 1e-8;
/** Up to this many variables, a polish costs little more than finding out whether it is needed. */
const CHEAP_POLISH = 2;
const STRAY = 0.05;
const MAX_ROUNDS = 4;
const SAME_PLACE = 1e-2;
const FACE_POLL_LENGTHS = [0.3, 0.15, 0.15, 0.05];

/** A stall needs no polish if it `isConfirmed`: another descent has ended at the very same value. */
export function* finish(view: LeaderView, start: ModelDescent, isConfirmed: boolean): Task<Pair> {
  const { fine, anchor, choice, context: { random, uses } } = view;
  let best = start.sample;
  if (hasModel(view, best) && !best.outcome?.response.isLevel) {
    best = yield* view.pairAt(best.u, hintFrom(best));
  }
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const from = best;
    // On a kink the gradient is of neither side, so a search that starts there would stall.
    const end: ModelDescent = round === 0 && start.isOnKink
      ? { sample: from }
      : yield* relax(view, from, FINISHING);
    const reached = end.sample === from ? from : (yield* challenge(view, end.sample)) ?? end.sample;
    best = from.fine ? bestOf([reached, from]) : reached;
    const isAnchorAgain = anchor && start.sample !== anchor && best.feasible &&
      distance(best.u, anchor.u) < SAME_PLACE && !beats(bestOf([best, start.sample]), anchor, 0);
    if (!best.outcome || isAnchorAgain || hasStrayed(view, start.sample, best) || !uses("polish")) {
      break;
    }
    const gain = realGain(fine.precision, best);
    let polled = bestOf([yield* poll(fine, best, random), ...yield* pollFace(view, best)]);
    if (polled !== best) polled = bestOf([best, (yield* challenge(view, polled)) ?? polled]);
    const isDoubtful = end.isMisled || !hasModel(view, best);
    const isRough = end.stalled || (end.isMisled && fine.space.size <= CHEAP_POLISH) ||
      (isDoubtful && (yield* textureAt(fine, best, random)) !== "smooth");
    const isBeaten = beats(polled, best, gain);
    if (isBeaten && (round === 0 || polled.u === best.u)) {
      best = polled;
      continue;
    }
    const isUnchanged = isConfirmed && !beats(best, start.sample, 10 * gain);
    if (!isBeaten && (!isRough || isUnchanged)) break;
    choice.tilts ||= choice.hasFaces;
    best = yield* polish(guarded(view, polled), polled, POLISH_TOLERANCE, random);
    if (distance(best.u, polled.u) < SAME_PLACE) break;
  }
  return best;
}

/** Whether finishing has led so far that it should be audited before it goes on. */
export function hasStrayed({ traits }: LeaderView, start: Pair, end: Pair): boolean {
  return traits.hasTraps && responseGap(start, end) > STRAY && distance(start.u, end.u) > STRAY;
}

/** The fine landscape, on which evolution cannot run away with wrong responses far from that of `home`. */
function guarded(view: LeaderView, home: Pair): Landscape<Pair> {
  function* checked(pair: Pair): Task<Pair> {
    const isSuspect = view.traits.hasTraps && beats(pair, home, 0) && pair.outcome &&
      responseGap(pair, home) > STRAY;
    return isSuspect && (yield* challenge(view, pair, home)) || pair;
  }
  return {
    ...view.fine,
    evaluate: function* (points, near) {
      return yield* together((yield* view.fine.evaluate(points, near)).map(checked));
    },
  };
}

/** Pairs at the same x whose responses lie elsewhere on its face, where the model may see no slope. */
function* pollFace(view: LeaderView, pair: Pair): Task<Pair[]> {
  if (!view.choice.hasFaces || view.choice.tilts) return [];
  const { spaces: { follower }, random } = view.context;
  const { u } = pair.outcome!.response.sample;
  const hints = pollPoints(u, follower.continuous, FACE_POLL_LENGTHS, random);
  return yield* together(hints.map((hint) => view.pairAt(pair.u, [{ u: hint }])));
}
