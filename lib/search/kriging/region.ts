// A trust region over variables of every kind, and the random moves within it.
import { clamp } from "../../numerics/box.ts";
import type { Random } from "../../numerics/random.ts";
import type { Vector } from "../../numerics/vector.ts";
import { Space } from "../space/space.ts";

/** The shares of moves that shake every ordered variable, and that trade one variable for another. */
const SHAKES = 0.15;
const TRADES = 0.3;
/** The least distances of a new point, as shares of the radius. */
const SPACING = { fromCentre: 0.01, inRound: 0.05 };

export class Region {
  readonly low: Vector;
  readonly high: Vector;
  readonly #free: readonly number[];

  /** A whole number may always move by one, and a categorical one to any value. */
  constructor(readonly space: Space, readonly centre: Vector, readonly radius: number) {
    const reaches = space.scale(centre).map((scale, j) => {
      const { isWhole, isCategorical } = space.axes[j];
      return isCategorical ? Infinity : isWhole ? Math.ceil(radius * scale) : radius * scale;
    });
    [this.low, this.high] = [-1, 1].map((side) =>
      space.clip(centre.map((value, j) => value + side * reaches[j]))
    );
    this.#free = [...space.continuous, ...space.integers];
  }

  /** Whether `point` is far enough from the centre, and from `others`, to tell something new. */
  separates(point: Vector, others: readonly Vector[]): boolean {
    const isApart = (other: Vector, share: number) =>
      !this.space.areNear(point, other, share * this.radius);
    return isApart(this.centre, SPACING.fromCentre) &&
      others.every((other) => isApart(other, SPACING.inRound));
  }

  asSpace(): Space {
    const { low, high } = this;
    return new Space(
      this.space.axes.map((axis, j) => ({
        ...axis,
        low: low[j],
        high: high[j],
        plain: undefined,
        unit: high[j] - low[j],
      })),
    );
  }

  clip(point: Vector): number[] {
    return this.space.clip(point.map((value, j) => clamp(value, this.low[j], this.high[j])));
  }

  /** A move changes few variables, as in DYCORS (Regis and Shoemaker, 2013). A trade keeps to a budget. */
  moved(from: Vector, random: Random): number[] {
    const [{ low, high, space: { axes } }, free, point] = [this, this.#free, from.slice()];
    const pick = (among: readonly number[]) => among[random.below(among.length)];
    const size = 0.5 * 0.1 ** random.uniform();
    const length = (j: number) => {
      const step = size * (high[j] - low[j]) * Math.abs(random.normal());
      return axes[j].isWhole ? Math.ceil(step) : step;
    };
    const [above, below] = [
      free.filter((j) => point[j] > low[j]),
      free.filter((j) => point[j] < high[j]),
    ];
    const kind = random.uniform();
    if (kind < SHAKES && this.space.continuous.length > 0) {
      for (const j of this.space.continuous) point[j] += random.below(2) ? length(j) : -length(j);
    } else if (kind > 1 - TRADES && above.length > 0 && below.length > 0) {
      const [giver, taker] = [pick(above), pick(below)];
      const amount = Math.min(length(giver), point[giver] - low[giver]);
      point[giver] -= amount;
      point[taker] += amount * (high[taker] - low[taker]) / (high[giver] - low[giver]);
    } else {
      do {
        const j = pick(free);
        const isUp = point[j] === low[j] || (point[j] < high[j] && random.below(2) === 0);
        if (axes[j].isCategorical) point[j] = low[j] + random.below(high[j] - low[j] + 1);
        else point[j] += isUp ? length(j) : -length(j);
      } while (random.below(3) === 0);
    }
    return this.clip(point);
  }
}
