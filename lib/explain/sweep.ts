// The solves along one variable of x: an even grid, and then bisections of the switches that it shows.
import { type Task, together } from "../evaluation/request.ts";
import type { PaidSolve } from "../evaluation/run.ts";
import { clamp } from "../numerics/box.ts";
import { filled, maxNorm } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";
import type { Switch } from "./explanation.ts";
import { judge, type Probe, type Probes } from "./probes.ts";

/** A change of y is a jump if it is this many times steeper than on either side, and this share of its range. */
const JUMP = { steepness: 3, least: 0.02 };
/** A switch is located to this share of the sweep's range. */
const RESOLUTION = 1e-3;
/** Values of y this near, as a share of their size, are the same. */
const SAME = 1e-7;

/** A switch between probe k and the next. */
type Between = Omit<Switch, "between"> & { k: number };

export class Line {
  /** In order of the variable. */
  readonly probes: Probe[];
  reused = 0;
  readonly #range: [number, number];

  /** `paid` are earlier solves of the user's own solver. */
  constructor(
    readonly source: Probes,
    readonly centre: Probe,
    readonly index: number,
    readonly paid: readonly PaidSolve[],
  ) {
    const space = source.context.spaces.leader;
    const { low, high, isCategorical } = space.axes[index];
    const [here, scale] = [this.#place(centre), space.scale(space.fromUser(centre.x))[index]];
    // A loose box is a limit, and not a range of interest.
    this.#range = isCategorical
      ? [low, high]
      : [Math.max(low, here - scale), Math.min(high, here + scale)];
    this.probes = [centre];
  }

  get #axis() {
    return this.source.context.spaces.leader.axes[this.index];
  }

