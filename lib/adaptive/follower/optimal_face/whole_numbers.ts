// Ties among responses with whole numbers, whose mixtures are no responses. A linear leader's rows
// are handed to the oracle, which settles it. For any other leader, few choices are enumerated, and
// many are searched.
import { FAILED, type Task } from "../../../evaluation/request.ts";
import { axis, dot, filled, scaled, type Vector } from "../../../numerics/vector.ts";
import type { TieLimit } from "../../../problem.ts";
import { type Candidate, type Face, type Oracle, spread } from "./face.ts";
import { type Goal, type Reading, readingsOf } from "./goal.ts";

/** The solves after which each of the two searches for a curved leader stops. */
const MAX_SOLVES = 64;
/** The share of its range by which a row is moved in, where rounding made a response miss it. */
const MARGIN = 1e-7;

/** Searches the responses that have the whole numbers of `first`, which `oracle` gives. */
type SearchRest = (first: Candidate, oracle: Oracle) => Task<void>;

type Range = readonly [low: number, high: number];

/** Meets the responses that matter for `goal`, through the face's oracle, whose finds are `met`. */
export function* searchWholeNumbers(
  face: Face,
  goal: Goal,
  met: Candidate[],
  searchRest: SearchRest,
): Task<void> {
  const search = new WholeNumberSearch(face, goal, met, searchRest);
  if (!(yield* search.settleLinear())) yield* search.searchCurved();
}

class WholeNumberSearch {
  readonly #whole: number[];
  readonly #size: number;
  readonly #searched = new Set<string>();

  constructor(
    readonly face: Face,
    readonly goal: Goal,
    readonly met: Candidate[],
    readonly searchRest: SearchRest,
  ) {
    this.#whole = face.pivots.filter((j) => face.integers.includes(j));
    this.#size = face.corners[0].y.length;
  }

