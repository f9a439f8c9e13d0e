// The leader's search where values are noisy. It goes by the model's means alone, and ends with fresh
// draws at the chosen x, since the draws that chose it are biased by their luck.
import { withinBudget } from "../../evaluation/budget.ts";
import { type Task, together } from "../../evaluation/request.ts";
import type { Answer } from "../../evaluation/run.ts";
import type { LevelName } from "../../input/shape.ts";
import { clamp } from "../../numerics/box.ts";
import { norm, type Vector } from "../../numerics/vector.ts";
import { isDefined } from "../../search/space/sample.ts";
import type { Pair } from "../leader/pairs.ts";
import type { Study } from "../study.ts";

/** The last draws: their least and most number, and their share of all. They take no more than a share of a budget. */
const LAST_DRAWS = { least: 10, most: 400, share: 0.04, ofBudget: 0.35 };
/** Without a budget, the number of draws doubles up to this often, until the best x stays within a distance. */
const MAX_DOUBLINGS = 3;
const SETTLED = 0.05;
/** From fewer draws than this, a standard error is itself unsure. */
const FEW_DRAWS = 5;
/** How often an x is recommended, while the last draws leave its noisy rows unproved. */
const CONCLUSIONS = 4;
const NOISY_ROWS = {
  held:
    "The leader's constraints are noisy. Each inequality holds in the mean with 95% confidence, and a single draw may miss it.",
  unproved:
    "The leader's constraints are noisy, and could not be shown to hold in the mean with 95% confidence.",
};

export class NoisySearch {
  constructor(readonly study: Study) {}

  *search(): Task<void> {
    const { study, study: { follower, context: { budget: { limit }, spaces, effort, batch } } } =
      this;
    this.keepBack();
    if (spaces.leader.size === 0) return;
    if (study.model.best) {
      yield* this.#verified(study.model.best.sample, follower.verification.dueShare);
    }
    const hasBudget = Math.min(limit.leader, limit.follower) < Infinity;
    const least = effort * follower.drawsPerVariable * (spaces.leader.size + 1);
    let draws = 0;
    let last: Vector | undefined;
    for (let due = least / 2; hasBudget || due <= least * 2 ** MAX_DOUBLINGS; due *= 2) {
      for (; draws < due; this.keepBack()) {
        const { repeats } = study.model;
        draws += batch * repeats;
        yield* study.explore(batch, repeats);
      }
      const point = study.model.best?.point;
      const hasSettled = point && last && spaces.leader.distance(point, last) < SETTLED;
      if (!point || (hasSettled && !hasBudget)) return;
      last = point;
    }
  }

  /** Reserves the last draws, at what a draw has cost so far, and a verification. */
  keepBack(): void {
    const { model, follower, context: { budget, budget: { used, limit } } } = this.study;
    const kept = (level: LevelName, extra: number) => {
      const cost = follower.isOneCall
        ? 1
        : Math.ceil(used[level] / Math.max(1, model.archive.count));
      const wanted = (lastDraws(limit[level] / cost) + 1) * cost + extra;
      return limit[level] === Infinity
        ? 0
        : Math.floor(Math.min(wanted, LAST_DRAWS.ofBudget * limit[level]));
    };
    budget.reserve = {
      leader: kept("leader", 0),
      follower: kept("follower", follower.verification.expectedCost),
    };
  }

