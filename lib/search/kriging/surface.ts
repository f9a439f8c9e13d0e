// The kriging model of some sites: their objective, the rows that may bind, and where solves fail.
import { type Kriging, type KrigingInputs, meanAt, type Probe } from "../../numerics/kriging.ts";
import type { Row } from "../../numerics/quadratic_program.ts";
import { dot, type Vector } from "../../numerics/vector.ts";
import type { Sample } from "../space/sample.ts";
import type { Space } from "../space/space.ts";
import type { Site } from "./archive.ts";
import { type Output, Regression } from "./regression.ts";

/** The price of missing a row by a middling amount. */
export const PENALTY = 100;
/** The rows that are modelled, most often broken first. Each noisy one needs a kernel of its own. */
const MOST_ROWS = { exact: 30, noisy: 6 };

/** A row of the problem by its place among the outputs, or -1 for the chance of a failure less a half. */
type ModelledRow = Output & { readonly index: number; readonly isEquality: boolean };

export interface SurfaceOptions {
  /** The regressions of earlier surfaces, by what they model. New ones are added. */
  readonly regressions: Map<string, Regression>;
  readonly tuningSteps: number;
  /** By output. */
  readonly varies: readonly boolean[];
  /** The first constraints, which are the domain's and need no model. */
  readonly domainRows: number;
}

export class Surface<S extends Sample> {
  /** The sites with a value. */
  readonly sites: readonly Site<S>[];
  readonly objective: Output;
  readonly rows: ModelledRow[] = [];
  /** The length along each axis that counts as 1 in a feature. */
  readonly lengths: Vector;
  /** A categorical variable has a feature for each value that was seen, and one for all others. */
  readonly #features: { j: number; value?: number; seen?: Vector }[];

