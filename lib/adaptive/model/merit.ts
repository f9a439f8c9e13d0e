import { failed } from "../../search/landscape.ts";
import { nextPenalty, totalPrice } from "../../search/penalty.ts";
import type { Pair } from "../leader/pair.ts";
import type { ModelStep } from "./program.ts";

const LEAST_PENALTY = 1e-2;

/** A step's promise, and how far a trial keeps it. */
export interface Promised {
  /** The merit where the step starts. */
  merit: number;
  /** The fall of merit that the model predicts. */
  fall: number;
  /** The real fall as a share of that. */
  ratio(trial: Pair): number;
}

/** Weighs the leader's value against the violation, by a penalty that follows the steps' prices. */
export class Merit {
  #penalty = 0;

  /** `grace` is credited for reaching feasibility, which may change the merit less than y's error. */
  judge(here: Pair, step: ModelStep, grace: number): Promised {
    const meritOf = this.#measure(here, step);
    const merit = meritOf(here);
    const fall = step.goal === "value"
      ? step.gain + this.#penalty * (here.violation - step.miss)
      : merit - step.miss;
    const ratio = (trial: Pair) => {
      if (failed(trial) || !(fall > 0)) return -1;
      return (merit - meritOf(trial) + (trial.feasible && !here.feasible ? grace : 0)) / fall;
    };
    return { merit, fall, ratio };
  }

  #measure(here: Pair, { goal, prices, gain, miss }: ModelStep): (pair: Pair) => number {
    if (goal === "follower") return (pair) => pair.constraints.at(-1)!;
    if (goal === "leader") return (pair) => pair.violation;
    const price = totalPrice([...prices!.leader, ...prices!.follower]);
    const restored = here.violation - miss > 1e-14 ? here.violation - miss : 0;
    const penalty = this.#penalty = nextPenalty(this.#penalty, {
      price,
      gain,
      restored,
      least: LEAST_PENALTY,
    });
    return (pair) => pair.value + penalty * pair.violation;
  }
}
