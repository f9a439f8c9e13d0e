// The limits of a call of `breakTie`, where they come from a file, a queue or a user.
import { broken } from "../input/check.ts";
import type { TieLimit } from "../problem.ts";

/** `size` is the length of y, where it is known. */
export function checkLimits(limits: unknown, size = Infinity): readonly TieLimit[] {
  const isLimit = (limit: Partial<TieLimit> | null) =>
    Array.isArray(limit?.indices) && Array.isArray(limit.values) &&
    limit.indices.length === limit.values.length &&
    limit.indices.every((j) => Number.isInteger(j) && j >= 0 && j < size) &&
    new Set(limit.indices).size === limit.indices.length &&
    [...limit.values, limit.upper].every(Number.isFinite);
  if (Array.isArray(limits) && limits.every(isLimit)) return limits;
  const rule =
    "be a list of { indices, values, upper }, with distinct places in y and finite numbers";
  throw new TypeError(broken("limits", rule, limits));
}
