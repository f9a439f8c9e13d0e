import { isNoWorse } from "../de/selection.ts";
import type { Point } from "../problem.ts";
import type { Gate } from "./gate.ts";
import { ABORT_GRACE_MS, type Pacer } from "./pacer.ts";
import { FAILED, type Query, type Score } from "./request.ts";
import type { Answer } from "./run.ts";

/** The leader may fail at some points, so this many are tried. */
const ATTEMPTS = 5;

/** The answer of a run that ends before its method has offered one. */
export class FallbackAnswer {
  /** For each `x`: the follower's best point, and how many it was chosen from. */
  readonly #candidates = new Map<
    string,
    { best: Query & { y: Point; score: Score }; count: number }
  >();

  observe(queries: readonly Query[]): void {
    for (const { level, player, x, y, score, domainOnly } of queries) {
      // One follower's best point says nothing of an equilibrium.
      if (!y || !score || domainOnly || player !== undefined) continue;
      const key = x.join();
      if (level === "leader" && score === FAILED) this.#candidates.delete(key);
      if (level === "leader" || score === FAILED) continue;
      const { best, count = 0 } = this.#candidates.get(key) ?? {};
      const stays = best &&
        isNoWorse(best.score.value, best.score.violation, score.value, score.violation);
      this.#candidates.set(key, {
        best: stays ? best : { level, x, y: y.slice(), score },
        count: count + 1,
      });
    }
  }

  /** Scores the most searched `x` for the leader. Its `y` is unchecked, so it is never feasible. */
  async answer(gate: Gate, pacer: Pacer): Promise<Answer | undefined> {
    gate.budget.reserve = { leader: 0, follower: 0 };
    const candidates = [...this.#candidates.values()].sort((a, b) => b.count - a.count);
    const deadline = performance.now() + ABORT_GRACE_MS;
    for (const { best: { x, y, score: follower } } of candidates.slice(0, ATTEMPTS)) {
      if (gate.budget.left("leader") === 0) break;
      const query: Query = { level: "leader", x, y };
      try {
        await pacer.wait(Promise.resolve(gate.answer(query)));
      } catch (error) {
        if (!pacer.aborted) throw error;
      }
      const { score: leader } = query;
      if (leader && leader !== FAILED) {
        return { x, y, leader, follower, feasible: false, response: "predicted" };
      }
      if (pacer.aborted && (!leader || performance.now() > deadline)) break;
    }
  }
}
