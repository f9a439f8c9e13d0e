// Kriging of warped values (Snelson, Rasmussen and Ghahramani, 2003). A few huge values would drown
// all others, so a warp often helps; but it spoils a quadratic, which plain values give exactly.
import { type Fit, KernelParameters, Kriging, type KrigingInputs } from "../../numerics/kriging.ts";
import { median, type Vector } from "../../numerics/vector.ts";

/** Values are fitted as asinh(value / width). A width is one of these multiples of their median size. */
const WIDTHS = { warped: [0.3, 1, 3], plain: [1e6] };
/** The steps of tuning that a new kernel gets. */
const FIRST_STEPS = 10;
/** The less likely kernel gets one step of tuning for this many of the other's. */
const RIVAL_DELAY = 3;

/** One warped output. The warp keeps 0 and the sign. */
export interface Output {
  readonly kriging: Kriging;
  readonly fit: Fit;
  /** The median size of the values, and of the warped ones. */
  readonly middling: number;
  readonly unit: number;
  /** Less the log likelihood of the values. */
  readonly cost: number;
}

/** The value that a warped one stands for. */
export function unwarped({ middling, unit }: Output, warped: number): number {
  return Math.sinh(warped) * middling / Math.sinh(unit);
}

interface Hypothesis {
  readonly kernel: KernelParameters;
  readonly widths: Vector;
}

/** A kernel that is tuned for warped values cannot see that plain ones are likelier, so each has its own. */
export class Regression {
  /** The likelier first. */
  readonly #hypotheses: Hypothesis[];
  #owed = FIRST_STEPS;
  #owedToRival = FIRST_STEPS;

  constructor(variables: number, isNoisy: boolean) {
    this.#hypotheses = Object.values(WIDTHS).map((widths) => ({
      widths,
      kernel: new KernelParameters(variables, isNoisy),
    }));
  }

  /** The columns share a kernel, which is first tuned by this many `steps`. */
  fit(data: KrigingInputs, columns: readonly Vector[], steps: number): Output[] {
    const [likelier, rival] = this.#hypotheses;
    const outputs = tuned(likelier, data, columns, Math.max(steps, this.#owed));
    const due = Math.floor(this.#owedToRival += steps / RIVAL_DELAY);
    [this.#owed, this.#owedToRival] = [0, this.#owedToRival - due];
    const others = due > 0 ? tuned(rival, data, columns, due) : outputs;
    const cost = (list: Output[]) => list.reduce((sum, { cost }) => sum + cost, 0);
    if (!(cost(others) < cost(outputs))) return outputs;
    this.#hypotheses.reverse();
    return others;
  }
}

function tuned(
  { kernel, widths }: Hypothesis,
  data: KrigingInputs,
  columns: readonly Vector[],
  steps: number,
): Output[] {
  while (true) {
    const kriging = new Kriging(data, kernel);
    const outputs = columns.map((values) => likeliestWarp(kriging, values, widths));
    kernel.climb(kriging.likelihoodSlopes(outputs.map(({ fit }) => fit)));
    if (--steps <= 0) return outputs;
  }
}

function likeliestWarp(kriging: Kriging, values: Vector, multiples: Vector): Output {
  const middling = median(values.map(Math.abs).filter((size) => size > 0)) || 1;
  return multiples.map((multiple) => {
    const width = multiple * middling;
    const fit = kriging.fit(values.map((value) => Math.asinh(value / width)));
    const stretch = values.reduce((sum, value) => sum + Math.log(Math.hypot(value, width)), 0);
    return { kriging, fit, middling, unit: Math.asinh(1 / multiple), cost: fit.cost + stretch };
  }).reduce((best, output) => output.cost < best.cost ? output : best);
}
