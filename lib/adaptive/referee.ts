// Decides which pair is the answer. A pair becomes it by passing an audit of its response.
import { BudgetSpent } from "../evaluation/budget.ts";
import type { Task } from "../evaluation/request.ts";
import type { Run } from "../evaluation/run.ts";
import { beats, bestOf, realGain } from "../search/landscape.ts";
import type { Context } from "./context.ts";
import type { Reply } from "./follower/reply.ts";
import { answerOf, isBetterAnswer, type Outcome, type Pair, scorePairs } from "./leader/pair.ts";
import { LeaderView } from "./leader/view.ts";

const RESPONSE_BIAS = 1e-2;

/** The pair that is true at an audited x, and the equally good responses there, if several. */
interface Finding {
  checked: Pair;
  ties: Pair[];
}

export class Referee {
  readonly view: LeaderView;
  /** The follower evaluations of the dearest audit so far. */
  auditCost = 0;
  /** The equally good responses that the anchor's audit found, until they are followed up. */
  ties: Pair[] = [];
  /** The best pair that no audit has seen. */
  #candidate?: Pair;
  #hasOverturned = false;
  /** Each audited pair, with the standard at the time. */
  readonly #audited = new Map<Pair, string>();

  constructor(readonly run: Run, readonly context: Context) {
    this.view = new LeaderView(context, (pair) => {
      if (!isBetterAnswer(pair, this.#candidate)) return;
      this.#candidate = pair;
      this.#report();
    });
  }

  /** Changes when the follower proves to need more care, which puts earlier pairs in doubt. */
  get standard(): string {
    const { traits, choice } = this.view;
    return `${traits.care} ${traits.isRough} ${choice.hasTies}`;
  }

  /** Whether `pair` would be worth an audit. */
  isPromising(pair: Pair): boolean {
    const { anchor, fine } = this.view;
    return isBetterAnswer(pair, anchor, anchor ? 10 * realGain(fine.precision, anchor) : 0);
  }

  /** Gives up the pairs that no audit has seen. */
  dropCandidate(): void {
    this.#candidate = undefined;
    this.#report();
  }

  /** Searches the follower globally at the pair's x, and gives the pair that is true there. */
  *audit(pair: Pair, observe?: (reply: Reply) => void): Task<Pair> {
    const finding = yield* this.#examine(pair, observe);
    this.#admit(finding);
    return finding.checked;
  }

  /** Audits the best pair again if the standard has risen since its audit, and so on down. */
  *review(): Task<void> {
    const { view } = this;
    while (view.anchor && this.#audited.get(view.anchor) !== this.standard) {
      const finding = yield* this.#examine(view.anchor);
      this.#audited.delete(view.anchor);
      view.anchor = undefined;
      for (const pair of this.#audited.keys()) {
        if (isBetterAnswer(pair, view.anchor)) view.anchor = pair;
      }
      this.#admit(finding);
    }
  }

  /** Makes the answer of a closer search the answer here too, if an audit upholds it. */
  *adopt({ x, y }: Outcome): Task<void> {
    const { view, context: { spaces, gauges } } = this;
    const earlier = view.anchor!;
    const pair = yield* view.pairAt(spaces.leader.toUnit(x), [{ u: spaces.follower.toUnit(y) }]);
    const checked = pair.feasible ? yield* this.audit(pair) : pair;
    // The earlier answer may look a little better, by the error of its response.
    const allowance = RESPONSE_BIAS * Math.max(1, Math.abs(earlier.outcome!.score.value)) /
      gauges.leader.scale;
    const isUpheld = checked.feasible &&
      !view.ties.areApart(checked.outcome!.response.sample, pair.outcome!.response.sample);
    if (isUpheld && !beats(earlier, checked, allowance)) view.anchor = checked;
    this.dropCandidate();
  }

  /** Spends what is left of the budget on an audit of the best pair that has had none. */
  *wrapUp(): Task<void> {
    const { context, run } = this;
    const candidate = this.#candidate;
    if (!candidate || !this.isPromising(candidate)) return;
    const own = candidate.outcome!.response.sample;
    let best = own;
    try {
      yield* this.audit(candidate, (reply) => best = bestOf([best, reply]));
    } catch (error) {
      if (!(error instanceof BudgetSpent)) throw error;
      if (!beats(best, own, realGain(context.gauges.follower, own))) return;
      if (this.view.anchor) return this.dropCandidate();
      // The old response is known to be wrong, and the better one is not known to be right.
      run.report({ ...answerOf(candidate, "predicted"), feasible: false });
      if (run.budget.left("leader") === 0) return;
      const [pair] = yield* scorePairs(context, candidate.u, [{ sample: best }], false);
      if (pair.outcome) run.report({ ...answerOf(pair, "predicted"), feasible: false });
    }
  }

  *#examine(pair: Pair, observe?: (reply: Reply) => void): Task<Finding> {
    const { view, run: { budget }, context } = this;
    if (context.shape.responds || !context.uses("audits")) return { checked: pair, ties: [] };
    const { x, response } = pair.outcome!;
    const { standard } = this;
    const before = budget.used.follower;
    const responses = yield* view.follower.audit(x, response, observe);
    this.auditCost = Math.max(this.auditCost, budget.used.follower - before);
    const [{ sample: best }] = responses;
    if (responses.length === 1 && responses[0] === response) return { checked: pair, ties: [] };
    if (!responses.includes(response) && view.ties.overturns(best, response.sample)) {
      this.#hasOverturned = true;
      view.traits.noteUpset(best);
      view.forget();
    }
    const ties = yield* scorePairs(context, pair.u, responses);
    const checked = yield* view.chooseAmong(ties, true);
    if (this.standard !== standard) view.forget();
    return { checked, ties };
  }

  #admit({ checked, ties }: Finding): void {
    const { view } = this;
    this.#audited.set(checked, this.standard);
    if (isBetterAnswer(checked, view.anchor)) [view.anchor, this.ties] = [checked, ties];
    this.dropCandidate();
  }

  /** Once an audit has overturned a response, an unaudited one is no answer while there is another. */
  #report(): void {
    const { anchor } = this.view;
    const candidate = this.#candidate;
    if (candidate && (!anchor || (!this.#hasOverturned && this.isPromising(candidate)))) {
      this.run.report(answerOf(candidate, "solved"));
    } else if (anchor) {
      this.run.report(answerOf(anchor, this.context.shape.responds ? "solved" : "verified"));
    }
  }
}
