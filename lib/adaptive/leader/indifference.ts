// Where the response jumps between two values of x, the follower is indifferent somewhere between
// them. It may be so to a whole set of responses at that one x, which no sample would hit.
import { type Task, together } from "../../evaluation/request.ts";
import { distance, minus, plus, type Vector } from "../../numerics/vector.ts";
import { beats, realGain } from "../../search/landscape.ts";
import { COARSE, followerAt } from "../follower/reply.ts";
import { hintFrom, type Pair, responseGap } from "./pair.ts";
import type { LeaderView } from "./view.ts";

/** A response that moves this many times faster than x, and this far, has jumped. */
const STEEP = 2.5;
const FAR = 0.1;
const MAX_SECANTS = 12;
/** Many jumps are only a wrong response, and have no such point. */
const TRIES = 5;
const MAX_COMPARED = 120;

/** Pairs at up to `count` points of indifference, where they are real or suit the leader. */
export function* indifferentPairs(view: LeaderView, count: number): Task<Pair[]> {
  const { leader, follower } = view.context.spaces;
  if (view.context.shape.responds || leader.continuous.length === 0) return [];
  const solved = view.archive.filter((pair) => pair.outcome!.response.sample.feasible)
    .slice(0, MAX_COMPARED);
  const jumps = solved.flatMap((a, i) =>
    solved.slice(0, i).flatMap((b) => {
      const [width, height] = [distance(a.u, b.u), responseGap(a, b)];
      const isJump = width > 0 && height > FAR && height > STEEP * width &&
        leader.integers.every((k) => a.u[k] === b.u[k]);
      return isJump ? [{ a, b, steepness: height / (width + 0.01) }] : [];
    })
  ).sort((p, q) => q.steepness - p.steepness);
  const points: { a: Pair; b: Pair; u: Vector; value: number }[] = [];
  for (
    let k = 0, tries = TRIES * count;
    k < jumps.length && tries > 0 && points.length < count;
    k++
  ) {
    const { a, b } = jumps[k];
    if (points.some(({ u }) => distance(u, a.u) < FAR)) continue;
    tries--;
    const point = yield* pointOfIndifference(view, a, b);
    if (point) points.push({ a, b, ...point });
  }
  const found = yield* together(points.map(function* ({ a, b, ...point }) {
    const hints = [a, b].flatMap(hintFrom);
    const pair = yield* view.pairAt(
      point.u,
      hints,
      follower.continuous.length > 0 ? COARSE : undefined,
    );
    const margin = realGain(view.fine.precision, pair);
    const areBothBest = pair.outcome && pair.outcome.response.sample.value > point.value - 1e-7;
    return areBothBest || [a, b].every((side) => beats(pair, side, margin)) ? [pair] : [];
  }));
  return found.flat();
}

/** The x between two pairs at which their responses are equally good, by the Illinois method. */
function* pointOfIndifference(
  view: LeaderView,
  a: Pair,
  b: Pair,
): Task<{ u: Vector; value: number } | undefined> {
  const { context, context: { spaces, gauges } } = view;
  const responses = [a, b].map((pair) => pair.outcome!.response.sample.u);
  const at = (t: number) => plus(a.u, minus(b.u, a.u), t);
  function* preference(t: number): Task<{ t: number; gap: number; value: number }> {
    const x = spaces.leader.toPoint(at(t));
    const [first, second] = yield* followerAt(context, x).evaluate(responses);
    return { t, gap: first.value - second.value, value: first.value };
  }
  let [kept, last] = yield* together([preference(0), preference(1)]);
  if (!(kept.gap * last.gap < 0)) return undefined;
  for (
    let left = MAX_SECANTS;
    left > 0 && Math.abs(last.gap) > 1e-5 * gauges.follower.tie(0);
    left--
  ) {
    const next = yield* preference((kept.t * last.gap - last.t * kept.gap) / (last.gap - kept.gap));
    if (!Number.isFinite(next.gap)) return undefined;
    kept = next.gap * last.gap < 0 ? last : { ...kept, gap: kept.gap / 2 };
    last = next;
  }
  return { u: at(last.t), value: last.value };
}
