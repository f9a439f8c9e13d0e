// Seeded linear bilevel problems, and their optima by an enumeration that uses no solver.
import {
  activity,
  type BilevelProgram,
  type Column,
  type Row,
  sparse,
} from "../../lib/linear/program.ts";
import { Random } from "../../lib/numerics/random.ts";
import { axis, dot, plus } from "../../lib/numerics/vector.ts";

/** Whether the leader's and the follower's columns are whole numbers. */
export const KINDS = {
  integer: [() => true, () => true],
  linear: [() => false, () => false],
  "integer leader": [() => true, () => false],
  "mixed follower": [() => true, (j: number) => j % 2 === 0],
  "mixed leader": [(j: number) => j % 2 === 0, () => false],
  // The best x need not exist, so the enumeration gives only a value to reach or beat.
  "continuous leader": [() => false, (j: number) => j !== 1],
} satisfies Record<string, ((j: number) => boolean)[]>;
export type Kind = keyof typeof KINDS;

const TOLERANCE = 1e-7;

function program(
  columns: Column[],
  n: number,
  leaderRows: Row[],
  costs: number[],
  rows: Row[],
): BilevelProgram {
  const names = columns.map((_, j) => j < n ? `x${j}` : `y${j - n}`);
  return {
    columns,
    names: { x: names.slice(0, n), y: names.slice(n) },
    leader: { sign: 1, offset: 0, rows: leaderRows },
    follower: { sign: 1, costs: columns.map((_, j) => j < n ? 0 : costs[j - n]), rows },
  };
}

/** A small problem with leader rows on y. The follower's costs are few and small, so ties abound. */
export function smallProblem(kind: Kind, seed: number | string): BilevelProgram {
  const random = new Random(`${kind} ${seed}`);
  const between = (low: number, high: number) => low + random.below(high - low + 1);
  const [n, m] = [between(1, 3), between(2, kind === "integer" ? 4 : 3)];
  const columns = Array.from({ length: n + m }, (_, j): Column => {
    const lower = random.below(4) === 0 ? -2 : 0;
    return {
      lower,
      upper: lower + between(1, 4),
      cost: between(-9, 9),
      integer: j < n ? KINDS[kind][0](j) : KINDS[kind][1](j - n),
    };
  });
  const inside = columns.map(({ lower, upper }) => between(lower, upper));
  const row = (room: number): Row => {
    const unit = [1, 1, 0.5, 0.1][random.below(4)];
    const terms = sparse(columns.map(() => random.below(4) === 0 ? 0 : between(-5, 5) * unit));
    const [value, type] = [activity(terms, inside), random.below(10)];
    const [lower, upper] = [value - between(0, room) * unit, value + between(0, room) * unit];
    return type === 0 ? { ...terms, lower: value, upper: value } : {
      ...terms,
      lower: type < 6 ? -Infinity : lower,
      upper: type < 9 && type >= 6 ? Infinity : upper,
    };
  };
  const rows = (count: number, room: number) => Array.from({ length: count }, () => row(room));
  return program(
    columns,
    n,
    rows(between(1, 2), 12),
    columns.slice(n).map(() => between(-2, 2)),
    rows(between(1, 4), 6),
  );
}

/** Knapsack interdiction, with profits and both weights from 1 to 1,000. */
export function knapsackInterdiction(items: number, seed: number): BilevelProgram {
  const random = new Random(seed);
  const draw = () => Array.from({ length: items }, () => 1 + random.below(1000));
  const [profits, weights, prices] = [draw(), draw(), draw()];
  const half = (list: number[]) => Math.floor(list.reduce((a, b) => a + b) / 2);
  const binary = (cost: number) => ({ cost, lower: 0, upper: 1, integer: true });
  return program(
    [...profits.map(() => binary(0)), ...profits.map(binary)],
    items,
    [{ ...sparse(prices), lower: -Infinity, upper: half(prices) }],
    profits.map((profit) => -profit),
    [
      {
        indices: weights.map((_, j) => items + j),
        values: weights,
        lower: -Infinity,
        upper: half(weights),
      },
      ...profits.map((_, j) => ({
        indices: [j, items + j],
        values: [1, 1],
        lower: -Infinity,
        upper: 1,
      })),
    ],
  );
}

/** A producer with `size` products and a tenth as many resources, ten of which the leader sells. */
export function production(size: number, seed: number): BilevelProgram {
  const random = new Random(seed);
  const [n, resources] = [10, Math.max(10, size / 10)];
  const columns = Array.from(
    { length: n + size },
    (_, j) => ({
      cost: j < n ? 1 + random.below(3) : random.below(21) - 14,
      lower: 0,
      upper: j < n ? 500 : 10,
      integer: false,
    }),
  );
  const uses = Array.from(
    { length: resources },
    (_, i) => columns.map((_, j): number => j < n && j === i % n ? -1 : 0),
  );
  for (let j = n; j < n + size; j++) {
    for (let k = 0; k < 4; k++) uses[random.below(resources)][j] = 1 + random.below(9);
  }
  const rows = uses.map((use) => ({
    ...sparse(use),
    lower: -Infinity,
    upper: 20 + random.below(80),
  }));
  const budget = { ...sparse(columns.map((_, j) => j < n ? 1 : 0)), lower: -Infinity, upper: 2500 };
  return program(columns, n, [budget], columns.slice(n).map(() => -1 - random.below(30)), rows);
}

