// Local search over whole-number coordinates. No fraction is ever evaluated.
import { type Task, together } from "../evaluation/request.ts";
import type { Random } from "../numerics/random.ts";
import type { Vector } from "../numerics/vector.ts";
import {
  beats,
  compare,
  type Descend,
  type Descent,
  type Landscape,
  type Lookout,
  realGain,
  type Sample,
} from "./landscape.ts";
import type { UnitBox } from "./unit_box.ts";

const MAX_MOVES = 200;
const MAX_PAIR_MOVES = 800;
/** With continuous coordinates each neighbour costs a descent, so fewer are tried. */
const MAX_RELAXED_NEIGHBOURS = 12;

/** Changes of some whole-number coordinates, in their own units. */
type Move = [coordinate: number, change: number][];

/**
 * Moves to the best neighbour until there is no better one. `relax` optimises the continuous
 * coordinates with the whole numbers held. `lookout` is for a box without whole numbers: elsewhere
 * the end of `relax` is not the end of the search.
 */
export function* latticeSearch<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  relax: Descend<S>,
  random: Random,
  lookout?: Lookout<S>,
): Task<Descent<S>> {
  const { space, precision } = landscape;
  if (space.integers.length === 0) return yield* relax(start, lookout);
  let here = yield* relax(start);
  const seen = new Set([space.keyOf(start.u)]);

  function* improve(moves: Move[]): Task<boolean> {
    const points = moves.map((move) => apply(space, here.sample.u, move))
      .filter((u) => !seen.has(space.keyOf(u)) && seen.add(space.keyOf(u)));
    const neighbours = (yield* landscape.evaluate(points, here.sample)).sort(compare);
    const tried = neighbours.slice(0, space.continuous.length > 0 ? MAX_RELAXED_NEIGHBOURS : 1);
    const [best] = (yield* together(tried.map((sample) => relax(sample)))).sort((a, b) =>
      compare(a.sample, b.sample)
    );
    if (!best || !beats(best.sample, here.sample, realGain(precision, here.sample))) return false;
    here = best;
    return true;
  }

  for (let moves = 0; moves < MAX_MOVES; moves++) {
    if (!(yield* improve(singleMoves(space))) && !(yield* improve(pairMoves(space, random)))) break;
  }
  return here;
}

function apply(space: UnitBox, u: Vector, move: Move): number[] {
  const point = u.slice();
  for (const [k, change] of move) point[k] += change / space.widths[k];
  return space.snap(point);
}

/** Strides of 1, 2, 6, 18 and so on cross a wide range in few moves. */
function singleMoves({ integers, widths }: UnitBox): Move[] {
  const moves: Move[] = [];
  for (const k of integers) {
    for (let stride = 1; stride <= widths[k]; stride *= stride === 1 ? 2 : 3) {
      moves.push([[k, stride]], [[k, -stride]]);
    }
  }
  return moves;
}

/** Changing two coordinates at once follows a constraint, as a swap does in a knapsack. */
function pairMoves({ integers }: UnitBox, random: Random): Move[] {
  const changes = integers.length <= 3 ? [1, -1, 2, -2] : [1, -1];
  const moves = integers.flatMap((k, i) =>
    integers.slice(0, i).flatMap((l) =>
      changes.flatMap((a) => changes.map((b): Move => [[k, a], [l, b]]))
    )
  );
  return random.permutation(moves.length).slice(0, MAX_PAIR_MOVES).map((i) => moves[i]);
}
