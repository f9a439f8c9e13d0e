// The best true pair so far, and the steps that look for a better one.
import type { Random } from "../../numerics/random.ts";
import type { Point } from "../../problem.ts";
import { activity, extremes } from "../program.ts";
import type { Account } from "./account.ts";
import type { Follower, Response } from "./follower.ts";
import { atLeast, type Form, type Inequality, Region, shortfall } from "./inequality.ts";
import { Relaxation } from "./relaxation.ts";
import type { Structure } from "./structure.ts";

/** Values are equal that differ by these shares of their terms' sizes and of the least cost. */
const SAME_VALUE = { ofTerms: 1e-12, ofLeastCost: 1e-8 };
/** The nodes of a mixed-integer solve that only looks for a good pair. */
const HEURISTIC_NODES = 200;
const PENALTY_ROUNDS = 12;
const INTEGER_TOLERANCE = 1e-9;

/** x and then y, which is a best response to it. */
export interface Pair {
  point: number[];
  /** The leader's, without its constant. */
  value: number;
  /** Whether it meets the leader's rows. */
  feasible: boolean;
}

export function fractionalColumns({ integers }: Structure, point: Point): number[] {
  return integers.filter((j) => Math.abs(point[j] - Math.round(point[j])) > INTEGER_TOLERANCE);
}

/** How far apart two values of `form` near `point` can be, and still count as equal. */
function tolerance({ indices, values, grain }: Form, point: Point): number {
  const size = indices.reduce((sum, j, k) => sum + Math.abs(values[k] * point[j]), 0);
  return Math.min(
    SAME_VALUE.ofTerms * size + SAME_VALUE.ofLeastCost * extremes(values).least,
    grain / 2 || Infinity,
  );
}

export class Incumbent implements Disposable {
  best?: Pair;
  /** A region whose bound is at least this holds no better pair. */
  cutoff = Infinity;
  readonly #linear: Relaxation;
  readonly #mixed: Relaxation;
  readonly #rowsOfX: Form[];

