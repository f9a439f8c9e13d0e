import { isNoWorse } from "../de/selection.ts";
import type { Gate } from "./gate.ts";
import type { Pacer } from "./pacer.ts";
import { FAILED, type Query } from "./request.ts";
import type { Answer } from "./run.ts";

/** The answer of a run that ends before its first follower solve does. */
export class Stopgap {
  #best?: Required<Query>;

  /** Keeps the follower's best point at the first `x` that gave one. */
  observe(queries: readonly Query[]): void {
    for (const { level, x, y, score } of queries) {
      if (level !== "follower" || !y || !score || score === FAILED) continue;
      const best = this.#best;
      const improves = !best || (best.x === x &&
        isNoWorse(score.value, score.violation, best.score.value, best.score.violation));
      if (improves) this.#best = { level, x, y: y.slice(), score };
    }
  }

  /** Scores that point for the leader. The follower was not solved, so it is never feasible. */
  async answer(gate: Gate, pacer: Pacer): Promise<Answer | undefined> {
    gate.budget.reserve = { leader: 0, follower: 0 };
    if (!this.#best || gate.budget.left("leader") === 0) return undefined;
    const { x, y, score: follower } = this.#best;
    const query: Query = { level: "leader", x, y };
    try {
      await pacer.wait(Promise.resolve(gate.answer(query)));
    } catch (error) {
      if (!pacer.aborted) throw error;
    }
    const { score: leader = FAILED } = query;
    if (leader === FAILED) return undefined;
    return { x, y, leader, follower, feasible: false, response: "predicted" };
  }
}