  /** Undefined where the response cannot be verified, or the budget does not allow it. */
  *#verified(pair: Pair, share: number): Task<Pair | undefined> {
    const { pairs, follower: { verification } } = this.study;
    if (!verification.isPossible || share === 0) return undefined;
    let checked: Pair | undefined;
    yield* withinBudget(function* () {
      const { response } = pair.response?.minimum ? pair : yield* pairs.redrawn(pair, true);
      checked = pairs.of(
        pair.point,
        response && (yield* verification.verify(pair.x, response, share, () => {})),
      );
    }());
    return checked;
  }

  /** The last draws may show the model that a noisy row is nearer than it thought. It then recommends anew. */
  *conclude(): Task<void> {
    const { follower, model, context: { budget } } = this.study;
    follower.checkBounded(!!model.best);
    for (let left = CONCLUSIONS; left > 0; left--) {
      const before = { ...budget.used };
      const isAffordable = (level: LevelName) =>
        budget.left(level) >= budget.used[level] - before[level];
      if (
        (yield* this.#recommend()) !== "unproved" || !isAffordable("leader") ||
        !isAffordable("follower")
      ) return;
    }
  }

  *#recommend(): Task<keyof typeof NOISY_ROWS | undefined> {
    const { study, study: { follower, model } } = this;
    const site = yield* model.recommended();
    if (!site) return;
    const checked = yield* this.#verified(site.sample, 1);
    const pair = checked ?? site.sample;
    if (!isDefined(pair)) return;
    // The model knows nothing of the rows at a response that verification has put in place of the solve's.
    const isModelled = pair.response?.y === site.sample.response?.y;
    const answer = study.noisyAnswer(
      pair,
      checked ? "verified" : "solved",
      isModelled ? model.holds(site) : pair.feasible,
    );
    const last = yield* this.estimate(pair, answer, !follower.verification.isPossible);
    if (!isModelled || last.draws.length === 0) return;
    for (const draw of last.draws) model.tell(draw);
    if (!model.archive.varies.includes(true, 1)) return;
    yield* model.refit();
    const feasible = model.holds(site);
    const violation = feasible
      ? 0
      : site.sample.constraints.reduce((sum, _, i) => sum + Math.max(0, site.means[i + 1]), 0);
    const warnings = [...last.answer.warnings ?? [], NOISY_ROWS[feasible ? "held" : "unproved"]];
    study.run.report({
      ...last.answer,
      leader: { ...last.answer.leader, violation },
      feasible,
      warnings,
    });
    return feasible ? "held" : "unproved";
  }

  /** Reports `answer` with the mean of fresh draws at its pair, as they come. */
  *estimate(
    pair: Pair,
    answer: Answer,
    solvesAgain: boolean,
  ): Task<{ draws: Pair[]; answer: Answer }> {
    const { pairs, model, follower, run, context: { budget, batch, cache } } = this.study;
    const draws: Pair[] = [];
    let latest = answer;
    const solveCost = Math.min(
      follower.solveCost,
      Math.ceil(budget.used.follower / model.archive.count),
    );
    const affordable = () =>
      Math.floor(
        Math.min(
          batch,
          budget.left("leader"),
          solvesAgain ? budget.left("follower") / solveCost : batch,
        ),
      );
    yield* withinBudget(function* () {
      for (
        let left = lastDraws(model.isNoisy ? model.archive.count : 0);
        left > 0 && affordable() > 0;
        left -= batch
      ) {
        const round = Array.from({ length: affordable() }, () => pairs.redrawn(pair, solvesAgain));
        draws.push(...(yield* cache.afresh(together(round))).filter(isDefined));
        if (draws.length > 0) {
          run.report(
            latest = withMean(answer, draws.map(({ value }) => value), model.archive.varies[0]),
          );
        }
      }
    }());
    return { draws, answer: latest };
  }
}

function lastDraws(all: number): number {
  return Math.ceil(clamp(LAST_DRAWS.share * all, LAST_DRAWS.least, LAST_DRAWS.most));
}

function withMean(answer: Answer, values: Vector, hasVaried: boolean): Answer {
  const value = values.reduce((a, b) => a + b) / values.length;
  const leader = { ...answer.leader, value };
  if (values.length === 1) {
    return {
      ...answer,
      leader,
      warnings: [...answer.warnings ?? [], "Values are noisy, and leader.value is only one draw."],
    };
  }
  const standardError = norm(values.map((other) => other - value)) /
    Math.sqrt(values.length * (values.length - 1));
  const warnings = values.length < FEW_DRAWS
    ? [
      `Values are noisy, and leader.value and its standard error rest on only ${values.length} draws.`,
    ]
    : hasVaried && values.every((other) => other === values[0])
    ? [
      `Values are noisy, but all ${values.length} fresh draws at x were equal. The standard error does not allow for rarer outcomes.`,
    ]
    : [];
  return { ...answer, leader, standardError, warnings: [...answer.warnings ?? [], ...warnings] };
}