function holds(rows: Row[], point: number[], tolerance = TOLERANCE): boolean {
  return rows.every((row) =>
    activity(row, point) >= row.lower - tolerance && activity(row, point) <= row.upper + tolerance
  );
}

function boundRows(columns: Column[]): Row[] {
  return columns.map(({ lower, upper }, j) => ({ indices: [j], values: [1], lower, upper }));
}

/** A continuous column starts at 0, and is moved from there. */
function choices({ lower, upper, integer }: Column): number[] {
  return integer ? Array.from({ length: upper - lower + 1 }, (_, k) => lower + k) : [0];
}

/** For every choice of the whole numbers, every vertex of the other columns. `fixed` come first. */
function* vertices(columns: Column[], rows: Row[], fixed: number[] = []): Generator<number[]> {
  const all = [...rows, ...boundRows(columns)];
  const free = [...columns.keys()].filter((j) => j >= fixed.length && !columns[j].integer);
  const planes = all.flatMap((row) =>
    [...new Set([row.lower, row.upper])].filter(Number.isFinite).map((limit) => ({ row, limit }))
  );
  // Each plane takes one direction away, until a point is left.
  function* cut(point: number[], directions: number[][], from: number): Generator<number[]> {
    if (directions.length === 0) return void (holds(all, point) && (yield point));
    for (let k = from; k < planes.length; k++) {
      const { row, limit } = planes[k];
      const pivot = directions.find((direction) => Math.abs(activity(row, direction)) > 1e-9);
      if (!pivot) continue;
      const rate = activity(row, pivot);
      const rest = directions.filter((other) => other !== pivot).map((other) =>
        plus(other, pivot, -activity(row, other) / rate)
      );
      yield* cut(plus(point, pivot, (limit - activity(row, point)) / rate), rest, k + 1);
    }
  }
  function* assign(point: number[]): Generator<number[]> {
    const column = columns[point.length];
    if (!column) yield* cut(point, free.map((j) => axis(columns.length, j)), 0);
    else for (const value of choices(column)) yield* assign([...point, value]);
  }
  yield* assign(fixed);
}

function followerOptimum({ columns, follower }: BilevelProgram, x: number[]): number {
  return vertices(columns, follower.rows, x).reduce(
    (least, point) => Math.min(least, dot(follower.costs, point)),
    Infinity,
  );
}

/** Whether the pair meets all rows and bounds, and the follower can do no better. */
export function isTruePair(
  problem: BilevelProgram,
  x: number[],
  y: number[],
  optimum = followerOptimum(problem, x),
): boolean {
  const { columns, leader, follower } = problem;
  const point = [...x, ...y];
  return holds([...leader.rows, ...follower.rows, ...boundRows(columns)], point, 1e-6) &&
    columns.every(({ integer }, j) => !integer || Number.isInteger(point[j])) &&
    dot(follower.costs, point) <= optimum + 1e-6 * Math.max(1, Math.abs(optimum));
}

/** The leader's least value at a vertex of all rows where y is a best response; Infinity if none is. */
export function enumeratedOptimum(problem: BilevelProgram): number {
  const { columns, names, leader, follower } = problem;
  const costs = columns.map(({ cost }) => cost);
  const optima = new Map<string, number>();
  let best = Infinity;
  for (const point of vertices(columns, [...leader.rows, ...follower.rows])) {
    if (dot(costs, point) >= best) continue;
    const x = point.slice(0, names.x.length);
    if (!optima.has(`${x}`)) optima.set(`${x}`, followerOptimum(problem, x));
    if (dot(follower.costs, point) <= optima.get(`${x}`)! + TOLERANCE) best = dot(costs, point);
  }
  return best;
}

/** Whether the follower has best responses at `x` that differ for the leader. */
export function hasTie(problem: BilevelProgram, x: number[]): boolean {
  const { columns, follower } = problem;
  const [costs, optimum] = [columns.map(({ cost }) => cost), followerOptimum(problem, x)];
  const values = vertices(columns, follower.rows, x)
    .filter((point) => dot(follower.costs, point) <= optimum + TOLERANCE)
    .map((point) => dot(costs, point)).toArray();
  return Math.max(...values) > Math.min(...values) + 1e-6;
}

/** The kinds for which the enumeration finds the optimum. */
const EXACT_KINDS = (Object.keys(KINDS) as Kind[]).filter((kind) => kind !== "continuous leader");

export interface Enumerated {
  kind: Kind;
  seed: number;
  problem: BilevelProgram;
  /** Infinity where the problem is infeasible. */
  optimum: number;
}

/** Small problems of each kind in turn, until `count` have had an optimum. */
export function* enumeratedProblems(
  count: number,
  firstSeed: number,
  kinds = EXACT_KINDS,
): Generator<Enumerated> {
  for (let [found, seed] = [0, firstSeed]; found < count; seed++) {
    const kind = kinds[found % kinds.length];
    const problem = smallProblem(kind, seed);
    const optimum = enumeratedOptimum(problem);
    if (optimum < Infinity) found++;
    yield { kind, seed, problem, optimum };
  }
}
