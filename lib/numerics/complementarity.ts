// A quadratic program in which, for some pairs of a variable and a row, the variable is 0 or the
// row is tight. A follower's optimality conditions have this form.
import type { Matrix } from "./matrix.ts";
import { type QpSolution, type Row, solveQp } from "./quadratic_program.ts";
import { axis, dot, filled, type Vector } from "./vector.ts";

export interface ComplementaryPair {
  /** The index of a variable that must not be negative. */
  variable: number;
  /** The index of an inequality row. */
  row: number;
  /** Whether to try the row tight first. */
  tight: boolean;
}

export interface ComplementarityProgram {
  hessian: Matrix;
  gradient: Vector;
  rows: Row[];
  pairs: ComplementaryPair[];
}

/** For each pair: the row is tight (true), the variable is 0 (false), or it is left open. */
type Choice = (boolean | undefined)[];

/** A computation that pauses between large programs, so that its caller can heed a signal. */
type Pausing<T> = Generator<never[], T, void>;

const ZERO = 1e-10;
/** The search stops after about this many floating-point operations. */
const WORK_LIMIT = 3e6;
const MAX_NODES = 400;
const MAX_WALK = 12;

/**
 * Walks from the given piece to neighbours while they improve, and then branches and bounds. The
 * answer is the global one unless the program is too large for the work limit.
 */
export function* solveComplementarity(
  program: ComplementarityProgram,
): Pausing<QpSolution | undefined> {
  const { pairs, gradient } = program;
  let best = yield* walk(program);
  const entries = program.rows.reduce((sum, row) => sum + row.normal.length, 0);
  let nodes = Math.min(
    MAX_NODES,
    WORK_LIMIT / (gradient.length * Math.max(gradient.length ** 2, entries / 5)),
  );
  function* branch(choice: Choice): Pausing<void> {
    if (nodes-- < 1) return;
    const relaxed = yield* solvePiece(program, choice);
    if (!relaxed || (best && !improves(relaxed, best))) return;
    const misses = pairs.map((pair, k) =>
      choice[k] === undefined
        ? Math.min(relaxed.point[pair.variable], slack(program, pair, relaxed))
        : 0
    );
    const k = misses.indexOf(Math.max(...misses));
    if (misses[k] <= ZERO) return void (best = relaxed);
    yield* branch(choice.with(k, pairs[k].tight));
    yield* branch(choice.with(k, !pairs[k].tight));
  }
  if (!best) nodes = Math.max(nodes, Math.min(pairs.length, MAX_WALK) + 1);
  if (pairs.length > 0) yield* branch(pairs.map(() => undefined));
  return best;
}

function improves(solution: QpSolution, other: QpSolution): boolean {
  return solution.value < other.value - 1e-6 * Math.abs(other.value) - 1e-14;
}

function slack({ rows }: ComplementarityProgram, { row }: ComplementaryPair, at: QpSolution) {
  return rows[row].limit - dot(rows[row].normal, at.point);
}

/** Where a pair's variable and slack are both 0, two pieces meet, and the walk may cross. */
function* walk(program: ComplementarityProgram): Pausing<QpSolution | undefined> {
  const { pairs } = program;
  let choice = pairs.map((pair) => pair.tight);
  let best = yield* solvePiece(program, choice);
  const crossings = Math.min(MAX_WALK, 100 * WORK_LIMIT / program.gradient.length ** 3);
  for (let left = Math.ceil(crossings), k = 0; best && left > 0 && k < pairs.length; k++) {
    if (best.point[pairs[k].variable] > ZERO || slack(program, pairs[k], best) > ZERO) continue;
    left--;
    const crossed = choice.with(k, !choice[k]);
    const next = yield* solvePiece(program, crossed);
    if (next && improves(next, best)) [best, choice, k] = [next, crossed, -1];
  }
  return best;
}

/** Solves the program under `choice`, without the variables that it sets to 0. */
function* solvePiece(
  program: ComplementarityProgram,
  choice: Choice,
): Pausing<QpSolution | undefined> {
  const { hessian, gradient, pairs } = program;
  if (gradient.length * program.rows.length > 1e4) yield [];
  const rows = program.rows.slice();
  const dropped = new Set<number>();
  pairs.forEach(({ variable, row }, k) => {
    if (choice[k] === false) return dropped.add(variable);
    if (choice[k]) rows[row] = { ...rows[row], equality: true };
    rows.push({ normal: axis(gradient.length, variable, -1), limit: 0 });
  });
  const kept = [...gradient.keys()].filter((j) => !dropped.has(j));
  const firstDropped = Math.min(...dropped);
  const pick = (vector: Vector) =>
    vector.length > firstDropped ? kept.map((j) => vector[j] ?? 0) : vector;
  const solution = solveQp(
    kept.map((j) => pick(hessian[j])),
    pick(gradient),
    rows.map((row) =>
      row.normal.length > firstDropped ? { ...row, normal: pick(row.normal) } : row
    ),
  );
  if (!solution) return undefined;
  const point = filled(gradient.length, 0);
  kept.forEach((j, k) => point[j] = solution.point[k]);
  return { ...solution, point };
}
