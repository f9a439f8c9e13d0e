// Two problems can share their name and bounds. Repeating a few evaluations tells them apart.
import { show, showPair } from "../../input/check.ts";
import { BudgetSpent } from "../budget.ts";
import type { Driver } from "../driver.ts";
import type { Outcome } from "../outcome.ts";
import type { Query } from "../request.ts";
import type { Entry } from "./entry.ts";

/** The sample comes from the start of a journal, which a resumed run is sure to ask for again. */
const EARLY_ENTRIES = 100;
/** Another machine or another order of a sum may round differently. */
const RELATIVE_TOLERANCE = 1e-9;

/** A sample of a journal. For each level: its first evaluation, a later one, and its first failure. */
export class SpotCheck {
  readonly #sample = new Map<string, Entry>();
  readonly #counts = { leader: 0, follower: 0 };

  consider(entry: Entry, failed: boolean): void {
    const count = failed ? 0 : ++this.#counts[entry.level];
    const role = `${entry.level} ${failed ? "failure" : count === 1 ? "first" : "later"}`;
    if (failed ? !this.#sample.has(role) : count <= EARLY_ENTRIES) this.#sample.set(role, entry);
  }

  /** Evaluates them again, as far as the budget of `driver` goes. Throws at a difference. */
  async repeat(driver: Driver): Promise<void> {
    const entries = new Map<Query, Entry>();
    for (const entry of this.#sample.values()) {
      const { level, x, y, weights, limits } = entry;
      entries.set({ level, x, y, weights, limits }, entry);
    }
    driver.gate.recorder = {
      async recall(query, call) {
        const outcome = await call();
        compare(entries.get(query)!, outcome);
        return outcome;
      },
    };
    const task = function* () {
      yield [...entries.keys()];
    };
    await driver.run(task()).catch((error) => {
      if (!(error instanceof BudgetSpent)) throw error;
    });
  }
}

function compare({ level, x, y, outcome: recorded }: Entry, present: Outcome): void {
  for (const part of ["response", "objective", "constraints", "equalities"] as const) {
    const [before, now] = [recorded[part], present[part]].map((value) => [value ?? []].flat());
    if (before.length === now.length && before.every((value, k) => agree(value, now[k]))) continue;
    throw new Error(
      `it is another problem's: at ${showPair(x, y)} the ${level}'s ${part} gave ` +
        `${show(recorded[part])} and now gives ${show(present[part])} ` +
        `(if that is only noise, set the journal check to "never")`,
    );
  }
}

function agree(a: number, b: number): boolean {
  if (!Number.isFinite(a) || !Number.isFinite(b)) return Object.is(a, b);
  return Math.abs(a - b) <= RELATIVE_TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
}
