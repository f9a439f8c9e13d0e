// The follower's best responses at one x, seen through `breakTie`, which gives their vertices.
import { respond, type Score, scoreAll, type Task } from "../../../evaluation/request.ts";
import type { Random } from "../../../numerics/random.ts";
import { addTo, axis, dot, filled, minus, scaled, type Vector } from "../../../numerics/vector.ts";
import type { Point, TieLimit } from "../../../problem.ts";

/** Values that differ by less than this share of their size are the same. */
const SAME = 1e-9;
/** How far a function may stray from a linear model, as a share of its range, and count as linear. */
const LINEAR = 1e-7;

export interface Candidate {
  y: Point;
  follower: Score;
  leader: Score;
}

/** A best response with the least `weights · y`, if any meets the `limits`. */
export type Oracle = (weights: Vector, limits?: readonly TieLimit[]) => Task<Candidate | undefined>;

export function differ(a: number, b: number): boolean {
  return Math.abs(a - b) > SAME * Math.max(1, Math.abs(a), Math.abs(b));
}

/** The responses met at one x, each scored by the leader once. */
export class Responses {
  readonly all: Candidate[] = [];

  constructor(readonly x: Point) {}

  *add(y: Point, follower: Score): Task<Candidate> {
    const known = this.all.find((other) => !other.y.some((value, j) => differ(value, y[j])));
    if (known) return known;
    const [leader] = yield* scoreAll("leader", this.x, [y]);
    this.all.push({ y, follower, leader });
    return this.all.at(-1)!;
  }

  *vertex(weights: Vector, limits?: readonly TieLimit[]): Task<Candidate | undefined> {
    const response = yield* respond(this.x, weights, limits?.length ? limits : undefined);
    return response?.score.violation === 0
      ? yield* this.add(response.y, response.score)
      : undefined;
  }
}

/** The affine hull of an oracle's vertices. The values of y at `pivots` are coordinates on it. */
export class Face {
  /** Affinely independent, and one more than the pivots. */
  readonly corners: Candidate[];
  readonly pivots: number[] = [];
  /** Direction k is 1 at pivot k and 0 at the others. `mix` writes it as a sum of corners. */
  readonly #directions: { step: number[]; mix: number[] }[] = [];

  private constructor(
    first: Candidate,
    readonly oracle: Oracle,
    readonly integers: readonly number[],
  ) {
    this.corners = [first];
  }

  /** Random weights that are level along the known directions find a new one, if there is any. */
  static *span(
    first: Candidate,
    oracle: Oracle,
    integers: readonly number[],
    random: Random,
  ): Task<Face> {
    const face = new Face(first, oracle, integers);
    while (face.pivots.length < first.y.length) {
      const weights = first.y.map(() => random.normal());
      for (const [k, { step }] of face.#directions.entries()) {
        weights[face.pivots[k]] -= dot(weights, step);
      }
      if (
        !face.#extend(yield* oracle(weights)) && !face.#extend(yield* oracle(scaled(weights, -1)))
      ) break;
    }
    return face;
  }

  /** One step of Gauss-Jordan elimination. */
  #extend(vertex: Candidate | undefined): boolean {
    if (!vertex) return false;
    const origin = this.corners[0].y;
    const step = minus(vertex.y, origin);
    const mix = axis(this.corners.length + 1, this.corners.length);
    mix[0] = -1;
    const sizes = vertex.y.map((value, j) => Math.max(1, Math.abs(value), Math.abs(origin[j])));
    for (const [k, direction] of this.#directions.entries()) {
      const share = step[this.pivots[k]];
      addTo(step, direction.step, -share);
      addTo(mix, direction.mix, -share);
      direction.step.forEach((rate, j) => sizes[j] = Math.max(sizes[j], Math.abs(share * rate)));
    }
    const isNew = (j: number) => Math.abs(step[j]) > SAME * sizes[j];
    // Whole numbers go first, so that fixing the whole pivots fixes them all.
    const choices = (this.integers.some(isNew) ? this.integers : [...step.keys()]).filter(isNew);
    if (choices.length === 0) return false;
    const pivot = choices.reduce((a, b) => Math.abs(step[b]) > Math.abs(step[a]) ? b : a);
    const direction = { step: scaled(step, 1 / step[pivot]), mix: scaled(mix, 1 / step[pivot]) };
    for (const other of this.#directions) {
      const share = other.step[pivot];
      other.mix.push(0);
      addTo(other.step, direction.step, -share);
      addTo(other.mix, direction.mix, -share);
    }
    this.#directions.push(direction);
    this.pivots.push(pivot);
    this.corners.push(vertex);
    return true;
  }

  coordinates(y: Point): number[] {
    return this.pivots.map((j) => y[j]);
  }

  /** The slopes, by coordinate, of the linear function that has these values at the corners. */
  slopes(values: Vector): number[] {
    // Differences first, so that a constant function has slopes of exactly 0.
    const rises = values.map((value) => value - values[0]);
    return this.#directions.map(({ mix }) => dot(mix, rises));
  }

  /** The weights on y of a function with these slopes. */
  weights(slopes: Vector): number[] {
    const weights = filled(this.corners[0].y.length, 0);
    this.pivots.forEach((j, k) => weights[j] = slopes[k]);
    return weights;
  }

  /** Whether `read` of the leader's score is, at `candidate`, what the corners' values predict. */
  isLinearAt(candidate: Candidate, read: (score: Score) => number): boolean {
    const values = this.corners.map(({ leader }) => read(leader));
    const step = minus(this.coordinates(candidate.y), this.coordinates(this.corners[0].y));
    const error = Math.abs(values[0] + dot(this.slopes(values), step) - read(candidate.leader));
    return error <= LINEAR * spread(values) + 1e-13 * Math.abs(values[0]);
  }
}

export function spread(values: Vector): number {
  return Math.max(...values) - Math.min(...values);
}
