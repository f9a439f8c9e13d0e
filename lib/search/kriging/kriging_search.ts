// A search on a kriging model of the points near the best, in a trust region as in TuRBO (Eriksson
// et al., 2019). It is asked for a round of points, and told of samples, whoever chose them.
import type { Task } from "../../evaluation/request.ts";
import { clamp } from "../../numerics/box.ts";
import type { Random } from "../../numerics/random.ts";
import { median, type Vector } from "../../numerics/vector.ts";
import { evaluateOne, type Landscape } from "../space/landscape.ts";
import { beats, compare, isDefined, type Sample } from "../space/sample.ts";
import { Archive, around, type Site } from "./archive.ts";
import { Design } from "./design.ts";
import { Acquisition } from "./proposal.ts";
import { Region } from "./region.ts";
import type { Regression } from "./regression.ts";
import { PENALTY, Surface } from "./surface.ts";

/** In scales. It grows on a gain, halves after a run of failures, and starts again when it is least. */
const RADIUS = {
  first: 0.25,
  most: 0.5,
  least: 0.004,
  leastIfWhole: 0.03,
  leastUnderNoise: 0.2,
  leastWhileFaint: 0.4,
  growth: 1.3,
};
const LEAST_FAILURES = 6;
/** A continuous search also starts again after this many samples for each variable without a notable gain. */
const IDLE_SAMPLES = 2;
/** Proposals take turns at the least of mean − κ spread with these κ, and at these multiples of the radius. */
const BOLDNESS = { careful: [0, 1, 0.3, 2], bold: [0, 2, 1, 3] };
const REACHES = [1, 3, 0.33, 1.7, 0.6];
/** Gains, as shares of a middling site's lag behind the best, that widen the region, and that are notable. */
const GAIN = { widening: 1e-3, notable: 1e-2 };
/** The lag counts as at least this share of the value's size, and of the first lag. */
const LEAST_LAG = { ofValue: 1e-2, ofFirst: 1e-6 };
/** The sites of a model, for each variable and at most. A fit costs the cube of their number. */
const WINDOW = {
  exact: { each: 10, most: 150 },
  noisy: { each: 35, most: 220 },
};
/** A small model is cheap to tune, and changes much with each site. */
const TUNING_STEPS = { most: 10, leastWhileSmall: 3, small: 60 };
/**
 * The guide is greedy, so it waits for this many samples a variable. Then its radius over the
 * region's, and the rounds that it pauses for each failure in a row.
 */
const GUIDE = { after: 2.5, reach: 2, pause: 0.25 };
/**
 * The signal is the lag of the latest sites behind the best, over the noise of one draw. Below this
 * signal, the model has run out of leads.
 */
const FAINT_SIGNAL = 0.7;
/** The share of points that are then mutants of the best. */
const MUTANTS = 0.3;
/** The standard deviations by which a noisy row holds where it is recommended, and for 95% confidence. */
const MARGIN = { recommended: 3, confident: 1.645 };
/** A recommended point may miss an exact row, and the model then knows better. */
const RECOMMENDATIONS = 3;

export interface KrigingOptions<S extends Sample> {
  /** The numbers that a sample keeps alive beside its outputs. */
  sizeOf?(sample: S): number;
  /** Another source of proposals, which may know more of the landscape than its values. */
  guide?(surface: Surface<S>, region: Region): Task<Vector | undefined>;
}

export class KrigingSearch<S extends Sample> {
  readonly archive: Archive<S>;
  readonly design: Design<S>;
  isNoisy = false;
  /** By its value or, under noise, by the model's mean. */
  best?: Site<S>;
  /** The samples since the last notable gain. */
  idle = 0;
  /** The best since the last restart. */
  #centre?: Site<S>;
  #region = { radius: RADIUS.first, failures: 0, hasGained: false, idle: 0, restarts: 0 };
  #guided: { point?: Vector; pause: number; misses: number } = { pause: 0, misses: 0 };
  #lag = { first: 0, latest: 0 };
  #signal = 1;
  #turn = 0;
  /** Among whole numbers, a restart from a new sample leaves out the draws before this one, which would lead it back. */
  #since = 0;
  #fitted?: { surface: Surface<S>; count: number };
  readonly #proposed = new WeakSet<Vector>();
  readonly #regressions = new Map<string, Regression>();

  constructor(
    readonly landscape: Landscape<S>,
    readonly random: Random,
    readonly options: KrigingOptions<S> = {},
  ) {
    this.archive = new Archive(options.sizeOf);
    this.design = new Design(landscape, random);
  }

