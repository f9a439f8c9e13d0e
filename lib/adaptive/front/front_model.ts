// Proposals for a front, from the kriging model of the solves so far. Each is the point whose predicted
// objectives lie furthest ahead of the front, by the maximin improvement (Balling, 2003). That one
// measure fills gaps, extends the ends and pushes the front forward.
import type { Task } from "../../evaluation/request.ts";
import { meanAt } from "../../numerics/kriging.ts";
import type { Random } from "../../numerics/random.ts";
import { minus, plus, type Vector } from "../../numerics/vector.ts";
import { Archive, around, type Site } from "../../search/kriging/archive.ts";
import { Design } from "../../search/kriging/design.ts";
import { Region } from "../../search/kriging/region.ts";
import { type Regression, unwarped } from "../../search/kriging/regression.ts";
import { Surface } from "../../search/kriging/surface.ts";
import { admitted, type Landscape } from "../../search/space/landscape.ts";
import { compare, type Sample } from "../../search/space/sample.ts";
import { COARSE } from "../../search/space/tolerances.ts";
import type { Front } from "./front.ts";

/** The sites of a model: at least, for each variable, and at most. */
const WINDOW = { least: 50, each: 10, most: 130 };
/** A small model is cheap to tune, and changes much with each site. */
const TUNING_STEPS = { small: 3, large: 1, smallSites: 60 };
/** Proposals take turns at mean − κ spread with these κ. */
const BOLDNESS = [0, 2, 0, 3];
/** A bold proposal also starts from this many mutants of the centre, which may lie by another piece of the front. */
const MUTANTS = 40;
/** The random search of the model: its climbs, their generations, and the radius of each generation. */
const CLIMBS = 3;
const RADII = [0.4, 0.3, 0.2, 0.15, 0.1, 0.06, 0.04, 0.02, 0.01];
const BROOD = { least: 8, each: 2, most: 40 };
/** The price of missing the rows by a middling amount, in ranges of the front, and the margin that they are to hold by. */
const ROWS = { price: 10, margin: 0.5 };

/** A sample with the leader's own rows, whose value is the first objective. */
export interface Trial extends Sample {
  readonly objectives?: Vector;
}

export class FrontModel {
  readonly archive = new Archive<Trial>();
  readonly #design: Design<Sample>;
  readonly #regressions = new Map<string, Regression>();
  #turn = 0;
  #latest?: Vector;

  constructor(readonly landscape: Landscape, readonly front: Front, readonly random: Random) {
    this.#design = new Design(landscape, random);
  }

  /** The probes of a difference tell a model nothing, and would crowd out all else. */
  tell(trial: Trial): void {
    if (this.#latest && this.landscape.space.areNear(trial.point, this.#latest, COARSE / 10)) {
      return;
    }
    this.#latest = trial.point;
    this.archive.trim([this.archive.add(trial)]);
  }

