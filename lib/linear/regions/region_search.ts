// The leader's search over a linear follower. A climb goes from region to region, to the leader's best
// point in each, as in the primal-dual heuristic of Brotcorne, Labbé, Marcotte and Savard (2001).
// Random changes of a few variables start new climbs: iterated local search (Lourenço et al., 2003).
import type { LeaderAccess } from "../../adaptive/kinds/stated.ts";
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import { filled, maxNorm, minus, plus } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import type { Statement } from "../follower/statement.ts";
import { affineProgram, findFooting, readingsFor } from "./affine_program.ts";
import { type Aim, type Kept, KktRegion } from "./kkt_region.ts";
import { LeaderModel } from "./leader_model.ts";

/** At an effort of 1: the most work, in the meter's rough microseconds, and the climbs without a gain for each variable. */
const WORK = 25e6;
const PATIENCE = { polynomial: 60, differenced: 8 };
/** The climbs after a gain before its x is really solved, as more gains often follow. */
const SOLVE_DELAY = 10;
const MOST_STEPS = 30;
/** The chance that a kick changes one more variable. */
const FURTHER_KICK = 0.6;
/** A climb starts from the last one's end if that is within this share of the best value. */
const LENIENCY = 0.01;
/** Values within this share are equal, and so are a model's and a real solve's within the second. */
const SAME = 1e-9;
const AGREES = 1e-6;
/** The price of missing a row, over the objective's steepest slope. */
const PENALTY = 1e3;
/** The shares of a step that are tried where the whole of it gains nothing. */
const SHORTER = [0.5, 0.2, 0.03];
/** An x without a bound moves by at most this many scales in a step. */
const REACH = 100;
/** A search by values costs little for this many variables, so it follows in any case. */
const FEW = 4;

/** The miss of a row that counts as none, and how far inside the domain a step aims, in units of x. */
const ROW_TOLERANCE = 1e-8;
const DOMAIN_MARGIN = 1e-10;

interface Stop {
  readonly point: Point;
  readonly values: Point;
  readonly violation: number;
}

/** Says whether a search by values could add nothing. */
export function* searchRegions(statement: Statement, access: LeaderAccess): Task<boolean> {
  const footing = statement.integers.length === 0 && (yield* findFooting(access));
  const program = footing && access.charge(readingsFor(footing)) &&
    affineProgram((x) => statement.at(x), footing);
  if (!program || statement.dualRows.some((i) => program.split.includes(i))) return false;
  const region = new KktRegion(program, access.box, statement.sign, { work: 0 });
  try {
    const { at } = region;
    const places = [
      ...program.columns.map((_, j) => at.y + j),
      ...statement.dualRows.map((i) => at.duals + i),
    ];
    const point = [footing.x, access.start, ...footing.others].reduce<number[] | undefined>(
      (found, x) => found ?? region.pointAt(x),
      undefined,
    );
    const model = point && (yield* LeaderModel.of(access, region, places, footing, point));
    return !!model && (yield* new RegionSearch(access, region, model).run(point));
  } finally {
    region[Symbol.dispose]();
  }
}

function beats(a: Stop, b: Stop): boolean {
  if (a.violation > 0 || b.violation > 0) return a.violation < b.violation * (1 - AGREES);
  return a.values[0] < b.values[0] - SAME * Math.abs(b.values[0]);
}

class RegionSearch {
  /** Whether a step has gained only in part, as on a curved objective. */
  #isCurved = false;
  /** Which of y and the duals can tie where x changes. */
  readonly #ties: Kept[];

