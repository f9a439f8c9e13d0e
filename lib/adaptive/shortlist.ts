// Decides which ends of descents are worth finishing and auditing, and in what order.
import type { Task } from "../evaluation/request.ts";
import { distance, median } from "../numerics/vector.ts";
import { compare, type Descent, ranked } from "../search/landscape.ts";
import { descend } from "./leader/descent.ts";
import { descendFromAll } from "./leader/exploration.ts";
import { finish, hasStrayed } from "./leader/finish.ts";
import { type Pair, responseGap } from "./leader/pair.ts";
import type { Referee } from "./referee.ts";

const MAX_OPENING_AUDITS = 2;
const MAX_AUDITS = 20;
const MAX_TIE_ROUNDS = 3;
const MAX_TIE_DESCENTS = 6;
const MAX_LONG_SHOTS = 2;
/** An unfinished descent within this share of the spread of values may still lead below the best. */
const LONG_SHOT_MARGIN = 3e-2;
/** Two searches that stop this close in value have most likely both found the bottom. */
const SAME_VALUE = 1e-8;
/** An audit that moves the response less than this leaves the descent to it valid. */
const SAME_RESPONSE = 1e-6;

type End = Descent<Pair>;

export class Shortlist {
  /** The last anchor from which a finishing search has started, or at which one has ended. */
  #finished?: Pair;

  constructor(readonly referee: Referee) {}

  /** Audits a first answer. Finishing it can be dear, so that waits until it proves the best. */
  *open(end: End): Task<End> {
    const { referee } = this;
    for (let left = MAX_OPENING_AUDITS; left > 0; left--) {
      if (!end.sample.outcome?.response.sample.feasible) break;
      const checked = yield* referee.audit(end.sample);
      if (!checked.outcome) break;
      if (responseGap(checked, end.sample) <= SAME_RESPONSE) return { ...end, sample: checked };
      end = yield* descend(referee.view, checked);
      if (!referee.isPromising(end.sample)) return { ...end, sample: checked };
      if (end.stalled) break;
    }
    return end;
  }

  /** Finishes and audits the promising ends, until none is left or the follower needs more care. */
  *settle(ends: readonly End[]): Task<void> {
    const { referee, referee: { view, context: { effort } } } = this;
    const { care } = view.traits;
    let queue = ends.filter((end) => end.sample.outcome);
    let [longShots, tieRounds] = [MAX_LONG_SHOTS * effort, MAX_TIE_ROUNDS];
    for (let audits = 0; audits < MAX_AUDITS * effort && view.traits.care === care;) {
      queue = ranked(queue);
      let end = queue.find(({ sample }) => referee.isPromising(sample)) ??
        this.#unfinishedAnchor(queue);
      if (!end && referee.ties.length > 0 && tieRounds-- > 0) {
        queue.push(...yield* this.#fromTies());
        continue;
      }
      end ??= longShots-- > 0 ? queue.find((end) => this.#isLongShot(end)) : undefined;
      if (!end) break;
      const { sample } = end;
      queue = queue.filter((other) => !isAlike(other.sample, sample));
      const isConfirmed = ends.some(({ sample: other }) =>
        other.feasible && other.u !== sample.u && Math.abs(other.value - sample.value) < SAME_VALUE
      );
      const finished = yield* finish(view, end, isConfirmed);
      if (!referee.isPromising(finished)) continue;
      audits++;
      queue.push(...yield* this.#audit(finished, sample));
    }
    referee.dropCandidate();
  }

  /** If the audit changes the pair or the standard, this gives the end of a new descent. */
  *#audit(finished: Pair, unfinished: Pair): Task<End[]> {
    const { referee, referee: { view, standard } } = this;
    const checked = yield* referee.audit(finished);
    if (!checked.outcome) return [];
    if (responseGap(checked, finished) <= SAME_RESPONSE && standard === referee.standard) {
      if (view.anchor === checked && !hasStrayed(view, unfinished, finished)) {
        this.#finished = checked;
      }
      return [];
    }
    // Finishing may have gone wrong where the end before it was right.
    if (finished.u !== unfinished.u && referee.isPromising(unfinished)) {
      yield* referee.audit(unfinished);
    }
    return [yield* descend(view, checked)];
  }

  #unfinishedAnchor(queue: readonly End[]): End | undefined {
    const { anchor } = this.referee.view;
    const isDone = anchor?.outcome?.response === this.#finished?.outcome?.response;
    if (!anchor || isDone) return undefined;
    this.#finished = anchor;
    return queue.find(({ sample }) => sample === anchor) ?? { sample: anchor };
  }

  /** Descents from the other equally good responses, from which the leader may get further. */
  *#fromTies(): Task<End[]> {
    const { view, ties, context: { shape, spaces } } = this.referee;
    const chosen = view.anchor!;
    const others = ties.splice(0).filter((pair) =>
      pair.outcome && responseGap(pair, chosen) > 0.05
    );
    if (!view.choice.hasTies || shape.pessimistic || spaces.follower.continuous.length === 0) {
      return [];
    }
    return yield* descendFromAll(view, others.sort(compare).slice(0, MAX_TIE_DESCENTS), [{
      sample: chosen,
    }]);
  }

  #isLongShot({ sample, stalled }: End): boolean {
    const { anchor, archive, choice } = this.referee.view;
    if (!anchor || distance(sample.u, anchor.u) < 1e-2) return false;
    const values = archive.filter((pair) => pair.feasible).map((pair) => pair.value);
    const middle = median(values);
    const upperQuartile = median(values.filter((value) => value >= middle));
    const spread = Math.min(1, upperQuartile - anchor.value) || 1;
    const lag = sample.value - anchor.value;
    if (sample.violation >= anchor.violation + 1e-4 || lag >= LONG_SHOT_MARGIN * spread) {
      return false;
    }
    // Finishing looks along the face of responses, which the descent may not have done.
    if (!stalled) return choice.hasFaces && !choice.tilts;
    return !sample.feasible || Math.abs(lag) >= 10 * SAME_VALUE;
  }
}

function isAlike(a: Pair, b: Pair): boolean {
  return !a.outcome ||
    (distance(a.u, b.u) < 1e-3 && responseGap(a, b) < 1e-2 && a.feasible === b.feasible);
}
