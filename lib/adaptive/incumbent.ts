// The one place that picks the answer: the best verified pair, unless a solved one is better by more
// than a tie. Verification drops the solved pairs whenever it finds a response wrong.
import type { Score } from "../evaluation/request.ts";
import type { Answer, Run } from "../evaluation/run.ts";
import type { ResponseStatus } from "../result.ts";
import { beats, compare } from "../search/space/sample.ts";
import { type Context, RUNAWAY } from "./context.ts";
import type { Pair } from "./leader/pairs.ts";

export class Incumbent {
  verified?: Pair;
  /** The best pair that no verification has seen. */
  candidate?: Pair;
  /** The feasible candidates so far, latest last, to fall back on if verification leaves no other. */
  readonly earlier: Pair[] = [];

  constructor(readonly context: Context, readonly report: Run["report"]) {}

  /** Whether `pair` would be a real gain on the verified one. */
  isPromising(pair: Pair): boolean {
    const { verified } = this;
    if (!isScored(pair)) return false;
    if (!verified) return true;
    const margin = 1e-8 * Math.abs(verified.value) +
      10 * this.context.precisions.leader.noise(verified.value);
    return beats(pair, verified, verified.feasible ? margin + Number.MIN_VALUE : 1);
  }

  offer(pair: Pair): void {
    const { candidate } = this;
    // A later solve at the same x supersedes an earlier one that the follower would not prefer.
    const supersedes = candidate && pair.response &&
      pair.point.every((value, j) => value === candidate.point[j]) &&
      pair.response.isFeasible && pair.response.follower.value < candidate.response!.follower.value;
    if (!isScored(pair) || (candidate && !supersedes && compare(pair, candidate) >= 0)) return;
    this.candidate = pair;
    if (pair.feasible && pair.response!.minimum) this.earlier.push(pair);
    this.#publish();
  }

  /** `pair` has passed verification. It replaces the verified one if it is better, or has the same x. */
  confirm(pair: Pair): void {
    const { verified } = this;
    const isSame = verified?.point.every((value, j) => value === pair.point[j]);
    if (isScored(pair) && (!verified || isSame || compare(pair, verified) < 0)) {
      this.verified = pair;
    }
    this.candidate = undefined;
    this.#publish();
  }

  /** `pair` has a response that is known to be wrong. It stays the answer only for want of another. */
  refute(pair: Pair): void {
    this.candidate = undefined;
    if (this.verified === pair) this.verified = undefined;
    if (this.verified) this.#publish();
    else if (isScored(pair)) this.report({ ...this.answerOf(pair, "predicted"), feasible: false });
  }

  get best(): Pair | undefined {
    const { candidate, verified } = this;
    return candidate && this.isPromising(candidate) ? candidate : verified;
  }

  /** Whether the answer has run off along a variable without a bound. */
  get hasRunOff(): boolean {
    const { best, context: { spaces } } = this;
    if (!best?.feasible) return false;
    const size = best.value < -1e140 ? 10 : RUNAWAY.leader;
    const y = best.response!.minimum?.sample.point;
    return spaces.leader.hasRunOff(best.point, size) ||
      (!!y && best.value < -1e15 && spaces.follower.hasRunOff(y, size));
  }

  answerOf({ x, response }: Pair, status: ResponseStatus): Answer {
    const { leader, follower, y, isFeasible, worstRows, worseTie, doubt, followers } = response!;
    const { precisions, shape } = this.context;
    const feasible = precisions.leader.isFeasible(worstRows ?? leader) &&
      (shape.responds ? isFeasible : precisions.follower.isFeasible(follower));
    const place = leader.place ?? { x, y };
    return {
      x: place.x,
      y: place.y,
      leader,
      follower,
      followers,
      feasible,
      // Verification vouches for the best feasible y, and not for the least infeasible.
      response: status === "verified" && (!isFeasible || doubt) ? "solved" : status,
      warnings: [
        ...doubt ? [doubt] : [],
        ...worseTie && feasible ? [this.#tieWarning(worseTie.leader)] : [],
      ],
    };
  }

  #tieWarning(other: Score): string {
    const { precisions, shape } = this.context;
    const value = Number(((shape.maximises ? -1 : 1) * other.value).toPrecision(6));
    const outcome = other.value < Infinity && precisions.leader.isFeasible(other)
      ? `gives the leader ${value}`
      : "breaks the leader's constraints";
    if (shape.game) {
      return `The followers have another equilibrium, which ${outcome}. If they need not oblige, use attitude: "pessimistic".`;
    }
    return `The answer rests on a tie. Another response is as good for the follower, and ${outcome}. ` +
      'If the follower need not oblige, shift x a little or use attitude: "pessimistic".';
  }

  #publish(): void {
    const { best } = this;
    if (best) this.report(this.answerOf(best, best === this.verified ? "verified" : "solved"));
  }
}

function isScored({ response }: Pair): boolean {
  return !!response && response.leader.value < Infinity && response.follower.value < Infinity;
}
