import type { Vector } from "../numerics/vector.ts";

export function totalPrice(prices: Vector): number {
  return prices.reduce((sum, price) => sum + Math.abs(price), 0);
}

export interface PenaltyNeeds {
  /** The {@linkcode totalPrice} of the step's constraints. */
  price: number;
  /** The fall of value that the step predicts, and of violation. */
  gain: number;
  restored: number;
  least: number;
}

/** The weight of violation in a merit: enough to make the step a descent, and falling only slowly. */
export function nextPenalty(last: number, { price, gain, restored, least }: PenaltyNeeds): number {
  const needed = Math.max(2 * price, restored > 0 ? -2 * gain / restored : 0, least);
  return Math.max(needed, (last + needed) / 4);
}
