// Picks one of several equally good responses: the leader's best, or for a pessimist its worst.
import { type Task, together } from "../../evaluation/request.ts";
import { distance, plus, scaled } from "../../numerics/vector.ts";
import { bestOf, failed, realGain } from "../../search/landscape.ts";
import { outputs } from "../../search/stencil.ts";
import { followerAt } from "../follower/reply.ts";
import type { FollowerSearch } from "../follower/search.ts";
import { optimistic, type Pair, pessimistic, responseGap, scorePairs } from "./pair.ts";
import { type Aim, tilt } from "./tilt.ts";

/** Responses matter to the leader when its scaled numbers differ by this. */
const MATTERS = 1e-5;
/** Every solve scores a lattice of up to this many points whole, and so finds all its ties. */
const SMALL_LATTICE = 64;
const MAX_AUDIT_TILTS = 12;

export class Choice {
  /** Whether the leader has ever been offered responses that tie and matter to it. */
  hasTies = false;
  /** Whether such responses have ever filled a face or a valley, and not only a few points. */
  hasFaces = false;
  /** Whether each choice also searches along the set of responses that tie. */
  tilts: boolean;

  constructor(readonly search: FollowerSearch) {
    this.tilts = search.context.shape.pessimistic;
  }

  /** `offered` are pairs at one x. An audit searches along the ties from more of them. */
  *among(offered: readonly Pair[], isAudit: boolean): Task<Pair> {
    const { context: { shape, gauges, spaces, uses }, traits } = this.search;
    const [first] = offered;
    if (!uses("tie search") || first.outcome?.response.isFragile) return first;
    const usable = offered.filter((pair) => !failed(pair));
    const other = usable.find((pair) =>
      !failed(first) && distance(outputs(pair), outputs(first)) > MATTERS
    );
    this.hasTies ||= other !== undefined;
    // No model moves whole numbers along their ties.
    this.tilts ||= this.hasTies && spaces.follower.integers.length > 0;
    if (other && !this.hasFaces && spaces.follower.continuous.length > 0) {
      this.hasFaces = offered.length > 2 || (yield* this.#tieHalfway(first, other));
    }
    const canMove = spaces.follower.count > SMALL_LATTICE &&
      usable.some((pair) => pair.outcome!.response.sample.feasible);
    const pairs = [
      ...offered,
      ...this.tilts && canMove ? yield* this.#tilted(usable, isAudit) : [],
    ];
    if (!shape.pessimistic) return optimistic(pairs, realGain(gauges.leader, first));
    const worst = pessimistic(pairs);
    if (worst.outcome && pairs.length > 1) traits.remember(worst.outcome.response.sample.u);
    return worst;
  }

  *#tieHalfway(a: Pair, b: Pair): Task<boolean> {
    const { context, ties } = this.search;
    const [from, to] = [a, b].map((pair) => pair.outcome!.response);
    const u = context.spaces.follower.snap(scaled(plus(from.sample.u, to.sample.u), 0.5));
    const [sample] = yield* followerAt(context, a.outcome!.x).evaluate([u]);
    return ties.holds(from, { sample, isLevel: true });
  }

  /** Further responses that tie with `pairs`, as good or as bad for the leader as can be found. */
  *#tilted(pairs: readonly Pair[], isAudit: boolean): Task<Pair[]> {
    const { search, search: { context, ties } } = this;
    const [{ u, fine, outcome }] = pairs;
    const run = (pair: Pair, aim: Aim) =>
      tilt(search, outcome!.x, pair.outcome!.response.sample, aim);
    const starts = (aim: Aim) =>
      isAudit ? sortedBy(pairs, aim).slice(0, MAX_AUDIT_TILTS) : bestAndFarthest(pairs, aim);
    const tasks = context.shape.pessimistic
      ? worstCaseAims(pairs[0]).flatMap((aim) => starts(aim).map((pair) => run(pair, aim)))
      : [run(bestOf(pairs), { measure: (leader) => leader.value, constrained: true })];
    const ends = (yield* together(tasks)).filter((end) =>
      end.sample.feasible && ties.holds(outcome!.response, end)
    );
    return yield* scorePairs(context, u, ends, fine);
  }
}

function sortedBy(pairs: readonly Pair[], { measure }: Aim): Pair[] {
  return pairs.toSorted((a, b) => measure(a.outcome!.leader) - measure(b.outcome!.leader));
}

/** The worst case may lie at either end of a face. */
function bestAndFarthest(pairs: readonly Pair[], aim: Aim): Pair[] {
  const [best] = sortedBy(pairs, aim);
  const [farthest] = pairs.toSorted((a, b) => responseGap(b, best) - responseGap(a, best));
  return [...new Set([best, farthest])];
}

/** A pessimist must know the largest value, and the largest miss of each constraint. */
function worstCaseAims({ outcome }: Pair): Aim[] {
  const { constraints } = outcome!.leader;
  return outputs(outcome!.leader).flatMap((_, r) =>
    (r <= constraints.length ? [-1] : [-1, 1]).map((sign): Aim => ({
      measure: (leader) => sign * outputs(leader)[r],
      constrained: false,
    }))
  );
}
