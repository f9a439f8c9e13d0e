// Decides which pair is the answer. A pair becomes it by passing an audit of its response.
import { BudgetSpent } from "../evaluation/budget.ts";
import { type Task, together } from "../evaluation/request.ts";
import type { Run } from "../evaluation/run.ts";
import { distance } from "../numerics/vector.ts";
import { Basins } from "../search/basins.ts";
import { beats, bestOf, compare, type Descent, realGain } from "../search/landscape.ts";
import type { Context } from "./context.ts";
import { ranked, type Reply } from "./follower_search.ts";
import { descend, finish } from "./leader_search.ts";
import { LeaderView } from "./leader_view.ts";
import { answerOf, isBetterAnswer, type Outcome, type Pair, responseGap } from "./pair.ts";

const MAX_OPENING_AUDITS = 3;
const SAME_VALUE = 1e-8;
const MAX_AUDITS = 20;
/** A stalled descent this close to the best value may still lead below it. */
const STALL_MARGIN = 1e-2;
const MAX_TIE_ROUNDS = 3;
const MAX_TIE_DESCENTS = 6;
const MAX_LONG_SHOTS = 2;
/** An audit that moves the response less than this leaves the descent to it valid. */
const SAME_RESPONSE = 1e-6;

export class Referee {
  readonly view: LeaderView;
  /** The follower evaluations of the dearest audit so far. */
  auditCost = 0;
  /** The best pair that no audit has seen. */
  #candidate?: Pair;
  #upset = false;
  /** Each audited pair, with the standard at the time. */
  readonly #audited = new Map<Pair, string>();
  /** The equally good responses that the anchor's audit found, until they are followed up. */
  #ties: Pair[] = [];
  /** The last anchor from which a finishing search has started, or at which one has ended. */
  #finished?: Pair;