  #place({ x }: Pick<Probe, "x">): number {
    return this.#axis.plain ? Math.log(x[this.index]) : x[this.index];
  }

  /** A grid of `count` points, of which at most `affordable` may be new solves. */
  *fill(count: number, affordable: number, abreast: number): Task<void> {
    const [low, high] = this.#range;
    const grid = filled(count, 0).map((_, k) => low + (high - low) * k / (count - 1));
    const places = [
      ...new Set(this.#axis.isWhole ? grid.map((place) => Math.round(place) + 0) : grid),
    ];
    const slack = this.#axis.isWhole ? 0 : (high - low) / (count - 1) / 3;
    const { centre, index, source } = this;
    const onLine = this.paid.filter(({ x, y }) =>
      y && x.every((value, j) => j === index || value === centre.x[j])
    );
    const wanted: number[] = [];
    for (const place of places) {
      const isNear = (probe: Pick<Probe, "x">) => Math.abs(this.#place(probe) - place) <= slack;
      const paid = onLine.find(isNear);
      if (isNear(centre)) continue;
      if (!paid) wanted.push(place);
      else {
        this.#add(yield* source.at(paid.x, paid.y!));
        this.reused++;
      }
    }
    for (let from = 0; from < Math.min(wanted.length, affordable); from += abreast) {
      yield* together(
        wanted.slice(from, Math.min(from + abreast, affordable)).map((place) => this.#solve(place)),
      );
    }
  }

  /** Halves the widest switch that is not yet located. Says whether there was one. */
  *bisect(): Task<boolean> {
    const least = Math.max(
      this.#axis.isWhole ? 1 : 0,
      RESOLUTION * (this.#range[1] - this.#range[0]),
    );
    const spans = this.#switches().map((
      { k },
    ) => [this.#place(this.probes[k]), this.#place(this.probes[k + 1])])
      .filter(([a, b]) => b - a > least).sort(([a, b], [c, d]) => d - c - (b - a));
    const { length } = this.probes;
    if (spans.length > 0) yield* this.#solve((spans[0][0] + spans[0][1]) / 2);
    return this.probes.length > length;
  }

  *#solve(place: number): Task<void> {
    const { source, centre, index } = this;
    const space = source.context.spaces.leader;
    const value = space.toUser(
      space.clip(space.fromUser(centre.x).with(index, clamp(place, ...this.#range))),
    )[index];
    const probe = yield* source.solve(centre.x.with(index, value));
    if (probe) this.#add(probe);
  }

  #add(probe: Probe): void {
    this.probes.push(probe);
    this.probes.sort((a, b) => a.x[this.index] - b.x[this.index]);
  }

  responsesBesideCentre(): Point[] {
    const k = this.probes.indexOf(this.centre);
    return [this.probes[k - 1], this.probes[k + 1]].flatMap((probe) => probe?.y ? [probe.y] : []);
  }

  get switches(): Switch[] {
    const at = (k: number) => this.probes[k].x[this.index];
    return this.#switches().map(({ k, kind, limits }) => ({
      between: [at(k), at(k + 1)],
      kind,
      limits,
    }));
  }

  #switches(): Between[] {
    const { probes, source: { context: { shape } } } = this;
    if (this.#axis.isCategorical) return [];
    const [binding, changes] = [this.#binding(), this.#changes()];
    const slopes = changes.map((change, k) =>
      change / (this.#place(probes[k + 1]) - this.#place(probes[k]))
    );
    const isOnSwitch = (k: number) =>
      k > 0 && k < probes.length - 1 &&
      binding[k].size > Math.max(binding[k - 1].size, binding[k + 1].size) &&
      inOneOnly(binding[k], new Set([...binding[k - 1], ...binding[k + 1]])).length === 0;
    return changes.flatMap((change, k): Between[] => {
      const [a, b] = [probes[k].y, probes[k + 1].y];
      if (!a || !b) return a || b ? [{ k, kind: "edge", limits: [] }] : [];
      // The limits of both sides bind at a probe that lies on a switch, which then counts once.
      const limits = isOnSwitch(k)
        ? []
        : inOneOnly(binding[k], binding[isOnSwitch(k + 1) ? k + 2 : k + 1]);
      const beside = [slopes[k - 1], slopes[k + 1]].filter((slope) => slope >= 0);
      const isJump = shape.follower.integers.some((j) => a[j] !== b[j]) ||
        change > JUMP.least && beside.length > 0 &&
          slopes[k] > JUMP.steepness * Math.max(...beside);
      return isJump || limits.length > 0 ? [{ k, kind: isJump ? "jump" : "kink", limits }] : [];
    });
  }

  /** The least and the most of each entry of y along the line. */
  #extremes(): [number, number][] {
    const responses = this.probes.flatMap(({ y }) => y ? [y] : []);
    return this.centre.y!.map((_, j) => {
      const values = responses.map((y) => y[j]);
      return [Math.min(...values), Math.max(...values)];
    });
  }

  /** The largest change in y from each probe to the next, as a share of its range. NaN beside a gap. */
  #changes(): number[] {
    const ranges = this.#extremes().map(([low, high]) =>
      high - low > SAME * Math.max(1, Math.abs(high)) ? high - low : Infinity
    );
    return this.probes.slice(1).map(({ y }, k) => {
      const before = this.probes[k].y;
      return y && before ? maxNorm(y.map((value, j) => (value - before[j]) / ranges[j])) : NaN;
    });
  }

  /** The follower's limits that bind at each probe. A solver that states none shows them by a value that stays at its extreme. */
  #binding(): Set<string>[] {
    const { probes, source: { context: { shape }, ownLimits, names } } = this;
    if (!shape.follower.isOpen || ownLimits) {
      const limitsOf = judge(probes);
      return probes.map((probe) =>
        new Set(
          limitsOf(probe).filter(({ level, binds }) => binds && level === "follower").map((
            { name },
          ) => name),
        )
      );
    }
    const extremes = this.#extremes();
    return probes.map(({ y = [] }, k) =>
      new Set(y.flatMap((value, j) => {
        const stays = [probes[k - 1], probes[k + 1]].some((other) => other?.y?.[j] === value);
        return stays && extremes[j].includes(value) && extremes[j][0] < extremes[j][1]
          ? [`${names.y[j]} at ${Number(value.toPrecision(6))}`]
          : [];
      }))
    );
  }
}

function inOneOnly(a: ReadonlySet<string>, b: ReadonlySet<string>): string[] {
  return [...a, ...b].filter((name) => a.has(name) !== b.has(name));
}