  constructor(
    readonly access: LeaderAccess,
    readonly region: KktRegion,
    readonly model: LeaderModel,
  ) {
    const { columns, rows } = region.program;
    const moves = (list: typeof columns | typeof rows) =>
      list.some(({ rates }) => rates.indices.length > 0);
    this.#ties = [
      ...moves(columns) ? ["dual" as const] : [],
      ...moves(rows) ? ["primal" as const] : [],
    ];
  }

  *run(first: Point): Task<boolean> {
    const { access, access: { effort, start }, region } = this;
    let here = yield* this.#climb(region.pointAt(start) ?? first);
    let [best, solved, isConfirmed]: [Stop, Stop?, boolean?] = [here];
    const patience = PATIENCE[this.model.isExact ? "polynomial" : "differenced"];
    const hasWorkLeft = () => region.meter.work < effort * WORK;
    for (let idle = 0;; idle++) {
      const isOver = idle >= effort * patience * (start.length + 1) || !hasWorkLeft();
      if (best !== solved && (!solved || idle >= SOLVE_DELAY || isOver)) {
        const { value, feasible } = yield* access.solve(this.#xOf(solved = best));
        isConfirmed = feasible && value <= best.values[0] + AGREES * Math.abs(value);
      }
      if (isOver) break;
      // This lets a signal through.
      yield [];
      const point = region.pointAt(this.#kicked(this.#xOf(here)));
      if (!point) continue;
      const end = yield* this.#climb(point);
      if (beats(end, best)) [best, idle] = [end, 0];
      const isClose = end.violation === 0 &&
        end.values[0] <= best.values[0] + LENIENCY * Math.abs(best.values[0]);
      if (isClose || best.violation > 0) here = end;
    }
    const isOpen = this.#xOf(best).some((value, j) =>
      Math.abs(value) > REACH * access.scale(start)[j] &&
      !isFinite(access.box.high[j] - access.box.low[j])
    );
    return !!isConfirmed && !isOpen && !this.#isCurved && start.length > FEW;
  }

  #xOf({ point }: Pick<Stop, "point">): Point {
    return point.slice(0, this.region.at.parts);
  }

  /** `x` with a few variables drawn anew, put on a bound, or moved by a step of any size. */
  #kicked(x: Point): Point {
    const { access, access: { random, box: { low, high, integers } } } = this;
    const [kicked, drawn, scale] = [x.slice(), access.sample(x), access.scale(x)];
    do {
      const j = random.below(x.length);
      const step = scale[j] * 0.01 ** random.uniform();
      const choices = [drawn[j], low[j], high[j], x[j] + step, x[j] - step].filter(Number.isFinite);
      const value = choices[random.below(choices.length)];
      kicked[j] = clamp(integers.includes(j) ? Math.round(value) : value, low[j], high[j]);
    } while (random.uniform() < FURTHER_KICK);
    return kicked;
  }

  *#stopAt(point: Point): Task<Stop> {
    const values = yield* this.model.values(point);
    const { inequalities } = this.model.counts;
    const misses = values.slice(1).map((value, i) => i < inequalities ? value : Math.abs(value));
    const violation = misses.reduce((sum, miss) => miss > ROW_TOLERANCE ? sum + miss : sum, 0);
    return { point, values, violation: violation || (values.some(Number.isNaN) ? Infinity : 0) };
  }

  /** The ties at the first x are settled first, or the regions around it would be those of a poor response. */
  *#climb(point: Point): Task<Stop> {
    let here = yield* this.#stopAt(point);
    for (const kept of this.#ties) here = (yield* this.#step(here, kept, true)) ?? here;
    let kept: Kept = this.#ties.at(-1) === "dual" ? "primal" : "dual";
    for (
      let [left, failures] = [MOST_STEPS, 0];
      left > 0 && failures < (this.#ties.length === 1 ? 1 : 2);
      left--
    ) {
      // Where x enters one side alone, the other side's step is a choice among ties.
      const next = yield* this.#step(here, kept, this.#ties.length === 1 && kept === this.#ties[0]);
      [here, failures, kept] = [
        next ?? here,
        next ? 0 : failures + 1,
        kept === "dual" ? "primal" : "dual",
      ];
    }
    return here;
  }

  /** A better stop in the region around `here`, if there is one. */
  *#step(here: Stop, kept: Kept, keepsX: boolean): Task<Stop | undefined> {
    const { region, access } = this;
    const target = region.best(region.sidesAt(here.point, kept), yield* this.#aimAt(here, keepsX));
    if (!target) return undefined;
    const isBetter = (stop: Stop) =>
      beats(stop, here) ||
      (keepsX && stop.violation <= here.violation && stop.values[0] < here.values[0]);
    const whole = yield* this.#stopAt(target);
    if (isBetter(whole)) return whole;
    const isLevel = !beats(here, whole);
    // A region is convex, so each point on the way is a pair too.
    for (const share of isLevel || access.box.integers.length > 0 ? [] : SHORTER) {
      const point = plus(here.point, minus(target, here.point), share);
      this.#xOf({ point }).forEach((value, j) => point[region.at.parts + j] = Math.max(0, value));
      const part = yield* this.#stopAt(point);
      if (!beats(part, here)) continue;
      this.#isCurved ||= here.violation === 0 && whole.violation === 0;
      return part;
    }
  }

  *#aimAt({ point, values, violation }: Stop, keepsX: boolean): Task<Aim> {
    const { model, access, access: { box: { low, high } } } = this;
    const [slopes, ...normals] = yield* model.gradients(point, values);
    const costs = filled(point.length, 0);
    for (const [k, slope] of slopes) costs[k] = slope;
    const rows = normals.map((normal, i) => {
      const [indices, rates] = [[...normal.keys()], [...normal.values()]];
      const limit = indices.reduce((sum, k, at) => sum + rates[at] * point[k], -values[i + 1] || 0);
      // The domain allows no miss at all.
      const margin = i < model.counts.domain && !keepsX ? DOMAIN_MARGIN * maxNorm(rates) : 0;
      return {
        indices,
        values: rates,
        lower: i < model.counts.inequalities ? -Infinity : limit,
        upper: limit - margin,
      };
    });
    const x = this.#xOf({ point });
    const scale = access.scale(x);
    const range = x.map((value, j) => {
      const reach = keepsX ? 0 : REACH * scale[j];
      return { lower: Math.max(low[j], value - reach), upper: Math.min(high[j], value + reach) };
    });
    const penalties = rows.map((row) =>
      PENALTY * (maxNorm(costs) || 1) / (maxNorm(row.values) || 1)
    );
    return { costs, rows, range, penalties: violation > 0 || keepsX ? penalties : undefined };
  }
}