  constructor(readonly run: Run, readonly context: Context) {
    this.view = new LeaderView(context, (pair) => {
      if (!isBetterAnswer(pair, this.#candidate)) return;
      this.#candidate = pair;
      this.#report();
    });
  }

  /** Changes when the follower proves to need more care, which puts earlier pairs in doubt. */
  get standard(): string {
    const { follower, hasTies } = this.view;
    return `${follower.care} ${follower.search.rough} ${hasTies}`;
  }

  /** Forgets the pairs so far, whose values were on another scale. */
  startAfresh(): void {
    this.#candidate = undefined;
    this.view.forget();
  }

  /** Audits a first answer. Finishing it can be dear, so that waits until it proves the best. */
  *open(end: Descent<Pair>): Task<Descent<Pair>> {
    for (let left = MAX_OPENING_AUDITS; left > 0; left--) {
      if (!end.sample.outcome?.response.sample.feasible) break;
      const checked = yield* this.audit(end.sample);
      if (!checked.outcome) break;
      if (responseGap(checked, end.sample) <= SAME_RESPONSE) return { ...end, sample: checked };
      end = yield* descend(this.view, checked);
      if (!this.#isPromising(end.sample)) return { ...end, sample: checked };
    }
    return end;
  }

  /** Finishes and audits the promising ends, until none is left or the standard changes. */
  *settle(ends: readonly Descent<Pair>[]): Task<void> {
    const { view, context: { effort } } = this;
    const { care } = view.follower;
    let queue = ends.filter((end) => end.sample.outcome);
    let [longShots, tieRounds] = [MAX_LONG_SHOTS * effort, MAX_TIE_ROUNDS];
    for (let audits = 0; audits < MAX_AUDITS * effort && view.follower.care === care;) {
      queue = ranked(queue);
      let end = queue.find((end) => this.#isPromising(end.sample));
      if (!end && view.anchor && view.anchor !== this.#finished) {
        const anchor = this.#finished = view.anchor;
        end = queue.find(({ sample }) => sample === anchor) ?? { sample: anchor };
      }
      if (!end && this.#ties.length > 0 && tieRounds-- > 0) {
        queue.push(...yield* this.#fromTies());
        continue;
      }
      end ??= longShots-- > 0 ? queue.find((end) => this.#isLongShot(end)) : undefined;
      if (!end) break;
      const { sample } = end;
      const isConfirmed = ends.some(({ sample: other }) =>
        other.feasible && other.u !== sample.u && Math.abs(other.value - sample.value) < SAME_VALUE
      );
      queue = queue.filter((other) => !isAlike(other.sample, sample));
      const finished = yield* finish(view, end, isConfirmed);
      if (!this.#isPromising(finished)) continue;
      audits++;
      const standard = this.standard;
      const checked = yield* this.audit(finished);
      const hasMoved = !checked.outcome || responseGap(checked, finished) > SAME_RESPONSE;
      if (checked.outcome && (hasMoved || standard !== this.standard)) {
        // Finishing may have gone wrong where the end before it was right.
        if (finished.u !== sample.u && this.#isPromising(sample)) yield* this.audit(sample);
        queue.push(yield* descend(view, checked));
      } else if (view.anchor === checked) this.#finished = checked;
    }
    this.#candidate = undefined;
    this.#report();
  }

  /** Audits the best pair again if the standard has risen since its audit, and so on down. */
  *review(): Task<void> {
    const { view } = this;
    while (view.anchor && this.#audited.get(view.anchor) !== this.standard) {
      const doubted = view.anchor;
      const wasFinished = doubted === this.#finished;
      const { checked, ties } = yield* this.#examine(doubted);
      this.#audited.delete(doubted);
      view.anchor = [...this.#audited.keys()]
        .reduce<Pair | undefined>(
          (best, pair) => isBetterAnswer(pair, best) ? pair : best,
          undefined,
        );
      this.#admit(checked, ties);
      if (wasFinished && checked.outcome?.response === doubted.outcome!.response) {
        this.#finished = checked;
      }
    }
  }

  /** Makes the answer of a closer search the answer here too, if an audit upholds it. */
  *adopt({ x, y }: Outcome): Task<void> {
    const { view, context: { spaces, gauges } } = this;
    const pair = yield* view.pairAt(spaces.leader.toUnit(x), [{ u: spaces.follower.toUnit(y) }]);
    if (!pair.feasible) return;
    const earlier = view.anchor!;
    const checked = yield* this.audit(pair);
    // The earlier answer may look better only by the error of its response.
    const allowance = 1e-12 + realGain(gauges.leader, earlier);
    if (checked.feasible && !beats(earlier, checked, allowance)) view.anchor = checked;
    this.#report();
  }

  /** Searches the follower globally at the pair's x, and gives the pair that is true there. */
  *audit(pair: Pair, observe?: (reply: Reply) => void): Task<Pair> {
    const { checked, ties } = yield* this.#examine(pair, observe);
    this.#admit(checked, ties);
    return checked;
  }

  *#examine(pair: Pair, observe?: (reply: Reply) => void): Task<{ checked: Pair; ties: Pair[] }> {
    const { view, run: { budget }, context } = this;
    let checked = pair;
    let ties: Pair[] = [];
    if (!context.shape.responds) {
      const { x, response } = pair.outcome!;
      const before = budget.used.follower;
      const responses = yield* view.follower.audit(x, response, observe);
      this.auditCost = Math.max(this.auditCost, budget.used.follower - before);
      const [{ sample: best }] = responses;
      if (!responses.includes(response) && view.follower.search.overturns(best, response.sample)) {
        this.#upset = true;
        view.follower.noteUpset(best);
        view.forget();
      }
      const isUpheld = responses.length === 1 && responses[0] === response;
      ties = isUpheld ? [] : yield* view.score(pair.u, responses, true);
      if (!isUpheld) checked = yield* view.chooseAmong(ties, true);
    }
    return { checked, ties };
  }

  #admit(checked: Pair, ties: Pair[]): void {
    const { view } = this;
    this.#audited.set(checked, this.standard);
    if (isBetterAnswer(checked, view.anchor)) [view.anchor, this.#ties] = [checked, ties];
    this.#candidate = undefined;
    this.#report();
  }

  /** Spends what is left of the budget on an audit of the best pair that has had none. */
  *wrapUp(): Task<void> {
    const candidate = this.#candidate;
    if (!candidate || !this.#isPromising(candidate)) return;
    const own = candidate.outcome!.response.sample;
    let best = own;
    try {
      yield* this.audit(candidate, (reply) => best = bestOf([best, reply]));
    } catch (error) {
      if (!(error instanceof BudgetSpent)) throw error;
      if (!beats(best, own, realGain(this.context.gauges.follower, own))) return;
      this.#candidate = undefined;
      if (this.view.anchor) return this.#report();
      // The old response is known to be wrong, and the better one is not known to be right.
      this.run.report({ ...answerOf(candidate, "predicted"), feasible: false });
      const [pair] = yield* this.view.score(candidate.u, [{ sample: best }], false);
      if (pair.outcome) this.run.report({ ...answerOf(pair, "predicted"), feasible: false });
    }
  }

  /** Descents from the other equally good responses, from which the leader may get further. */
  *#fromTies(): Task<Descent<Pair>[]> {
    const { view, context: { shape, spaces } } = this;
    const [chosen, ties] = [view.anchor!, this.#ties.splice(0)];
    if (!view.hasTies || shape.pessimistic || spaces.follower.continuous.length === 0) return [];
    const basins = new Basins<Pair>(view.fine.precision);
    basins.add([{ sample: chosen }]);
    const others = ties.filter((pair) => pair.outcome && responseGap(pair, chosen) > 0.05)
      .sort(compare).slice(0, MAX_TIE_DESCENTS);
    return yield* together(others.map((pair) => descend(view, pair, basins.lookout)));
  }

  #isPromising(pair: Pair): boolean {
    const { anchor, fine } = this.view;
    return isBetterAnswer(pair, anchor, anchor ? 10 * realGain(fine.precision, anchor) : 0);
  }

  #isLongShot({ sample, stalled }: Descent<Pair>): boolean {
    const { anchor } = this.view;
    if (!anchor || distance(sample.u, anchor.u) < 1e-2) return false;
    const isClose = sample.violation < anchor.violation + 1e-4 &&
      sample.value < anchor.value + STALL_MARGIN;
    // Finishing looks along the face of responses, which the descent may not have done.
    if (!stalled) return isClose && this.view.hasFaces && !this.view.tilts;
    // Two searches that stop at one value have most likely both found the bottom.
    return isClose && !(sample.feasible && Math.abs(sample.value - anchor.value) < 1e-7);
  }

  /** Once an audit has overturned a response, an unaudited one is no answer while there is another. */
  #report(): void {
    const { anchor } = this.view;
    const candidate = this.#candidate;
    if (candidate && (!anchor || (!this.#upset && this.#isPromising(candidate)))) {
      this.run.report(answerOf(candidate, "solved"));
    } else if (anchor) {
      this.run.report(answerOf(anchor, this.context.shape.responds ? "solved" : "verified"));
    }
  }
}

function isAlike(a: Pair, b: Pair): boolean {
  return !a.outcome ||
    (distance(a.u, b.u) < 1e-3 && responseGap(a, b) < 1e-2 && a.feasible === b.feasible);
}
