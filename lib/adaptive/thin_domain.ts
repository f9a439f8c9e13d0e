// A domain that is an equality or a narrow band, such as "the shares add up to 1". No difference fits
// inside it. So each point is moved onto the middle of the band before any function sees it, and the
// searches are told how far off it lay, as the value of an equality.
import type { Score, Task } from "../evaluation/request.ts";
import { type Box, clamp } from "../numerics/box.ts";
import { inverse, times } from "../numerics/matrix.ts";
import type { Random } from "../numerics/random.ts";
import { dot, maxNorm, norm, plus, type Vector } from "../numerics/vector.ts";
import type { Point } from "../problem.ts";
import type { Space } from "../search/space/space.ts";

/** In scales: the widest band that counts as an equality, and the step of a difference. */
const THIN = 1e-4;
const STEP = 1e-6;
/** A point this close to the middle of a band is on it. */
const CENTRED = 1e-13;
/** The rows on the two sides of a band face each other to within this cosine. */
const OPPOSITE = -0.999;
const SEARCHES = 4;
const NEWTON_STEPS = 12;

/** Gives the values of the domain at points of one level. */
export type Ask = (points: readonly Point[]) => Task<Score[]>;

/** The rows on its two sides, which may be one, such as |h| − ε. In the middle, `row` is `-depth`. */
interface Band {
  readonly row: number;
  readonly opposite: number;
  readonly depth: number;
}

export interface Snapped {
  /** In the domain, unless no such point was found. */
  readonly point: Point;
  /** For each band, the signed distance from it at which the point began. */
  readonly misses: Vector;
}

export class ThinDomain {
  readonly bands: Band[] = [];

  constructor(readonly box: Box, readonly space: Space) {}

  /** Whether `row` of the domain is a side of a band. */
  bounds(row: number): boolean {
    return this.bands.some((band) => band.row === row || band.opposite === row);
  }

  /** Follows each broken row to its edge, and looks whether an opposite one breaks just beyond. */
  *find(ask: Ask, random: Random): Task<void> {
    const { space } = this;
    const starts = space.sample(space.continuous.length > 0 ? SEARCHES : 0, random).map((point) =>
      space.toUser(point)
    );
    for (const start of starts) {
      const [{ constraints }] = yield* ask([start]);
      for (
        const row of [...constraints.keys()].filter((row) => constraints[row] > 0).slice(
          0,
          2 * space.size,
        )
      ) {
        const band = !this.bounds(row) && (yield* this.#beyond(ask, start, row));
        if (band && !this.bounds(band.opposite)) this.bands.push(band);
      }
    }
    // A row may have the shape of a band along one line alone, as the distance from a small set has.
    for (const start of this.bands.length > 0 ? starts : []) {
      if ((yield* this.#offsets(ask, (yield* this.snap(ask, start)).point)).holds) return;
    }
    this.bands.length = 0;
  }

  *#beyond(ask: Ask, point: Point, row: number): Task<Band | undefined> {
    for (let left = NEWTON_STEPS + this.space.size; left > 0; left--) {
      const { values, slopes } = yield* this.#linearised(ask, point);
      const normal = this.#inBox(point, slopes[row] ?? []);
      const slope = norm(normal);
      if (!(slope > 0 && values[row] > 0)) return undefined;
      const distance = values[row] / slope;
      // It stops short of the edge, where the differences are still all on one side.
      if (distance > 2 * THIN) {
        point = this.#moved(point, normal, (THIN - distance) / slope);
        continue;
      }
      const far = yield* this.#linearised(
        ask,
        this.#moved(point, normal, -(distance + 2 * THIN) / slope),
      );
      const facing = (other: Vector) => dot(other, slopes[row]) / (norm(other) * norm(slopes[row]));
      const opposite = far.values.findIndex((value, r) =>
        value > 0 && facing(far.slopes[r]) < OPPOSITE
      );
      const width = opposite < 0
        ? Infinity
        : 2 * THIN + far.values[opposite] / dot(far.slopes[opposite], normal) * slope;
      return Math.abs(width) < THIN
        ? { row, opposite, depth: width > 100 * CENTRED ? slope * width / 2 : 0 }
        : undefined;
    }
  }

  /** Newton's method, with one variable for each band. The others stay, so that a bound gives no kink. */
  *snap(ask: Ask, point: Point): Task<Snapped> {
    const { continuous } = this.space;
    let misses: Vector | undefined;
    for (let left = NEWTON_STEPS + continuous.length; left > 0; left--) {
      const { offsets, normals, holds } = yield* this.#offsets(ask, point);
      const isCentred = maxNorm(offsets) <= CENTRED;
      misses ??= offsets.map((offset) => isCentred ? 0 : offset || 0);
      if (isCentred && holds) break;
      // Rounding may keep one variable from making a sum exact, and then others get their turn.
      const pivots = this.#pivots(point, normals, offsets, isCentred ? left : 0);
      const solved = pivots && inverse(normals.map((normal) => pivots.map((k) => normal[k])));
      if (!solved || offsets.some(Number.isNaN)) break;
      const step = times(solved, offsets);
      point = this.#moved(point, continuous.map((_, k) => step[pivots.indexOf(k)] ?? 0), -1);
    }
    return { point, misses: misses! };
  }

  /** The signed distance from the middle of each band, and its unit normal. */
  *#offsets(ask: Ask, point: Point): Task<{ offsets: Vector; normals: Vector[]; holds: boolean }> {
    const { space: { continuous }, bands } = this;
    const scale = this.space.userScale(point);
    // Beside the point, a row that has both sides shows one of them alone.
    const aside = continuous.map((j, k) =>
      this.#side(point, j, scale[j] / 4) * (1 + Math.sin(k + 1) / 2)
    );
    const [{ constraints }] = yield* ask([point]);
    const length = bands.some(({ row, opposite }) => row === opposite) ? THIN : 0;
    const there = yield* this.#linearised(ask, this.#moved(point, aside, length));
    const lines = bands.map(({ row, opposite, depth }) => {
      const normal = there.slopes[row] ?? [];
      const predicted = there.values[row] + depth - length * dot(normal, aside);
      const side = row === opposite && predicted < 0 ? -1 : 1;
      const size = norm(normal) * Math.sign(dot(normal, aside.map(Math.abs)) || 1);
      return {
        offset: side * (constraints[row] + depth) / size,
        normal: normal.map((slope) => slope / size),
      };
    });
    return {
      offsets: lines.map(({ offset }) => offset),
      normals: lines.map(({ normal }) => normal),
      holds: constraints.every((value, row) => value <= 0 || !this.bounds(row)),
    };
  }

