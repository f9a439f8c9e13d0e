// Simplicial decomposition (von Hohenbalken 1977): optimise over mixtures of the known vertices, and
// ask for the vertex that the Lagrangian's slopes favour. With linear functions it is Dantzig and
// Wolfe's method, and exact; with others each step is one of quasi-Newton SQP.
import { FAILED, type Score, scoreAll, type Task } from "../../../evaluation/request.ts";
import { bfgsUpdate } from "../../../numerics/bfgs.ts";
import { diagonal, type Matrix, times } from "../../../numerics/matrix.ts";
import { type Row, solveQp } from "../../../numerics/quadratic_program.ts";
import type { Random } from "../../../numerics/random.ts";
import {
  addTo,
  axis,
  dot,
  filled,
  maxNorm,
  minus,
  plus,
  scaled,
  type Vector,
} from "../../../numerics/vector.ts";
import type { Point } from "../../../problem.ts";
import { type Candidate, type Face, spread } from "./face.ts";
import { type Goal, type Reading, readingsOf } from "./goal.ts";

const MAX_STEPS = 40;
/** The curvature that makes the master problem strictly convex. Repeated steps undo its pull. */
const PROXIMAL = 1e-6;
/** The share of its range by which a row is kept inside its limit, so that rounding cannot break it. */
const MARGIN = 1e-9;
const DIFFERENCE = 1e-7;

/** The goal's functions at a point, each divided by its range: the objective, then the rows. */
interface Model {
  values: number[];
  slopes: number[][];
}

/** Returns the mixtures that were tried. The vertices that were met are the oracle's to keep. */
export function* searchMixtures(
  x: Point,
  face: Face,
  goal: Goal,
  random: Random,
): Task<Candidate[]> {
  const search = new Decomposition(x, face, goal);
  yield* search.run(random);
  return search.tried;
}

class Decomposition {
  readonly tried: Candidate[] = [];
  readonly #vertices: Candidate[];
  #readings: Reading[] = [];
  #margins: number[] = [];

  constructor(readonly x: Point, readonly face: Face, readonly goal: Goal) {
    this.#vertices = [...face.corners];
  }