  /** False where the leader turns out not to be linear. */
  *settleLinear(): Task<boolean> {
    const { face, goal } = this;
    const downhill = this.#weights(goal.objective);
    let best = yield* face.oracle(downhill);
    // The corners fit any linear model, so the far end and the middle are what can show a curve.
    yield* face.oracle(scaled(downhill, -1));
    for (const j of this.#whole) {
      const values = this.met.map(({ y }) => y[j]);
      if (spread(values) < 2 || new Set(values).size > 2) continue;
      const middle = Math.floor(Math.min(...values) + spread(values) / 2);
      yield* face.oracle(axis(this.#size, j), [{ indices: [j], values: [-1], upper: -middle }]);
    }
    for (const margin of [0, MARGIN]) {
      if (!best || this.#isMet(best) || !this.#looksLinear()) break;
      best = yield* face.oracle(downhill, this.#limits(margin));
      if (best) yield* this.#searchRestOf(best);
    }
    if (best) yield* this.#searchRestOf(best);
    else if (this.#looksLinear()) {
      // No response meets the rows. How near one comes still guides the leader's search.
      for (const { read } of goal.rows) {
        if (this.met.every(({ leader }) => read(leader) > 0)) {
          yield* face.oracle(this.#weights(read));
        }
      }
    }
    return this.#looksLinear();
  }

  /** It meets every choice of the whole numbers, unless there are too many. */
  *searchCurved(): Task<void> {
    const ranges: Range[] = [];
    for (const j of this.#whole) {
      for (const sign of [1, -1]) yield* this.face.oracle(axis(this.#size, j, sign));
      const values = this.met.map(({ y }) => y[j]);
      ranges.push([Math.min(...values), Math.max(...values)]);
    }
    if (!(yield* this.#halve(ranges))) yield* this.#compassSearch(ranges);
  }

  /** Halves the cell with the best response, again and again. Returns whether none is left. */
  *#halve(ranges: Range[]): Task<boolean> {
    const downhill = this.#weights(this.goal.objective);
    const cells = [{ ranges, candidate: this.#best() }];
    for (let solves = 0; cells.length > 0 && solves < MAX_SOLVES;) {
      cells.sort((a, b) => this.#compare(b.candidate, a.candidate));
      const { ranges, candidate } = cells.pop()!;
      const widths = ranges.map(([low, high]) => high - low);
      const k = widths.indexOf(Math.max(...widths));
      if (widths[k] === 0) {
        yield* this.#searchRestOf(candidate);
        continue;
      }
      const [low, high] = ranges[k];
      const middle = Math.floor((low + high) / 2);
      const halves = [ranges.with(k, [low, middle]), ranges.with(k, [middle + 1, high])];
      const [own, other] = candidate.y[this.#whole[k]] <= middle ? halves : halves.reverse();
      solves++;
      const found = yield* this.face.oracle(downhill, this.#within(other));
      cells.push({ ranges: own, candidate }, ...found ? [{ ranges: other, candidate: found }] : []);
    }
    return cells.length === 0;
  }

  /** Steps along one pivot at a time. The others stay, unless no response allows that. */
  *#compassSearch(ranges: Range[]): Task<void> {
    const downhill = this.#weights(this.goal.objective);
    let best = this.#best();
    let step = Math.ceil(Math.max(...ranges.map(([low, high]) => high - low)) / 2);
    for (let solves = 0; step > 0 && solves < MAX_SOLVES;) {
      const before = best;
      for (const [k, j] of this.#whole.entries()) {
        for (const value of [best.y[j] + step, best.y[j] - step]) {
          if (value < ranges[k][0] || value > ranges[k][1]) continue;
          const here = this.#whole.map((j): Range => [best.y[j], best.y[j]]);
          solves++;
          const found =
            (yield* this.face.oracle(downhill, this.#within(here.with(k, [value, value])))) ??
              (yield* this.face.oracle(downhill, this.#within(ranges.with(k, [value, value]))));
          if (found && this.#compare(found, best) < 0) best = found;
        }
      }
      if (best === before) step = Math.floor(step / 2);
    }
    yield* this.#searchRestOf(best);
  }

  #best(): Candidate {
    return this.met.reduce((a, b) => this.#compare(b, a) < 0 ? b : a);
  }

  #compare(a: Candidate, b: Candidate): number {
    const { objective } = this.goal;
    return this.#miss(a) - this.#miss(b) || objective(a.leader) - objective(b.leader) || 0;
  }

  *#searchRestOf(candidate: Candidate): Task<void> {
    const values = this.#whole.map((j) => candidate.y[j]);
    if (values.length === this.face.pivots.length || this.#searched.has(values.join())) return;
    this.#searched.add(values.join());
    const fixed = this.#within(values.map((value) => [value, value]));
    yield* this.searchRest(candidate, (weights) => this.face.oracle(weights, fixed));
  }

  #within(ranges: Range[]): TieLimit[] {
    return ranges.flatMap(([low, high], k) => [
      { indices: [this.#whole[k]], values: [-1], upper: 0 - low },
      { indices: [this.#whole[k]], values: [1], upper: high },
    ]);
  }

  /** The goal's rows, by the linear model through the corners. */
  #limits(margin: number): TieLimit[] {
    const { face } = this;
    return this.goal.rows.flatMap(({ read, isEquality }) => {
      const readings = face.corners.map(({ leader }) => read(leader));
      if (spread(readings) <= 1e-12 * Math.abs(readings[0])) return [];
      const values = face.slopes(readings);
      const upper = dot(values, face.coordinates(face.corners[0].y)) - readings[0] -
        (isEquality ? 0 : margin * spread(readings));
      return { indices: face.pivots, values, upper };
    });
  }

  /** The weights on y that lower `read`, by the same model. */
  #weights(read: Reading): Vector {
    const { face } = this;
    const slopes = face.slopes(face.corners.map(({ leader }) => read(leader)));
    return slopes.every(Number.isFinite) ? face.weights(slopes) : filled(this.#size, 0);
  }

  #miss({ leader }: Candidate): number {
    return this.goal.rows.length > 0 || leader === FAILED ? leader.violation : 0;
  }

  #isMet(candidate: Candidate): boolean {
    return this.#miss(candidate) === 0;
  }

  /** True until a response beyond the corners shows otherwise. */
  #looksLinear(): boolean {
    const readings = readingsOf(this.goal);
    return this.met.every((one) => readings.every((read) => this.face.isLinearAt(one, read)));
  }
}
