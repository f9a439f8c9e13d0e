import { Population } from "../de/population.ts";
import { VarianceStop } from "../de/variance_stop.ts";
import { Variation } from "../de/variation.ts";
import { BudgetSpent } from "../evaluation/budget.ts";
import { FAILED, type Query, type SweepingTask } from "../evaluation/request.ts";
import type { Answer, Run } from "../evaluation/run.ts";
import type { StopReason } from "../result.ts";
import type { NestedDeSettings } from "../input/nested_de_settings.ts";
import { shareResponses } from "./repeated_x.ts";
import { Responder, type Trial } from "./responder.ts";

/** A run ends when nothing but failures came of this many generations. */
const PATIENCE = 30;

/** Algorithm 1 of Angelo, Krempser and Barbosa (CEC 2014). */
export function* nestedDe(run: Run, settings: NestedDeSettings): SweepingTask<StopReason> {
  const { shape: { leader: box }, random } = run;
  const size = settings.leaderPopulation;
  const responder = new Responder(run, settings);
  const variation = new Variation(box, settings);
  const stop = new VarianceStop(box.low.length, settings.leaderTolerance);
  const parents = new Population(size, box.low.length);
  const offspring = new Population(size, box.low.length);
  const answers = new Array<Answer | undefined>(size);
  parents.values.fill(FAILED.value);
  parents.violations.fill(FAILED.violation);

  /** Scores offspring `from` to `to`, and lets each challenge its parent (lines 22 to 25). */
  function* contest(from: number, to: number, mayPredict: boolean): SweepingTask<void> {
    const trials = offspring.points.slice(from, to).map((point): Trial => ({
      x: point.slice(),
      predicted: mayPredict && random.uniform() <= settings.beta,
    }));
    const answered = yield* answerTrials(run, responder, trials);
    const outdated = settings.repeatedX === "better-y"
      ? shareResponses(answered, answers.slice(from, to))
      : [];
    const scored = yield* scoreTrials(answered);
    // A parent that the budget leaves unscored counts as failed, and so gives way to its trial.
    const affordable = outdated.slice(0, run.budget.left("leader"));
    const rescored = yield* scoreTrials(affordable.map((k) => answered[k]));
    outdated.forEach((k, n) => setScore(parents, from + k, answers[from + k] = rescored[n]));
    scored.forEach((answer, k) => {
      setScore(offspring, from + k, answer);
      if (parents.challenge(offspring, from + k)) answers[from + k] = answer;
    });
    const best = answers[parents.best()];
    if (best) run.report(best);
    if (scored.length < trials.length) throw new BudgetSpent();
  }

  offspring.sample(box, random);
  // The first member goes alone, so that a run that is cut short has an answer.
  yield* contest(0, 1, false);
  yield* contest(1, size, false);
  stop.start(parents.points);
  for (let generation = 1; !stop.isMet(parents.points); generation++) {
    if (generation > settings.leaderGenerations) return "generations";
    if (generation > PATIENCE && !answers.some(Boolean)) return "generations";
    variation.breed(parents, offspring.points, random);
    yield* contest(0, size, generation >= settings.gamma);
  }
  return "converged";
}

function setScore({ values, violations }: Population, i: number, answer?: Answer): void {
  values[i] = answer?.leader.value ?? FAILED.value;
  // A follower that misses its constraints makes the pair infeasible for the leader.
  violations[i] = answer ? answer.leader.violation + answer.follower.violation : FAILED.violation;
}

/** As many trials as the budget allows, with their responses filled in. */
function* answerTrials(run: Run, responder: Responder, trials: Trial[]): SweepingTask<Trial[]> {
  try {
    yield* responder.answer(trials.slice(0, run.budget.left("leader")));
  } catch (error) {
    if (!(error instanceof BudgetSpent)) throw error;
  }
  const unfinished = trials.findIndex((trial) => trial.response === undefined);
  return unfinished < 0 ? trials : trials.slice(0, unfinished);
}

/** The leader's evaluation of each trial; undefined where it has no response, or that failed. */
function* scoreTrials(trials: readonly Trial[]): SweepingTask<(Answer | undefined)[]> {
  const queries = trials.map(({ x, response }): Query => ({ level: "leader", x, y: response?.y }));
  if (queries.length > 0) yield queries.filter((query) => query.y);
  return trials.map(({ x, response, predicted }, k) => {
    const { score: leader = FAILED } = queries[k];
    if (!response || leader === FAILED) return undefined;
    return {
      x,
      y: response.y,
      leader,
      follower: response.score,
      feasible: leader.violation + response.score.violation === 0,
      response: predicted ? "predicted" : "solved",
    };
  });
}
