// Disjunctions from directions that improve the follower's objective: at a best response, some
// constraint must block each of them. For continuous columns it is then tight (Hansen, Jaumard and
// Savard 1992); for whole numbers its slack is less than the step (Wang and Xu 2017).
import { clamp } from "../../numerics/box.ts";
import { dot, filled, maxNorm } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { Model } from "../highs.ts";
import { activity, extremes, type Row, sparse, type Terms } from "../program.ts";
import type { Account } from "./account.ts";
import {
  atLeast,
  type Disjunction,
  type Inequality,
  type Region,
  shortfall,
} from "./inequality.ts";
import type { Constraint, Structure } from "./structure.ts";

/** The search for a short whole-number step is a heuristic, and gets few nodes. */
const STEP_NODES = 50;
/** Long steps give weak disjunctions, and without a limit HiGHS spends its time tightening one. */
const LONGEST_STEP = 10;
/** A rate of change under this share of its terms is rounding. */
const NOISE = 1e-9;
/** So is an entry of a step under this share of the longest. */
const ROUNDING = 1e-13;
const COST_RANGE = 1e6;

/** Finds improving directions in the follower's continuous columns, or in its whole ones. */
export class Directions implements Disposable {
  readonly #structure: Structure;
  readonly #account: Account;
  readonly #whole: boolean;
  /** The columns that a direction moves. */
  readonly #moved: number[];
  /** The constraints that they are in, with their rates over `#moved`. */
  readonly #blockers: { constraint: Constraint; rates: Terms }[];
  readonly #costs: number[];
  /** Its columns are the direction, and then how much it uses of each blocker's slack. */
  readonly #model?: Model;

  constructor(structure: Structure, whole: boolean, account: Account) {
    const { n, columns, constraints, followerCosts } = structure;
    this.#structure = structure;
    this.#account = account;
    this.#whole = whole;
    this.#moved = [...columns.keys()].filter((j) => j >= n && columns[j].integer === whole);
    const place = new Map(this.#moved.map((j, k) => [j, k]));
    this.#blockers = constraints.map((constraint) => {
      const { indices, values } = constraint.form;
      const kept = [...indices.keys()].filter((k) => place.has(indices[k]));
      return {
        constraint,
        rates: {
          indices: kept.map((k) => place.get(indices[k])!),
          values: kept.map((k) => constraint.sign * values[k]),
        },
      };
    }).filter(({ rates }) => rates.indices.length > 0);
    this.#costs = this.#moved.map((j) => followerCosts[j - n]);
    // A step is only sought with these, and then judged by the true costs.
    const cap = COST_RANGE * extremes(this.#costs).least;
    const gain = sparse(this.#costs.map((cost) => clamp(cost, -cap, cap)));
    if (gain.indices.length === 0) return;
    const least = gain.values.reduce((least, cost) => Math.min(least, Math.abs(cost)), Infinity);
    const rows = this.#blockers.map(({ rates }, i): Row => ({
      indices: [...rates.indices, this.#moved.length + i],
      values: [...rates.values, -1],
      lower: -Infinity,
      upper: 0,
    }));
    const longest = whole ? LONGEST_STEP : Infinity;
    const leastGain = whole
      ? structure.followerObjective.grain || 1e-3 * least
      : Math.max(1, least);
    rows.push({ ...gain, lower: -Infinity, upper: -leastGain });
    this.#model = new Model({
      columns: [
        ...this.#moved.map(() => ({ cost: 0, lower: -longest, upper: longest, integer: whole })),
        ...this.#blockers.map(() => ({ cost: 0, lower: 0, upper: Infinity, integer: false })),
      ],
      rows,
    }, account);
  }

  /** The disjunctions of the steps that move one column. */
  *alongAxes(): Generator<Disjunction> {
    const blockersOf = this.#moved.map((): [blocker: number, rate: number][] => []);
    for (const [i, { rates }] of this.#blockers.entries()) {
      rates.indices.forEach((k, at) => blockersOf[k].push([i, rates.values[at]]));
    }
    for (const [k, cost] of this.#costs.entries()) {
      if (cost === 0) continue;
      yield blockersOf[k].filter(([, rate]) => rate * cost < 0).map(([i, rate]) =>
        this.#blocking(i, Math.abs(rate))
      );
    }
  }

  /** That the blocker has no room for a step that uses this much of it. */
  #blocking(blocker: number, use: number): Inequality {
    const { form, sign, limit } = this.#blockers[blocker].constraint;
    return this.#whole
      ? this.#structure.above(form, sign, limit - use)
      : atLeast(form, sign, limit);
  }

  /** A disjunction that `point` misses, with few members that the region leaves open. */
  separate(point: Point, region: Region): Disjunction | undefined {
    const model = this.#model;
    if (!model) return undefined;
    const size = this.#moved.length;
    const uses = this.#blockers.map(({ constraint }, i) => {
      const slack = Math.max(0, this.#structure.slack(constraint, point));
      if (this.#whole) return { lower: 0, upper: slack, cost: 1 / (constraint.form.size + slack) };
      const tight = this.#blocking(i, 0);
      if (region.excludes(tight)) return { lower: 0, upper: Infinity, cost: 0 };
      return shortfall(tight, point) > 0
        ? { lower: 0, upper: Infinity, cost: 1 / (slack + 1e-3 * constraint.form.size) }
        : { lower: 0, upper: 0, cost: 0 };
    });
    this.#account.charge("follower");
    model.setCosts([...filled(size, 0), ...uses.map(({ cost }) => cost)]);
    model.setRanges("columns", uses, uses.map((_, i) => size + i));
    const status = model.solve({ nodes: STEP_NODES });
    if (status !== "optimal" && !(this.#whole && status === "limit" && model.hasPoint)) {
      return undefined;
    }
    const found = model.point().slice(0, size);
    const longest = maxNorm(found);
    // A penalty would turn the solver's rounding into a gain.
    const step = found.map((entry) => Math.abs(entry) > ROUNDING * longest ? entry : 0);
    if (!(dot(this.#costs, step) < 0)) return undefined;
    return this.#blockers.flatMap(({ rates }, i) => {
      const use = activity(rates, step);
      const scale = rates.values.reduce(
        (sum, rate, k) => sum + Math.abs(rate * step[rates.indices[k]]),
        0,
      );
      return use > NOISE * (this.#whole ? 1 : scale + 1e-3) ? [this.#blocking(i, use)] : [];
    });
  }

  [Symbol.dispose](): void {
    this.#model?.[Symbol.dispose]();
  }
}