  /** From now on the model goes by means, and may propose a point again. */
  expectNoise(): void {
    [this.isNoisy, this.#centre, this.#since] = [true, this.best, 0];
    this.#regressions.clear();
  }

  tell(sample: S): void {
    const site = this.archive.add(sample);
    const lag = this.#lag.latest + LEAST_LAG.ofValue * Math.abs(sample.value) +
      LEAST_LAG.ofFirst * this.#lag.first;
    const gainsOn = (other: Site<S> | undefined, share: number) =>
      isDefined(sample) && (!other || beats(sample, other.sample, share * lag));
    const replaces = (other?: Site<S>) =>
      isDefined(sample) && (!other || !this.isNoisy && compare(sample, other.sample) < 0);
    this.idle = gainsOn(this.best, GAIN.notable) ? 0 : this.idle + 1;
    // Another search's samples must not draw a restart back to where it has been.
    if (replaces(this.best) || this.#proposed.has(sample.point)) {
      const isGain = !this.isNoisy && gainsOn(this.#centre, GAIN.widening);
      this.#region.hasGained ||= isGain;
      this.#region.idle = gainsOn(this.#centre, GAIN.notable) ? 0 : this.#region.idle + 1;
      if (isGain && sample.point === this.#guided.point) this.#guided = { pause: 0, misses: 0 };
      if (replaces(this.#centre)) this.#centre = site;
    }
    if (replaces(this.best)) this.best = site;
    this.archive.trim([this.best ?? site, this.#centre ?? site]);
  }

  /** How often to draw at each point. It grows while noise hides the signal, so that few sites can hold all that is known. */
  get repeats(): number {
    const wanted = Math.min(1 / this.#signal ** 2, this.archive.count / this.#window);
    return this.isNoisy ? Math.ceil(wanted) || 1 : 1;
  }

  /** Up to `count` points. There are fewer only where few are left to try. */
  *propose(count: number): Task<Vector[]> {
    const points = this.#hasModel ? yield* this.#fromModel(count) : [];
    const isNew = (point: Vector) =>
      this.isNoisy ||
      !this.archive.at(point) && !points.some((other) => other.join() === point.join());
    yield* this.design.extend(points, count, isNew, this.best?.point);
    for (const point of points) this.#proposed.add(point);
    return points;
  }

  *#fromModel(count: number): Task<Vector[]> {
    const surface = yield* this.refit();
    if (!this.#resize(count)) return [];
    const { landscape: { space }, archive, isNoisy, options: { guide } } = this;
    const [{ centre }, { radius }] = [surface, this.#region];
    // A round of several can afford to explore, and noise or whole numbers need it.
    const isBold = count > 1 || isNoisy || space.integers.length > 0;
    const boldness = isBold ? BOLDNESS.bold : BOLDNESS.careful;
    const chosen: Vector[] = [];
    // A guide that has failed waits ever longer for its next turn.
    if (guide && archive.count > GUIDE.after * space.size && this.#guided.pause-- <= 0) {
      const point = yield* guide(surface, new Region(space, centre, radius * GUIDE.reach));
      this.#guided = {
        point,
        pause: this.#guided.misses * GUIDE.pause,
        misses: this.#guided.misses + 1,
      };
      if (point && !archive.at(point)) chosen.push(point);
    }
    if (this.#isFaint) {
      const wanted = Math.floor(MUTANTS * (count - chosen.length) + this.random.uniform());
      chosen.push(...yield* this.design.mutants(centre, wanted));
    }
    const acquisitions: Acquisition<S>[] = [];
    for (let k = 0; k < 2 * count && chosen.length < count; k++) {
      const turn = count === 1 ? this.#turn++ : k;
      const reach = Math.floor(turn / boldness.length) % REACHES.length;
      const region = new Region(space, centre, radius * REACHES[reach]);
      const acquisition = acquisitions[reach] ??= new Acquisition(
        this.landscape,
        surface,
        region,
        this.random,
      );
      const isNew = (point: Vector) =>
        isNoisy || !archive.at(point) && region.separates(point, chosen);
      const point = yield* acquisition.best(boldness[turn % boldness.length], isNew);
      if (!point) continue;
      chosen.push(point);
      surface.objective.kriging.expect(surface.probe(point), this.repeats);
    }
    return chosen;
  }

  /** False where the region has shrunk to nothing. Every other restart is from a new sample. */
  #resize(count: number): boolean {
    const [region, { size, integers }] = [this.#region, this.landscape.space];
    region.failures = region.hasGained ? 0 : region.failures + count;
    if (region.hasGained) region.radius = Math.min(RADIUS.most, region.radius * RADIUS.growth);
    region.hasGained = false;
    if (region.failures >= Math.max(LEAST_FAILURES, size)) {
      [region.radius, region.failures] = [region.radius / 2, 0];
    }
    if (this.isNoisy) {
      region.radius = Math.max(
        region.radius,
        this.#isFaint ? RADIUS.leastWhileFaint : RADIUS.leastUnderNoise,
      );
    }
    const isSpent = integers.length > 0
      ? region.radius < RADIUS.leastIfWhole
      : region.radius < RADIUS.least || region.idle > IDLE_SAMPLES * (size + 5 + count);
    if (this.isNoisy || !isSpent) return true;
    Object.assign(region, { radius: RADIUS.first, idle: 0 });
    this.#centre = region.restarts++ % 2 === 0 ? undefined : this.best;
    this.#since = this.#centre || integers.length === 0 ? 0 : this.archive.count;
    this.#guided = { pause: 0, misses: 0 };
    return false;
  }

  get #isFaint(): boolean {
    return this.isNoisy && this.#signal < FAINT_SIGNAL;
  }

  get #hasModel(): boolean {
    return !!this.#centre && this.landscape.space.size > 0 &&
      this.archive.sitesSince(this.#since).filter(({ draws }) => draws > 0).length >=
        this.design.size;
  }

  get #window(): number {
    const { each, most } = WINDOW[this.isNoisy ? "noisy" : "exact"];
    return Math.min(each * (this.landscape.space.size + 2), most);
  }

  /** Fits the model to what is known now. Under noise, that decides which site is the best. */
  *refit(): Task<Surface<S>> {
    const { landscape: { space, domain }, archive, isNoisy } = this;
    const centre = this.#centre!;
    const news = (archive.count - (this.#fitted?.count ?? 0)) / this.repeats;
    const surface = new Surface(
      space,
      centre.point,
      around(centre, archive.sitesSince(this.#since), space, this.#window, isNoisy),
      {
        regressions: this.#regressions,
        tuningSteps: clamp(
          Math.round(news),
          archive.count < TUNING_STEPS.small ? TUNING_STEPS.leastWhileSmall : 1,
          TUNING_STEPS.most,
        ),
        varies: centre.means.map((_, r) => isNoisy && (r === 0 || archive.varies[r])),
        domainRows: domain ? (yield* domain([centre.point]))[0].constraints.length : 0,
      },
    );
    this.#fitted = { surface, count: archive.count };
    this.#lag = {
      first: this.#lag.first || surface.objective.middling,
      latest: surface.objective.middling,
    };
    if (!isNoisy) return surface;
    const merits = surface.sites.map((site) =>
      surface.merit(site.point, MARGIN.recommended) + (this.#meetsExactRows(site) ? 0 : PENALTY)
    );
    const least = Math.min(...merits);
    const latest = merits.slice(1, 1 + 2 * (space.size + 4));
    this.#signal = (median(latest) - least) / surface.noise || 0;
    this.best = this.#centre = surface.sites[merits.indexOf(least)] ?? centre;
    this.#region.hasGained = merits[0] - least > GAIN.notable;
    return surface;
  }

  /** The site of the least mean at which the rows hold with confidence. A new one is drawn once, to be sure of it. */
  *recommended(): Task<Site<S> | undefined> {
    const { landscape, archive } = this;
    for (let left = this.#hasModel ? RECOMMENDATIONS : 0; left > 0; left--) {
      const surface = yield* this.refit();
      const region = new Region(landscape.space, this.#centre!.point, this.#region.radius);
      const point =
        (yield* new Acquisition(landscape, surface, region, this.random, MARGIN.recommended).best(
          0,
          () => true,
        ))!;
      const sample = archive.at(point)?.sample ?? (yield* evaluateOne(landscape, point));
      // The landscape may have told of the draw already.
      const site = archive.at(point) ?? archive.add(sample);
      if (site.draws > 0 && this.#meetsExactRows(site)) return site;
    }
    return this.best;
  }

  /** Whether the exact rows hold at `site`, and the noisy inequalities in the mean, with 95% confidence. */
  holds(site: Site<S>): boolean {
    const { archive: { varies }, landscape: { precision } } = this;
    const surface = this.#fitted?.surface;
    const { length } = site.sample.constraints;
    const modelled = surface?.rows.filter(({ index }) => varies[index] && index <= length) ?? [];
    const constraints = site.means.slice(1, length + 1).filter((_, i) =>
      !modelled.some(({ index }) => index === i + 1)
    );
    return this.#meetsExactRows(site) && precision.isFeasible({ constraints, equalities: [] }) &&
      !surface?.miss(site.point, MARGIN.confident, modelled);
  }

  #meetsExactRows({ means, sample: { constraints: { length } } }: Site<S>): boolean {
    const rows = means.map((mean, r) => this.archive.varies[r] ? 0 : mean);
    return this.landscape.precision.isFeasible({
      constraints: rows.slice(1, length + 1),
      equalities: rows.slice(length + 1),
    });
  }
}