  *run(random: Random): Task<void> {
    const { face, goal } = this;
    const draws = face.corners.map(() => 1 + random.uniform());
    let shares = scaled(draws, 1 / draws.reduce((a, b) => a + b));
    let at = yield* this.#evaluate(shares);
    if (at.leader === FAILED) return;
    const isLinear = readingsOf(goal).every((read) => face.isLinearAt(at, read));
    const scores = [at, ...face.corners].map(({ leader }) => leader).filter((score) =>
      score !== FAILED
    );
    // A row that is the same all over the face has no say.
    const rows = goal.rows.filter(({ read }) =>
      spread(scores.map(read)) > 1e-12 * maxNorm(scores.map(read))
    );
    this.#margins = rows.map(({ isEquality }) => isEquality ? -MARGIN : MARGIN);
    this.#readings = readingsOf({ ...goal, rows }).map((read) => {
      const range = spread(scores.map(read)) || 1;
      return (score) => read(score) / range;
    });
    let model = yield* this.#linearise(at, isLinear);
    if (model && isLinear) {
      const vertex = yield* face.oracle(face.weights(model.slopes[0]));
      if (
        vertex &&
        rows.every(({ read, isEquality }) => read(vertex.leader) <= (isEquality ? MARGIN : 0))
      ) return;
    }
    const widths = face.pivots.map((j) => spread(face.corners.map(({ y }) => y[j])));
    let hessian: Matrix = diagonal(widths.map((width) => isLinear ? 0 : 1 / width ** 2));
    for (let count = 0; model && count < MAX_STEPS; count++) {
      const step = yield* this.#step(model, hessian, shares, at.y);
      if (!step) return;
      shares = this.#vertices.map((_, i) => shares[i] ?? 0);
      const price = 1 + 2 * step.multipliers.reduce((a, b) => a + b, 0);
      const merit = (values: Vector) =>
        step.weight * values[0] +
        price * Math.max(0, ...this.#margins.map((margin, i) => values[i + 1] + margin));
      const { values, slopes } = model;
      const gain = merit(values) -
        merit(values.map((value, i) => value + dot(slopes[i], step.move)));
      if (!(gain > (isLinear ? 1e-12 : 1e-10))) return;
      let length = 1;
      let next = yield* this.#evaluate(plus(shares, step.shares));
      while (
        next.leader === FAILED ||
        merit(this.#values(next.leader)) > merit(values) - 0.1 * length * gain
      ) {
        length /= 3;
        if (length < 1e-3 || isLinear) return;
        next = yield* this.#evaluate(plus(shares, step.shares, length));
      }
      [shares, at] = [plus(shares, step.shares, length), next];
      model = yield* this.#linearise(at, isLinear);
      if (!model || isLinear) continue;
      const change = minus(lagrangian(model.slopes, step), lagrangian(slopes, step));
      hessian = bfgsUpdate(hessian, scaled(step.move, length), change);
    }
  }

  #values(score: Score): number[] {
    return this.#readings.map((read) => read(score));
  }

  *#evaluate(shares: Vector): Task<Candidate> {
    // From a vertex, so that what all vertices share, such as a bound, is kept to the last digit.
    const { y: origin, follower } = this.#vertices[shares.indexOf(Math.max(...shares))];
    const y = [...origin];
    shares.forEach((share, i) => addTo(y, minus(this.#vertices[i].y, origin), Math.max(0, share)));
    const [leader] = yield* scoreAll("leader", this.x, [y]);
    this.tried.push({ y, follower, leader });
    return this.tried.at(-1)!;
  }

  /** Differences are taken towards the corners, so that the leader sees only true responses. */
  *#linearise(at: Candidate, isLinear: boolean): Task<Model | undefined> {
    const { corners } = this.face;
    const scores = isLinear ? corners.map(({ leader }) => leader) : yield* scoreAll(
      "leader",
      this.x,
      corners.map(({ y }) => plus(at.y, minus(y, at.y), DIFFERENCE)),
    );
    if (scores.includes(FAILED)) return undefined;
    return {
      values: this.#values(at.leader),
      slopes: this.#readings.map((read) =>
        scaled(this.face.slopes(scores.map(read)), isLinear ? 1 : 1 / DIFFERENCE)
      ),
    };
  }

  /** Solves the master problem, and adds vertices until none would help it. */
  *#step(model: Model, hessian: Matrix, shares: Vector, y: Point): Task<Step | undefined> {
    const { face } = this;
    const moveTo = (vertex: Candidate) => minus(face.coordinates(vertex.y), face.coordinates(y));
    while (true) {
      const step = solveMaster(model, this.#margins, hessian, this.#vertices.map(moveTo), shares);
      if (!step) return undefined;
      const slopes = plus(lagrangian(model.slopes, step), times(hessian, step.move), step.weight);
      const vertex = yield* face.oracle(face.weights(slopes));
      if (
        !vertex || this.#vertices.includes(vertex) ||
        dot(slopes, minus(moveTo(vertex), step.move)) > -1e-10
      ) return step;
      this.#vertices.push(vertex);
    }
  }
}

interface Step {
  /** The change of each vertex's share, and of the coordinates. */
  shares: number[];
  move: number[];
  /** The objective's weight: 0 where the rows cannot be met, and the step only comes nearer. */
  weight: number;
  multipliers: number[];
}

function lagrangian([objective, ...rows]: number[][], { weight, multipliers }: Step): number[] {
  return rows.reduce((sum, row, i) => plus(sum, row, multipliers[i]), scaled(objective, weight));
}

/** The best mixture of the vertices, which lie at `moves` from the present one, by the model. */
function solveMaster(
  { values, slopes }: Model,
  margins: Vector,
  hessian: Matrix,
  moves: Vector[],
  shares: Vector,
): Step | undefined {
  const size = moves.length;
  const rates = (slope: Vector) => moves.map((move) => dot(slope, move));
  const curvature = moves.map((move) => rates(times(hessian, move)));
  // The last variable is by how much the rows are missed.
  for (const weight of [1, 0]) {
    const rows: Row[] = [
      ...margins.map((margin, i) => ({
        normal: [...rates(slopes[i + 1]), weight - 1],
        limit: -values[i + 1] - margin,
      })),
      ...moves.map((_, i) => ({
        normal: axis(size + 1, i, -1),
        limit: Math.max(0, shares[i] ?? 0),
      })),
      { normal: [...filled(size, 1), 0], limit: 0, equality: true },
    ];
    const quadratic = curvature.map((row, i) =>
      plus([...scaled(row, weight), 0], axis(size + 1, i, PROXIMAL))
    );
    const solution = solveQp([...quadratic, axis(size + 1, size, 1)], [
      ...scaled(rates(slopes[0]), weight),
      1 - weight,
    ], rows);
    if (!solution) continue;
    const changes = solution.point.slice(0, size);
    const move = moves.reduce<number[]>(
      (sum, move, i) => plus(sum, move, changes[i]),
      filled(hessian.length, 0),
    );
    return {
      shares: changes,
      move,
      weight,
      multipliers: solution.multipliers.slice(0, margins.length),
    };
  }
}
