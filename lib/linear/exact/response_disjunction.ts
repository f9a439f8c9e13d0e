// Xu and Wang (2014): either a known response is infeasible at x, or y is at least as good as it.
// Here its continuous columns follow x along the simplex basis, so that one disjunction covers a
// whole region of x, and there are finitely many even where x is continuous.
import type { Point } from "../../problem.ts";
import { activity, sparse, type Terms } from "../program.ts";
import { atLeast, type Disjunction, type Form, formOf } from "./inequality.ts";
import type { Structure } from "./structure.ts";

/** A sum that cancels to this share of its terms is 0. */
const CANCELLATION = 1e-11;

/** The follower could answer any x' with `y + slopes (x' - x)`, if that is feasible. */
export function responseDisjunction(
  structure: Structure,
  x: Point,
  y: Point,
  slopes: Map<number, Terms>,
): Disjunction {
  const { n, constraints, followerObjective } = structure;
  const pair = [...x, ...y];
  const moves = y.map((): [column: number, rate: number][] => []);
  for (const [j, { indices, values }] of slopes) {
    indices.forEach((i, k) => moves[i].push([j, values[k]]));
  }
  const moving = (form: Form) => form.indices.some((j) => j >= n && moves[j - n].length > 0);

  /** How `form` changes with x along that answer. */
  const rates = (form: Form): Terms => {
    const [sums, sizes] = [x.map(() => 0), x.map(() => 0)];
    for (const [k, i] of form.indices.entries()) {
      for (const [j, rate] of i < n ? [[i, 1]] : moves[i - n]) {
        sums[j] += form.values[k] * rate;
        sizes[j] += Math.abs(form.values[k] * rate);
      }
    }
    return sparse(
      sums.map((sum, j) => Math.abs(sum) > CANCELLATION * Math.max(1, sizes[j]) ? sum : 0),
    );
  };

  const broken = constraints.flatMap((constraint) => {
    const terms = moving(constraint.form) ? rates(constraint.form) : constraint.linking;
    if (!terms || terms.indices.length === 0) return [];
    const isOwn = terms === constraint.linking && terms.indices.length > 1;
    const { form, factor } = isOwn
      ? { form: constraint.linking!, factor: 1 }
      : structure.factored(terms);
    const sign = constraint.sign * Math.sign(factor);
    const room = Math.max(0, structure.slack(constraint, pair)) / Math.abs(factor);
    return [structure.above(form, sign, sign * activity(form, x) + room)];
  });

  const drift = rates(followerObjective);
  const gap = drift.indices.length === 0 ? followerObjective : formOf({
    indices: [...drift.indices, ...followerObjective.indices],
    values: [...drift.values.map((rate) => -rate), ...followerObjective.values],
  }, structure.columns);
  return [atLeast(gap, -1, -activity(gap, pair)), ...broken];
}