  /** Up to `count` points. There are fewer only where few are left to try. */
  *propose(count: number): Task<Vector[]> {
    const sites = this.archive.sites.filter(({ draws }) => draws > 0);
    const points = sites.length >= this.#design.size ? yield* this.#fromModel(sites, count) : [];
    yield* this.#design.extend(
      points,
      count,
      (point) => this.#isNew(point, points),
      sites[0]?.point,
    );
    return points;
  }

  #isNew(point: Vector, chosen: readonly Vector[]): boolean {
    const isApart = (other: Vector) => !this.landscape.space.areNear(point, other, COARSE / 10);
    return chosen.every(isApart) && this.archive.sites.every((site) => isApart(site.point));
  }

  *#fromModel(sites: readonly Site<Trial>[], count: number): Task<Vector[]> {
    const { landscape, landscape: { space, domain }, front: { entries, ranges }, archive, random } =
      this;
    const onFront = entries.flatMap(({ pair }) => archive.at(pair.point) ?? []);
    const centre = onFront.length > 0
      ? this.#loneliest(onFront)
      : sites.reduce((a, b) => compare(b.sample, a.sample) < 0 ? b : a);
    const window = Math.min(WINDOW.least + WINDOW.each * space.size, WINDOW.most);
    const surface = new Surface(
      space,
      centre.point,
      around(centre, archive.sites, space, window, false),
      {
        regressions: this.#regressions,
        tuningSteps: sites.length < TUNING_STEPS.smallSites || count > 1
          ? TUNING_STEPS.small
          : TUNING_STEPS.large,
        varies: [],
        domainRows: domain ? (yield* domain([centre.point]))[0].constraints.length : 0,
      },
    );
    const predict = predictor(surface);
    const known = entries.map(({ values }) => values);
    const leads = [centre, ...surface.sites.filter((site) => onFront.includes(site))].map((
      { point },
    ) => point);
    const chosen: Vector[] = [];
    for (let left = 2 * count; left > 0 && chosen.length < count; left--) {
      const boldness = BOLDNESS[this.#turn++ % BOLDNESS.length];
      const merit = (point: Vector) =>
        improvement(predict(point, boldness), known, ranges) -
        ROWS.price * surface.miss(point, boldness > 0 ? 0 : ROWS.margin);
      const mixtures = leads.map((lead) =>
        space.clip(plus(lead, minus(leads[random.below(leads.length)], lead), random.uniform()))
      );
      const starts = yield* admitted(landscape, [
        ...leads,
        ...mixtures,
        ...boldness > 0 ? yield* this.#design.mutants(centre.point, MUTANTS) : [],
        ...boldness > 0 ? space.sample(BROOD.least, random, centre.point) : [],
      ]);
      const point = yield* this.#best(merit, starts, chosen);
      if (!point) continue;
      chosen.push(point);
      known.push(predict(point, 0));
    }
    return chosen;
  }

  /** Of two drawn at random, the one with more room around it, so that every part of the front gets its turn. */
  #loneliest(sites: readonly Site<Trial>[]): Site<Trial> {
    const { random, front: { ranges } } = this;
    const roomOf = (site: Site<Trial>) =>
      improvement(
        site.sample.objectives!,
        sites.filter((other) => other !== site).map(({ sample }) => sample.objectives!),
        ranges,
      );
    const [a, b] = [sites[random.below(sites.length)], sites[random.below(sites.length)]];
    return roomOf(a) > roomOf(b) ? a : b;
  }

  *#best(
    merit: (point: Vector) => number,
    starts: readonly Vector[],
    chosen: readonly Vector[],
  ): Task<Vector | undefined> {
    const { landscape, landscape: { space }, random } = this;
    const rate = (point: Vector) => ({ point, merit: merit(point) });
    const rated = starts.map(rate).sort((a, b) => b.merit - a.merit);
    const brood = Math.min(BROOD.least + BROOD.each * space.size, BROOD.most);
    for (let here of rated.slice(0, CLIMBS)) {
      for (const radius of RADII) {
        const region = new Region(space, here.point, radius);
        const moves = Array.from({ length: brood }, () => region.moved(here.point, random));
        for (const candidate of (yield* admitted(landscape, moves)).map(rate)) {
          rated.push(candidate);
          if (candidate.merit > here.merit) here = candidate;
        }
      }
      yield [];
    }
    return rated.sort((a, b) => b.merit - a.merit).find(({ point }) => this.#isNew(point, chosen))
      ?.point;
  }
}

/** Each objective's mean less `boldness` times its spread. */
function predictor(surface: Surface<Trial>): (point: Vector, boldness: number) => Vector {
  const models = surface.sites[0].sample.objectives!.map((_, k) => {
    const values = surface.sites.map(({ sample }) => sample.objectives![k]);
    const least = Math.min(...values);
    return {
      least,
      output: k === 0
        ? surface.objective
        : surface.regress(`objective ${k}`, values.map((value) => value - least)),
    };
  });
  return (point, boldness) => {
    const features = surface.features(point);
    return models.map(({ least, output, output: { kriging, fit } }) => {
      const probe = kriging.probe(features, boldness > 0);
      const spread = boldness > 0
        ? fit.scale * Math.sqrt(Math.max(0, kriging.covariance(probe, probe)))
        : 0;
      return least + unwarped(output, meanAt(fit, probe) - boldness * spread);
    });
  };
}

/** By how much `values` could worsen in every objective before one of `known` beat them. It is 0 while none is known. */
export function improvement(values: Vector, known: readonly Vector[], ranges: Vector): number {
  let least = Infinity;
  for (const other of known) {
    let most = -Infinity;
    for (let k = 0; k < values.length; k++) {
      most = Math.max(most, (other[k] - values[k]) / (ranges[k] ?? 1));
    }
    least = Math.min(least, most);
  }
  return known.length > 0 ? least : 0;
}