  constructor(
    readonly structure: Structure,
    readonly follower: Follower,
    readonly account: Account,
    readonly onChange: () => void,
  ) {
    this.#linear = new Relaxation(structure, "linear", account);
    this.#mixed = new Relaxation(structure, "mixed-integer", account);
    this.#rowsOfX = structure.leaderRows.filter(({ indices }) =>
      indices.every((j) => j < structure.n)
    );
  }

  /** Tries the x of `point` with its y, and with the best of the follower's responses. */
  visit(point: Point): Response | undefined {
    const { structure } = this;
    const pair = structure.snapped(point);
    const isNew = !this.follower.knows(pair);
    const before = this.best;
    const response = this.#offer(pair);
    if (!response || !isNew) return response;
    const fixed = this.#fixing(structure.linking, pair);
    this.#offer(this.#optimise([...fixed, ...response.face ?? this.#asGoodAs(response)]));
    if (response.face) this.#offer(this.#optimise(response.face));
    for (let last = before; this.best !== last && this.best!.feasible;) {
      this.#step((last = this.best!).point);
    }
    return response;
  }

  /** Visits an x between the best one and that of `point`. Near ones are the more likely. */
  explore(point: Point, random: Random): void {
    const { structure } = this;
    const from = this.best?.point ?? point;
    if (!structure.hasIntegerFollower && random.below(2) === 0) {
      return this.#alternate(random.below(2) === 0 ? from : point, random);
    }
    const share = (1 / (structure.n + 10)) ** random.uniform();
    const between = structure.snapped(from.map((value, j) => {
      const mixed = value + share * (point[j] - value);
      return structure.columns[j].integer ? Math.floor(mixed + random.uniform()) : mixed;
    }));
    if (structure.meets(this.#rowsOfX, between)) this.visit(between);
  }

  /**
   * The penalty alternating direction method (Kleinert and Schmidt 2021): the relaxation pays for
   * the follower's duality gap at the last multipliers, at a price that doubles until there is none.
   */
  #alternate(point: Point, random: Random): void {
    const { columns, columnForms, leaderObjective, followerObjective } = this.structure;
    let price = 10 ** (2 * random.uniform() - 1) * leaderObjective.size /
      (followerObjective.size || 1);
    let face = this.visit(point)?.face;
    for (let round = 0; face && round < PENALTY_ROUNDS; round++, price *= 2) {
      const costs = columns.map(({ cost }) => cost);
      for (const { form, sign, multiplier } of face) {
        form.indices.forEach((j, k) => costs[j] -= price * multiplier * sign * form.values[k]);
      }
      this.account.charge("leader");
      const next = this.#linear.minimise(costs, new Region(columnForms));
      if (!next) return;
      const isClosed = face.every((tight) => shortfall(tight, next) === 0);
      face = this.visit(next)?.face;
      if (isClosed) return;
    }
  }

  /** Visits the x of the relaxation with its whole numbers, or of the best point found in it. */
  visitRelaxation(): void {
    const point = this.#optimise([], false);
    if (point) this.visit(point);
  }

  /** Moves to the best x that keeps the response optimal. */
  #step(point: Point): void {
    const { structure } = this;
    const response = this.follower.respond(point);
    if (!response) return;
    if (response.face) return void this.#offer(this.#optimise(response.face));
    // A y that stays feasible while the follower's choice shrinks stays optimal.
    const noMoreRoom = structure.constraints.flatMap(({ linking, sign }) =>
      linking ? [atLeast(linking, sign, sign * activity(linking, point))] : []
    );
    this.#offer(this.#optimise([...noMoreRoom, ...this.#asGoodAs(response)]));
    // With more room it may stay optimal too, which the follower's solve decides.
    this.#offer(this.#optimise(this.#fixing([...point.keys()].slice(structure.n), point), false));
  }

  #fixing(columns: number[], point: Point): Inequality[] {
    return columns.flatMap((j) =>
      [1, -1].map((sign) => atLeast(this.structure.columnForms[j], sign, sign * point[j]))
    );
  }

  #asGoodAs({ parts }: Response): Inequality[] {
    return this.structure.followerGroups.map((form, k) =>
      atLeast(form, -1, -parts[k] - 1e-14 * Math.abs(parts[k]))
    );
  }

  /** A point of the relaxation within `inequalities` that beats the best pair, if one is found. */
  #optimise(inequalities: Inequality[], holdOnlyResponses = true): number[] | undefined {
    const { structure, account } = this;
    const region = new Region(structure.columnForms, inequalities);
    for (
      const relaxation of structure.integers.length > 0
        ? [this.#linear, this.#mixed]
        : [this.#linear]
    ) {
      account.charge("leader");
      const status = relaxation.solve(region, HEURISTIC_NODES);
      if (status === "unbounded") {
        if (relaxation === this.#linear && structure.integers.length > 0) continue;
        if (holdOnlyResponses) throw new Error("unbounded: the leader's objective has no limit");
      }
      if (status !== "optimal" && !(status === "limit" && relaxation.model.hasPoint)) {
        return undefined;
      }
      const point = relaxation.model.point();
      if (activity(structure.leaderObjective, point) >= this.cutoff) return undefined;
      if (fractionalColumns(structure, point).length === 0) return structure.snapped(point);
    }
  }

  /** The one way to become the best pair: the follower is solved at the pair's x. */
  #offer(pair: number[] | undefined): Response | undefined {
    const { structure } = this;
    const response = pair && this.follower.respond(pair);
    if (!response) return undefined;
    const { followerGroups, followerRows, n } = structure;
    const isAsGood = followerGroups.every((form, k) =>
      activity(form, pair) <= response.parts[k] + tolerance(form, pair)
    );
    this.#keep([...pair.slice(0, n), ...response.y]);
    if (isAsGood && structure.meets(followerRows, pair)) this.#keep(pair);
    return response;
  }

  #keep(point: number[]): void {
    const { leaderObjective, leaderRows } = this.structure;
    const value = activity(leaderObjective, point);
    const feasible = this.structure.meets(leaderRows, point);
    if (feasible ? value >= this.cutoff : this.best) return;
    this.best = { point, value, feasible };
    if (feasible) {
      // A better value is better by a whole grain, where there is one.
      const slack = tolerance(leaderObjective, point);
      this.cutoff = value - Math.max(slack, 0.999 * leaderObjective.grain - slack);
      this.account.hasFeasiblePair = true;
    }
    this.onChange();
  }

  [Symbol.dispose](): void {
    this.#linear[Symbol.dispose]();
    this.#mixed[Symbol.dispose]();
  }
}
