// Two problems can share their name and bounds. Repeating a few evaluations tells them apart.
import { show } from "../../input/check.ts";
import { showPair } from "../../input/names.ts";
import { filled, minus, norm, plus, type Vector } from "../../numerics/vector.ts";
import { withinBudget } from "../budget.ts";
import type { Driver } from "../driver.ts";
import type { Outcome } from "../outcome.ts";
import type { Query, Task } from "../request.ts";
import { type Entry, OUTCOME_FIELDS } from "./entry.ts";

/** The sample comes from the start of a journal, which a resumed run is sure to ask for again. */
const EARLY_ENTRIES = 100;
/** Another machine or another order of a sum may round differently. */
const RELATIVE_TOLERANCE = 1e-9;
/** A value that differs is drawn this often more. Normal noise is then refused once in a thousand times. */
const MORE_DRAWS = 5;
const MOST_DEVIATIONS = 8;

/** A sample of a journal. For each level: its first evaluation, a later one, and its first failure. */
export class SpotCheck {
  /** The leader's first, and then each follower's. */
  readonly #samples: { count: number; first?: Entry; later?: Entry; failure?: Entry }[] = [];

  consider(entry: Entry, failed: boolean): void {
    const sample = this.#samples[entry.level === "leader" ? 0 : 1 + (entry.player ?? 0)] ??= {
      count: 0,
    };
    if (failed) sample.failure ??= entry;
    else if (++sample.count <= EARLY_ENTRIES) {
      sample[sample.first ? "later" : "first"] = entry;
    }
  }

  /** Evaluates them again, as far as the budget of `driver` goes. Throws at a difference. */
  async repeat(driver: Driver): Promise<void> {
    const outcomes = new Map<Query, Outcome>();
    driver.gate.recorder = {
      async recall(query, call) {
        outcomes.set(query, await call());
        return outcomes.get(query)!;
      },
    };
    function* drawn(entries: readonly Entry[]): Task<Outcome[]> {
      const queries = entries.map(({ outcome: _, repeat: __, ...query }): Query => query);
      yield* withinBudget(function* () {
        yield queries;
      }());
      return queries.flatMap((query) => outcomes.get(query) ?? []);
    }
    for (const { first, later, failure } of Object.values(this.#samples)) {
      await driver.run(examine([first, later, failure].filter((entry) => !!entry), drawn));
    }
  }
}

/** Where a level is noisy, one entry that fits its fresh draws has to do. */
function* examine(
  entries: readonly Entry[],
  drawn: (entries: readonly Entry[]) => Task<Outcome[]>,
): Task<void> {
  for (const [k, present] of (yield* drawn(entries)).entries()) {
    const { level, x, y, outcome: recorded } = entries[k];
    const part = OUTCOME_FIELDS.find((part) =>
      !isSame(numbersOf(recorded, part), numbersOf(present, part))
    );
    if (!part) continue;
    const draws = [present, ...yield* drawn(Array(MORE_DRAWS).fill(entries[k]))];
    if (
      OUTCOME_FIELDS.every((part) =>
        isPlausible(numbersOf(recorded, part), draws.map((draw) => numbersOf(draw, part)))
      )
    ) return;
    throw new Error(
      `it is another problem's: at ${showPair(x, y)} the ${level}'s ${part} gave ` +
        `${show(recorded[part])} and now gives ${show(present[part])} ` +
        `(if that is only noise, set the journal check to "never")`,
    );
  }
}

function numbersOf(outcome: Outcome, part: typeof OUTCOME_FIELDS[number]): Vector {
  return [outcome[part] ?? []].flat();
}

function isSame(a: Vector, b: Vector): boolean {
  return a.length === b.length && a.every((value, k) => agree(value, b[k]));
}

/** Whether `recorded` is one of the draws, or lies within their scatter. */
function isPlausible(recorded: Vector, draws: readonly Vector[]): boolean {
  if (draws.some((draw) => isSame(recorded, draw))) return true;
  const usable = draws.filter((draw) =>
    draw.length === recorded.length && draw.every(Number.isFinite)
  );
  const mean = usable.reduce(
    (sum, draw) => plus(sum, draw, 1 / usable.length),
    filled(recorded.length, 0),
  );
  const scatter = norm(usable.map((draw) => norm(minus(draw, mean)))) /
    Math.sqrt(usable.length - 1);
  return norm(minus(recorded, mean)) <= MOST_DEVIATIONS * scatter;
}

function agree(a: number, b: number): boolean {
  if (!Number.isFinite(a) || !Number.isFinite(b)) return Object.is(a, b);
  return Math.abs(a - b) <= RELATIVE_TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
}