  /** For each band in turn, the variable that can change it most within its bounds. Other `turn`s weigh them otherwise. */
  #pivots(
    point: Point,
    normals: readonly Vector[],
    offsets: Vector,
    turn: number,
  ): number[] | undefined {
    const [{ box: { low, high }, space: { continuous } }, scale] = [
      this,
      this.space.userScale(point),
    ];
    const pivots: number[] = [];
    let rows = normals.map((normal, i) => [...normal, offsets[i]]);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const reaches = continuous.map((j, k) => {
        const [below, above] = [point[j] - low[j], high[j] - point[j]].map((room) =>
          Math.min(1, room / scale[j])
        );
        const ahead = row[k] * row.at(-1)! > 0 ? below : above;
        // Uneven weights, as equal shares would change the choice from one probe to the next.
        const weight = 1 + Math.sin((k + 1) * (turn + 1)) * (turn > 0 ? 0.99 : 0.2);
        return weight * Math.abs(row[k]) * (Math.min(below, above) + THIN * ahead) || 0;
      });
      const k = reaches.indexOf(Math.max(...reaches));
      if (!(reaches[k] > 0)) return undefined;
      pivots.push(k);
      rows = rows.map((other) =>
        other === row ? row : plus(other, row, -other[k] / row[k]).with(k, 0)
      );
    }
    return pivots;
  }

  /** The domain's values, and the slope of each over one scale of each continuous variable. */
  *#linearised(ask: Ask, point: Point): Task<{ values: Vector; slopes: Vector[] }> {
    const [{ continuous }, scale] = [this.space, this.space.userScale(point)];
    const steps = continuous.map((j) => STEP * this.#side(point, j, STEP * scale[j]));
    const [{ constraints: values }, ...probes] = yield* ask([
      point,
      ...continuous.map((j, k) => point.with(j, point[j] + steps[k] * scale[j])),
    ]);
    return {
      values,
      slopes: values.map((value, r) =>
        probes.map(({ constraints }, k) => (constraints[r] - value) / steps[k] || 0)
      ),
    };
  }

  /** `normal` without the entries along which a step against it would leave the box. */
  #inBox(point: Point, normal: Vector): Vector {
    const { box: { low, high }, space: { continuous } } = this;
    return normal.map((slope, k) =>
      point[continuous[k]] === (slope > 0 ? low : high)[continuous[k]] ? 0 : slope
    );
  }

  #side(point: Point, j: number, length: number): number {
    return point[j] + length <= this.box.high[j] ? 1 : -1;
  }

  #moved(point: Point, direction: Vector, length: number): Point {
    const [{ box: { low, high } }, scale, moved] = [
      this,
      this.space.userScale(point),
      point.slice(),
    ];
    this.space.continuous.forEach((j, k) =>
      moved[j] = clamp(point[j] + length * direction[k] * scale[j], low[j], high[j])
    );
    return moved;
  }
}