  constructor(
    readonly space: Space,
    readonly centre: Vector,
    all: readonly Site<S>[],
    readonly options: SurfaceOptions,
  ) {
    this.sites = all.filter(({ draws }) => draws > 0);
    this.#features = [...space.continuous, ...space.integers].flatMap((j) => {
      if (!space.axes[j].isCategorical) return [{ j }];
      const seen = [...new Set(all.map(({ point }) => point[j]))];
      return [...seen.map((value) => ({ j, value })), { j, seen }];
    });
    this.lengths = space.scale(centre);
    const squares = all.map(({ point }) => this.features(point)).map((features) =>
      dot(features, features)
    );
    const size = Math.sqrt(squares.reduce((a, b) => a + b) / all.length) || 1;
    this.lengths = this.lengths.map((length, j) =>
      space.axes[j].isCategorical ? Math.SQRT2 * size : length * size
    );
    const values = this.sites.map(({ means }) => means[0]);
    const least = Math.min(...values);
    [this.objective] = this.#regress("objective", this.sites, [
      values.map((value) => value - least),
    ], options.varies[0]);
    this.#modelRows();
    if (this.sites.length < all.length) {
      const [failure] = this.#regress("failure", all, [
        all.map(({ draws }) => draws > 0 ? -0.5 : 0.5),
      ], true);
      this.rows.push({ ...failure, index: -1, isEquality: false });
    }
  }

  features(point: Vector): number[] {
    const { centre, lengths } = this;
    return this.#features.map(({ j, value, seen }) => {
      if (seen) return Number(!seen.includes(point[j])) / lengths[j];
      return (value === undefined
        ? point[j] - centre[j]
        : Number(point[j] === value) - Number(centre[j] === value)) / lengths[j];
    });
  }

  #modelRows(): void {
    const { sites, options: { varies, domainRows } } = this;
    const [{ means, sample }] = sites;
    const rows = [...means.keys()].slice(1 + domainRows).map((index) => {
      const [values, isEquality] = [
        sites.map(({ means }) => means[index]),
        index > sample.constraints.length,
      ];
      const [least, most] = [Math.min(...values), Math.max(...values)];
      const mayBind = most > least && (isEquality || most > (least - most) / 2);
      return {
        index,
        values,
        isEquality,
        mayBind,
        broken: values.filter((value) => isEquality || value > 0).length,
      };
    }).filter(({ mayBind }) => mayBind).sort((a, b) => b.broken - a.broken);
    const exact = rows.filter(({ index }) => !varies[index]).slice(0, MOST_ROWS.exact);
    const noisy = rows.filter(({ index }) => varies[index]).slice(0, MOST_ROWS.noisy);
    for (const group of [exact, ...noisy.map((row) => [row])].filter((group) => group.length > 0)) {
      const key = group === exact ? "rows" : `row ${group[0].index}`;
      this.#regress(key, sites, group.map(({ values }) => values), group !== exact)
        .forEach((output, k) => this.rows.push({ ...output, ...group[k] }));
    }
  }

  #regress(
    key: string,
    sites: readonly Site<S>[],
    columns: readonly Vector[],
    isNoisy: boolean,
  ): Output[] {
    const { regressions, tuningSteps } = this.options;
    const data: KrigingInputs = {
      points: sites.map(({ point }) => this.features(point)),
      variables: this.#features.map(({ j }) => j),
      draws: sites.map(({ draws }) => draws || 1),
    };
    const regression = regressions.get(key) ?? new Regression(this.centre.length, isNoisy);
    regressions.set(key, regression);
    return regression.fit(data, columns, tuningSteps);
  }

  /** How far `point` is expected to miss the rows, each raised by `margin` standard deviations. */
  miss(point: Vector, margin: number, rows: readonly ModelledRow[] = this.rows): number {
    return this.#expected(point, margin, rows).reduce(
      (sum, { value }, i) => sum + Math.max(0, rows[i].isEquality ? Math.abs(value) : value),
      0,
    );
  }

  #expected(
    point: Vector,
    margin: number,
    rows: readonly ModelledRow[],
  ): { value: number; probe: Probe }[] {
    const probes = new Map<Kriging, Probe>();
    return rows.map(({ kriging, fit, unit, isEquality, index }) => {
      const isRaised = margin !== 0 && !isEquality && index > 0;
      const probe = probes.get(kriging) ?? kriging.probe(this.features(point), margin !== 0);
      probes.set(kriging, probe);
      const spread = isRaised
        ? fit.scale * Math.sqrt(Math.max(0, kriging.covariance(probe, probe)))
        : 0;
      return { value: (meanAt(fit, probe) + margin * spread) / unit, probe };
    });
  }

  /** The weights of the sites at a point, by a kernel that suits these other outputs of theirs. */
  weights(columns: readonly Vector[]): (point: Vector) => Float64Array {
    const [{ kriging }] = this.#regress("others", this.sites, columns, this.options.varies[0]);
    return (point) => kriging.weights(kriging.probe(this.features(point)));
  }

  /** A model of one more exact output of the sites, with a kernel of its own. */
  regress(key: string, values: Vector): Output {
    return this.#regress(key, this.sites, [values], false)[0];
  }

  probe(point: Vector, withSpread = true): Probe {
    return this.objective.kriging.probe(this.features(point), withSpread);
  }

  /** The objective's mean, warped, and in units of a middling site's lag behind the best. */
  mean(probe: Probe): number {
    return meanAt(this.objective.fit, probe) / this.objective.unit;
  }

  /** The standard deviation of one draw of the objective, in those units. */
  get noise(): number {
    const { kriging, fit, unit } = this.objective;
    return fit.scale * Math.sqrt(kriging.nugget) / unit;
  }

  /** The mean, with a penalty for missing the rows. */
  merit(point: Vector, margin: number): number {
    return this.mean(this.probe(point, false)) + PENALTY * this.miss(point, margin);
  }

  /** The mean's derivatives and the rows' linear models, for a step over `free` in units of `lengths`. */
  expansion(point: Vector, free: readonly number[], margin: number) {
    const places = free.map((j) => this.#features.findIndex((feature) => feature.j === j));
    const pick = (vector: Vector, unit: number) => places.map((k) => vector[k] / unit);
    const { kriging, fit, unit } = this.objective;
    const { gradient, hessian } = kriging.derivatives(fit, this.probe(point, false), true);
    const rows = this.#expected(point, margin, this.rows).map(({ value, probe }, i): Row => {
      const { kriging, fit, unit, isEquality } = this.rows[i];
      return {
        normal: pick(kriging.derivatives(fit, probe).gradient, unit),
        limit: -value,
        equality: isEquality,
      };
    });
    return {
      gradient: pick(gradient, unit),
      hessian: places.map((k) => pick(hessian[k], unit)),
      rows,
    };
  }
}
