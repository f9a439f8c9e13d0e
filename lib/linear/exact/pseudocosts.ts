// Pseudocost branching (Bénichou and others 1971): the column whose rounding has cost most so far.
import type { Point } from "../../problem.ts";

export class Pseudocosts {
  /** By column and direction: the sum of the bound's gains per unit of rounding, and their count. */
  readonly #records = new Map<number, { sum: number; count: number }>();
  readonly #overall = { sum: 0, count: 0 };

  /** `distance` is negative for rounding down. */
  record(column: number, distance: number, gain: number): void {
    if (!Number.isFinite(gain) || Math.abs(distance) < 1e-6) return;
    const key = keyOf(column, distance);
    if (!this.#records.has(key)) this.#records.set(key, { sum: 0, count: 0 });
    for (const record of [this.#records.get(key)!, this.#overall]) {
      record.sum += Math.max(0, gain) / Math.abs(distance);
      record.count++;
    }
  }

  choose(columns: number[], point: Point): number {
    const mean = this.#overall.sum / this.#overall.count || 1;
    const gain = (column: number, distance: number) => {
      const { sum = 0, count = 0 } = this.#records.get(keyOf(column, distance)) ?? {};
      return Math.abs(distance) * (sum + mean) / (count + 1);
    };
    const scores = columns.map((j) =>
      gain(j, Math.floor(point[j]) - point[j]) * gain(j, Math.ceil(point[j]) - point[j])
    );
    return columns[scores.reduce((best, score, k) => score > scores[best] ? k : best, 0)];
  }
}

function keyOf(column: number, distance: number): number {
  return 2 * column + (distance > 0 ? 1 : 0);
}
