// Finds the disjunction to branch on, among those met before or new ones.
import type { Point } from "../../problem.ts";
import { activity } from "../program.ts";
import type { Account } from "./account.ts";
import { Directions } from "./directions.ts";
import type { Follower, Response } from "./follower.ts";
import { type Disjunction, type Inequality, type Region, shortfall } from "./inequality.ts";
import { InterdictionCuts } from "./interdiction_cuts.ts";
import { responseDisjunction } from "./response_disjunction.ts";
import type { Structure } from "./structure.ts";

/** The pool holds at most this many disjunctions and coefficients; the longest unused goes first. */
const POOL = { disjunctions: 400, coefficients: 400_000 };
/** A disjunction with at most this many open members is as good to branch on as any. */
const NARROW = 2;
/** The share of the work that may go into whole-number steps that turn out not to be strong. */
const WASTE_SHARE = 0.1;

/** A disjunction that a point misses. */
export interface Branching {
  whole: Disjunction;
  /** The members that the region leaves possible, the nearest to the point first. */
  open: Disjunction;
  /** The distance to that nearest one. */
  depth: number;
}

/** Whether it is better to branch on than a fractional column, which moves a point by 0.5 at most. */
export function isStrong(branching: Branching | undefined): boolean {
  return branching !== undefined && (branching.open.length <= NARROW || branching.depth >= 0.5);
}

export class Separator implements Disposable {
  readonly #structure: Structure;
  readonly #follower: Follower;
  readonly #account: Account;
  readonly #continuous: Directions;
  readonly #whole: Directions;
  readonly #interdiction?: InterdictionCuts;
  readonly #axes: Disjunction[];
  readonly #pool = new Set<Disjunction>();
  #coefficients = 0;
  #wastedWork = 0;

  constructor(structure: Structure, follower: Follower, account: Account) {
    this.#structure = structure;
    this.#follower = follower;
    this.#account = account;
    this.#continuous = new Directions(structure, false, account);
    this.#whole = new Directions(structure, true, account);
    this.#interdiction = InterdictionCuts.of(structure);
    this.#axes = [...this.#continuous.alongAxes(), ...this.#whole.alongAxes()];
  }

  get isInterdiction(): boolean {
    return this.#interdiction !== undefined;
  }

  /** The disjunctions that have one member, and so always hold. */
  get certainties(): Inequality[] {
    return this.#axes.filter(({ length }) => length === 1).flat();
  }

  /** What can be found without the follower's response, and so at a fractional point too. */
  anywhere(point: Point, region: Region, isWhole: boolean): Branching | undefined {
    if (this.#interdiction) {
      return this.#best([...this.#pool, [this.#interdiction.separate(point)]], point, region);
    }
    const account = this.#account;
    let best = this.#best([...this.#axes, ...this.#pool], point, region);
    if (best && best.open.length <= NARROW) return best;
    best = this.#best([best?.whole, this.#continuous.separate(point, region)], point, region);
    if (isWhole || isStrong(best) || this.#wastedWork > WASTE_SHARE * account.work) return best;
    const start = account.work;
    const step = this.#best([this.#whole.separate(point, region)], point, region);
    if (isStrong(step)) return step;
    this.#wastedWork += account.work - start;
    return best;
  }

  /** What follows from a best response to the x of `point`. */
  from(response: Response, point: Point, region: Region): Branching | undefined {
    if (this.#interdiction) {
      return this.#best([[this.#interdiction.separate(point, response.y)]], point, region);
    }
    const structure = this.#structure;
    if (
      !structure.hasIntegerFollower ||
      activity(structure.followerObjective, point) <= response.value
    ) return undefined;
    const x = structure.snapped(point).slice(0, structure.n);
    const byValue = responseDisjunction(
      structure,
      x,
      response.y,
      this.#follower.slopes(x, response.y),
    );
    const first = this.#best([byValue], point, region);
    if (first && first.open.length <= NARROW) return first;
    return this.#best([byValue, this.#whole.separate(point, region)], point, region);
  }

  /** Of the candidates that `point` misses, the one with the fewest open members, then the deepest. */
  #best(
    candidates: (Disjunction | undefined)[],
    point: Point,
    region: Region,
  ): Branching | undefined {
    let best: Branching | undefined;
    for (const whole of candidates) {
      if (!whole) continue;
      const missed: [Inequality, number][] = [];
      const isMet = whole.some((member) => {
        const distance = shortfall(member, point);
        this.#account.work += 0.1 + member.form.indices.length / 200;
        // On the boundary of a strict inequality, a point can seem to meet what is excluded.
        if (distance === 0) return !region.excludes(member);
        // Among huge numbers the solver may miss what it was given, and asking again would not end.
        if (region.demands(member)) return true;
        missed.push([member, distance]);
      });
      if (isMet) continue;
      this.#account.work += missed.reduce((sum, [{ form }]) => sum + form.indices.length / 30, 0);
      const open = missed.filter(([member]) => !region.excludes(member)).sort((a, b) =>
        a[1] - b[1]
      );
      const depth = open[0]?.[1] ?? Infinity;
      if (best && (open.length - best.open.length || best.depth - depth) >= 0) continue;
      best = { whole, open: open.map(([member]) => member), depth };
      if (open.length === 0) break;
    }
    if (best && !this.#axes.includes(best.whole)) this.#remember(best.whole);
    return best;
  }

  #remember(disjunction: Disjunction): void {
    const weight = (members: Disjunction) =>
      members.reduce((sum, { form }) => sum + form.indices.length, 0);
    if (!this.#pool.delete(disjunction)) this.#coefficients += weight(disjunction);
    this.#pool.add(disjunction);
    for (const oldest of this.#pool) {
      if (this.#pool.size <= POOL.disjunctions && this.#coefficients <= POOL.coefficients) break;
      this.#pool.delete(oldest);
      this.#coefficients -= weight(oldest);
    }
  }

  [Symbol.dispose](): void {
    this.#continuous[Symbol.dispose]();
    this.#whole[Symbol.dispose]();
  }
}
