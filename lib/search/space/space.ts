// The transform of one level's variables. A box is a limit and not a scale: the scale of a
// variable follows its own size, and samples spread outward from the origin by orders of magnitude.
import { type Box, clamp } from "../../numerics/box.ts";
import type { Random } from "../../numerics/random.ts";
import type { Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";

/** A range that is this many times the plausible size of its variable is loose. */
const LOOSE = 100;
/** A loose variable is first sought within this many of the user's units. */
const PLAUSIBLE = 10;
/** Without a bound, samples reach this many times further. Descents go on beyond. */
const OPEN_REACH = 1e8;

/** One variable, in the coordinate that is searched: its own value, or the logarithm of it. */
interface Axis {
  low: number;
  high: number;
  /** The point of the range that is nearest to 0. */
  origin: number;
  /** The least scale. It is the range's width, unless that is loose or spans many decades. */
  unit: number;
  /** How far from the origin the first point lies, at most. */
  reach: number;
  isWhole: boolean;
  /** Whether all values are equally far apart. */
  isCategorical?: boolean;
  /** Whether an end stands for infinity. */
  isOpen: boolean;
  /** The user's bounds, where the coordinate is a logarithm. */
  plain?: readonly [number, number];
}

export class Space {
  /** The indices of the variables that can move, by kind. */
  readonly continuous: number[] = [];
  readonly integers: number[] = [];
  readonly origin: Vector;
  /** The number of ways to set the whole-number variables. */
  readonly count: number = 1;
  readonly #isPlain: boolean;

  constructor(readonly axes: readonly Axis[]) {
    for (const [j, { low, high, isWhole }] of axes.entries()) {
      if (low < high) (isWhole ? this.integers : this.continuous).push(j);
      if (isWhole) this.count *= high - low + 1;
    }
    this.origin = axes.map((axis) => axis.origin);
    this.#isPlain = axes.every((axis) => !axis.plain);
  }

  /** An infinite end is put at `horizon`, or at the largest safe whole number. */
  static of(
    { low, high, integers, logarithmic = [], categorical = [] }: Box,
    horizon: number,
  ): Space {
    return new Space(low.map((_, j) => {
      const [isWhole, isOpen] = [integers.includes(j), high[j] - low[j] === Infinity];
      const origin = clamp(0, low[j], high[j]);
      const far = isWhole ? Number.MAX_SAFE_INTEGER : horizon * Math.max(1, Math.abs(origin));
      const [from, to] = [low[j], high[j]].map((end) => isFinite(end) ? end : Math.sign(end) * far);
      if (categorical.includes(j)) {
        return {
          ...ranged(from, to),
          unit: to - from,
          reach: to - from,
          isWhole,
          isOpen,
          isCategorical: true,
        };
      }
      if (isWhole || !logarithmic.includes(j)) return { ...ranged(from, to), isWhole, isOpen };
      const axis = ranged(Math.log(from), Math.log(to));
      const unit = isOpen ? PLAUSIBLE : axis.high - axis.low;
      return { ...axis, unit, reach: unit, isWhole, isOpen, plain: [from, to] as const };
    }));
  }

  get unit(): Vector {
    return this.axes.map((axis) => axis.unit);
  }

  /** Whether the least scale of variable `j` is only a guess. */
  mayWiden(j: number): boolean {
    const { unit, reach, low, high, isOpen } = this.axes[j];
    return unit === reach && reach < high - low && !isOpen;
  }

  widen(j: number, unit: number): void {
    this.axes[j].unit = Math.max(this.axes[j].unit, unit);
  }

  /** Takes a widening back where `point` shows that something does happen at the old scale. */
  narrowAround(point: Vector): void {
    for (const [j, axis] of this.axes.entries()) {
      const size = Math.abs(point[j] - axis.origin);
      if (size > axis.reach / LOOSE && size < axis.unit / LOOSE) {
        axis.unit = Math.min(axis.unit, axis.reach);
      }
    }
  }

  get size(): number {
    return this.continuous.length + this.integers.length;
  }

  /** Whether some range is far wider than the plausible size of its variable. */
  get isLoose(): boolean {
    return this.axes.some(({ low, high, unit }) => unit < high - low);
  }

  /** The lowest corner and the highest. A variable without a bound stays at its origin. */
  get corners(): number[][] {
    return (["low", "high"] as const).map((end) =>
      this.axes.map((axis) => axis.isOpen ? axis.origin : axis[end])
    );
  }

  toUser(point: Vector): Point {
    if (this.#isPlain) return point;
    return this.axes.map(({ plain, low, high }, j) => {
      if (!plain) return point[j];
      return point[j] <= low
        ? plain[0]
        : point[j] >= high
        ? plain[1]
        : clamp(Math.exp(point[j]), ...plain);
    });
  }

  fromUser(point: Point): Vector {
    return this.clip(point.map((value, j) => this.axes[j].plain ? Math.log(value) : value));
  }

  /** The nearest point of the box, with whole numbers where they are due. */
  clip(point: Vector): number[] {
    return this.axes.map(({ low, high, isWhole }, j) =>
      clamp(isWhole ? Math.round(point[j]) : point[j], low, high) + 0
    );
  }

  /** The length that counts as 1 along each axis at `point`. */
  scale(point: Vector, unit: Vector = this.unit): number[] {
    return this.axes.map(({ low, high }, j) =>
      Math.min(high - low, Math.max(unit[j], 4 * Math.abs(point[j])))
    );
  }

  /** The same in the user's units, at a point of the user's. */
  userScale(point: Point): number[] {
    return this.scale(this.fromUser(point)).map((length, j) => {
      const { plain } = this.axes[j];
      return plain ? Math.min(plain[1] - plain[0], Math.max(1, 4 * point[j])) : length;
    });
  }

  /** The largest scaled difference in any variable. */
  distance(a: Vector, b: Vector): number {
    let largest = 0;
    for (let j = 0; j < a.length; j++) {
      if (a[j] === b[j]) continue;
      const { low, high, unit, isCategorical } = this.axes[j];
      const scale = Math.min(high - low, Math.max(unit, 4 * Math.abs(a[j]), 4 * Math.abs(b[j])));
      largest = Math.max(largest, isCategorical ? 1 : Math.abs(a[j] - b[j]) / scale);
    }
    return largest;
  }

  /** Whether two minima are one: within `radius`, and with the same whole numbers. */
  areNear(a: Vector, b: Vector, radius: number): boolean {
    return this.integers.every((j) => a[j] === b[j]) && this.distance(a, b) <= radius;
  }

  /** `point` after a `step` over the continuous variables, in units of `scale`. */
  moved(point: Vector, step: Vector, scale: Vector): number[] {
    const result = point.slice();
    this.continuous.forEach((j, k) => {
      const { low, high } = this.axes[j];
      const value = point[j] + step[k] * scale[j];
      // A step that is meant to end on a bound misses it by rounding.
      const snap = 1e-13 * Math.abs(value - point[j]);
      result[j] = value <= low + snap ? low : value >= high - snap ? high : value + 0;
    });
    return result;
  }

  /** The sign of a step of `length` along axis `j`: up, unless the box leaves it more room below. */
  sideWithRoom(point: Vector, j: number, length: number): 1 | -1 {
    const { low, high } = this.axes[j];
    return high - point[j] < Math.min(length, point[j] - low) ? -1 : 1;
  }

  /** Whether a variable without a bound has grown past `size`. */
  hasRunOff(point: Vector, size: number): boolean {
    return this.toUser(point).some((value, j) => {
      const { isOpen, isWhole, origin } = this.axes[j];
      const far = isWhole ? Number.MAX_SAFE_INTEGER / 2 : size * Math.max(1, Math.abs(origin));
      return isOpen && Math.abs(value) >= far;
    });
  }

  /** A point near the middle of the plausible region. The exact middle is often a saddle. */
  middle(random: Random): number[] {
    return this.clip(
      this.axes.map((axis) => within(axis, axis.reach, 0.45 + 0.1 * random.uniform())),
    );
  }

  /**
   * A Latin hypercube sample. Where the box is loose, it takes turns between the plausible region,
   * that of `near`, a random order of magnitude, and the whole box.
   */
  sample(count: number, random: Random, near: Vector = this.origin): number[][] {
    const strata = this.axes.map(() => random.permutation(count));
    const scale = this.scale(near);
    return Array.from({ length: count }, (_, i) => {
      const magnitude = random.uniform();
      return this.clip(this.axes.map((axis, j) => {
        const width = axis.isOpen ? OPEN_REACH * axis.reach : axis.high - axis.low;
        const least = Math.min(axis.unit, axis.reach / LOOSE);
        const reaches = [
          Math.max(axis.reach, axis.unit),
          scale[j],
          least * (width / least) ** magnitude,
          Math.max(axis.reach, axis.unit) / 3,
          width,
        ];
        const reach = Math.min(axis.unit, axis.reach) < width ? reaches[i % reaches.length] : width;
        return within(axis, reach, (strata[j][i] + random.uniform()) / count);
      }));
    });
  }

  /** Points that differ from `point` along axis `j` alone: `count` evenly, and some by orders of magnitude. */
  scan(point: Vector, j: number, count: number, random: Random): number[][] {
    const axis = this.axes[j];
    const [scale, shift] = [this.scale(point)[j], random.uniform()];
    const values = Array.from(
      { length: count },
      (_, i) => within(axis, scale, (i + shift) / count),
    );
    const outward = (size: number) => values.push(axis.origin + size, axis.origin - size);
    const width = axis.isOpen ? OPEN_REACH * axis.reach : axis.high - axis.low;
    outward(scale / count / 10 ** (0.3 + shift));
    for (
      let size = scale / 1e3 / 10 ** shift;
      size > Math.min(axis.unit, axis.reach);
      size /= LOOSE
    ) outward(size);
    for (let factor = 10 ** shift; scale * factor < width; factor *= 10 * factor ** 0.5) {
      outward(scale * factor);
    }
    const whole = values.map((value) => axis.isWhole ? Math.round(value) + 0 : value);
    return [...new Set(whole)].filter((value) =>
      value >= axis.low && value <= axis.high && value !== point[j]
    )
      .sort((a, b) => a - b).map((value) => point.with(j, value));
  }

  /** `point` with every setting of the whole-number variables that is within `reach` of its own. */
  lattice(point: Vector, reach = Infinity): number[][] {
    return this.integers.reduce((points, j) => {
      const [low, high] = [
        Math.max(this.axes[j].low, point[j] - reach),
        Math.min(this.axes[j].high, point[j] + reach),
      ];
      return points.flatMap((p) =>
        Array.from({ length: high - low + 1 }, (_, k) => p.with(j, low + k))
      );
    }, [point.slice()]);
  }
}

function ranged(low: number, high: number): Omit<Axis, "isWhole" | "isOpen"> {
  const origin = clamp(0, low, high);
  const [width, size] = [high - low, Math.max(1, Math.abs(origin))];
  const reach = width > LOOSE * size ? PLAUSIBLE * size : width;
  // A tiny bound, as in [1e-9, 50], says that tiny values are to be told apart.
  const spansDecades = origin !== 0 && width > LOOSE ** 3 * Math.abs(origin);
  return { low, high, origin, reach, unit: spansDecades ? PLAUSIBLE * Math.abs(origin) : reach };
}

/** The value at `share` of the part of the range that lies within `reach` of the origin. */
function within({ low, high, origin, isWhole }: Axis, reach: number, share: number): number {
  const margin = isWhole ? 0.5 : 0;
  const [from, to] = [
    Math.max(low, origin - reach) - margin,
    Math.min(high, origin + reach) + margin,
  ];
  return from + share * (to - from);
}
