// Whole numbers whose effects add up, as in a knapsack. A scan along each axis then tells the value
// of every setting, and branch and bound finds the best without a further evaluation.
import type { Task } from "../../evaluation/request.ts";
import type { Random } from "../../numerics/random.ts";
import { solveSeparable } from "../../numerics/separable_program.ts";
import { addTo, maxNorm, minus, plus, scaled, type Vector } from "../../numerics/vector.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import { compare, isDefined, outputs, type Sample } from "../space/sample.ts";

export const MOST_TIES = 64;
/** The settings of all axes together, the outputs, and the work of branch and bound. */
const MOST = { settings: 5000, outputs: 100, nodes: { solve: 2e5, verification: 5e6 } };
/** The random points at which the sum must hold. */
const CHECKS = { solve: 4, verification: 100 };
/** A solve takes an axis as linear if this many of its settings are in line. */
const LINE_POINTS = 4;
/** The rounding of a sum, as a share of its terms. */
const ROUNDING = 1e-14;

/** The best samples, and whether no other can be better. Undefined unless the effects add up. */
export function* separableSearch<S extends Sample>(
  landscape: Landscape<S>,
  purpose: keyof typeof CHECKS,
  random: Random,
): Task<{ samples: S[]; isProved: boolean } | undefined> {
  const { space, space: { axes, integers, origin }, precision } = landscape;
  const sizes = integers.map((j) => axes[j].high - axes[j].low + 1);
  if (space.continuous.length > 0 || sizes.reduce((a, b) => a + b, 0) > MOST.settings) {
    return undefined;
  }
  const base = yield* evaluateOne(landscape, origin);
  const constants = outputs(base);
  if (!isDefined(base) || constants.length > MOST.outputs) return undefined;
  const terms: Vector[][] = [];
  for (const [k, j] of integers.entries()) {
    const effects = function* (settings: Vector): Task<Vector[]> {
      const samples = yield* landscape.evaluate(
        settings.map((setting) => origin.with(j, axes[j].low + setting)),
      );
      return samples.map((sample) => minus(outputs(sample, base), constants));
    };
    const all = Array.from({ length: sizes[k] }, (_, setting) => setting);
    const line = purpose === "solve" && sizes[k] > 2 * LINE_POINTS
      ? yield* linearEffects(effects, all, constants)
      : undefined;
    terms.push(line ?? (yield* effects(all)));
  }
  const tolerances = constants.map((constant, r) =>
    ROUNDING *
    terms.reduce(
      (sum, settings) => sum + maxNorm(settings.map((term) => term[r])) + Math.abs(constant),
      0,
    )
  );
  const isPredicted = (sample: S) => {
    const error = minus(constants, outputs(sample, base));
    integers.forEach((j, k) => addTo(error, terms[k][sample.point[j] - axes[j].low], 1));
    return error.every((entry, r) => Math.abs(entry) <= tolerances[r]);
  };
  const pointOf = (settings: Vector) =>
    integers.reduce((point, j, k) => point.with(j, axes[j].low + settings[k]), origin);
  const checks = Array.from(
    { length: CHECKS[purpose] },
    () => pointOf(sizes.map((size) => random.below(size))),
  );
  if (!(yield* landscape.evaluate(checks)).every(isPredicted)) return undefined;
  // An equality is two inequalities.
  const first = 1 + base.constraints.length;
  const doubled = (row: Vector, sign = -1) => [...row, ...scaled(row.slice(first), sign)];
  const { optima, isProved } = solveSeparable({
    terms: terms.map((settings) => settings.map((term) => doubled(term))),
    constants: doubled(constants),
    tolerances: doubled(
      tolerances.map((tolerance, r) =>
        r === 0 ? tolerance : Math.max(tolerance, precision.allowedMiss(r - 1, r >= first))
      ),
      1,
    ),
  }, { optima: MOST_TIES, nodes: MOST.nodes[purpose] });
  const samples = (yield* landscape.evaluate(optima.map(pointOf))).sort(compare);
  return samples.every(isPredicted)
    ? { samples, isProved: isProved && samples.every(({ feasible }) => feasible) }
    : undefined;
}

/** The effects of `all` settings, if a few of them lie in a line. */
function* linearEffects(
  effects: (settings: Vector) => Task<Vector[]>,
  all: Vector,
  constants: Vector,
): Task<Vector[] | undefined> {
  const last = all.length - 1;
  const probed = Array.from(
    { length: LINE_POINTS },
    (_, i) => Math.round(last * i / (LINE_POINTS - 1)),
  );
  const seen = yield* effects(probed);
  const rise = minus(seen.at(-1)!, seen[0]);
  const line = all.map((setting) => plus(seen[0], rise, setting / last));
  const isOnLine = (effect: Vector, i: number) =>
    effect.every((value, r) =>
      Math.abs(value - line[probed[i]][r]) <=
        ROUNDING * (Math.abs(rise[r]) + Math.abs(constants[r]))
    );
  return seen.every(isOnLine) ? line : undefined;
}
