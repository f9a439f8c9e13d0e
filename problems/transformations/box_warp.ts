// Smooth one-to-one maps of a box onto itself.
//
// A linear rotation would push corners of the box out, past the poles of tan and log, and pull other
// points out of reach. Here each step moves one coordinate, scaled to [-1, 1], by an increasing map
// that keeps both ends. The whole is therefore invertible, reaches every point and no other, and
// neither adds nor removes a local optimum.

import { clamp } from "../../lib/numerics/box.ts";
import type { Random } from "../../lib/numerics/random.ts";
import type { Level, Point } from "../../lib/problem.ts";
import { signed } from "../draws.ts";
import { isContinuous } from "./variation.ts";

/** The smallest slope that ill-conditioning leaves. Curvatures differ by its square, 1000. */
const LEAST_SLOPE = 1 / Math.sqrt(1000);
const LEAST_SHIFT = 0.2;
const BEND = 0.25;
/** An optimum this near a bound is on it but for rounding. */
const ON_BOUND = 1e-12;

/** Changes scaled coordinates in place. `drivers` are the leader's, measured from its optimum. */
type Step = (u: number[], drivers: Point) => void;

export interface WarpParts {
  shift: boolean;
  rotate: boolean;
  illCondition: boolean;
  /** How many of the leader's variables move the map; 0 for none. */
  drivers: number;
}

export interface Warp {
  /** The point that is mapped to the original optimum. */
  optimum: number[];
  /** The distance from `optimum` of each continuous variable, in half widths of the box. */
  offsets(point: Point): number[];
  toOriginal(point: Point, drivers: Point): number[];
}

/** The Möbius map of [-1, 1] that takes 0 to `by`, for |by| < 1. */
function slide(u: number, by: number): number {
  return (u + by) / (1 + by * u);
}

/** A place away from the centre, the ends and the old place. */
function shiftedFrom(old: number, random: Random): number {
  while (true) {
    const place = signed(random, 0.2, 0.6);
    if (Math.abs(place - old) >= LEAST_SHIFT) return place;
  }
}

/** Turns a chain of coordinate pairs by 25 to 45 degrees. Three shears make one rotation. */
function rotation(rest: Point, random: Random): Step[] {
  const shear = (i: number, j: number, slope: number): Step => (u) => {
    u[i] = slide(u[i], slope * (u[j] - rest[j]) / (1 + Math.abs(rest[j])));
  };
  const order = random.permutation(rest.length);
  return order.slice(1).flatMap((j, k) => {
    const angle = signed(random, 25, 45) * Math.PI / 180;
    const outer = shear(order[k], j, -Math.tan(angle / 2));
    return [outer, shear(j, order[k], Math.sin(angle)), outer];
  });
}

/** Flattens the coordinates near the optimum, to slopes spread from 1 to `LEAST_SLOPE`. */
function flattening(count: number, random: Random): Step[] {
  return random.permutation(count).map((rank, i) => {
    const slope = LEAST_SLOPE ** (rank / Math.max(1, count - 1));
    return (u) => {
      u[i] *= slope + (1 - slope) * u[i] * u[i];
    };
  });
}

/** Slides each coordinate along waves in two of the drivers. At the optimum they are all 0. */
function bending(count: number, driverCount: number, random: Random): Step[] {
  return Array.from({ length: count }, (_, i) => {
    const [j, k] = [random.below(driverCount), random.below(driverCount)];
    const [a, b] = [signed(random, 1.5, 3), signed(random, 1.5, 3)];
    return (u, drivers) => {
      u[i] = slide(u[i], BEND * (Math.sin(a * drivers[j]) + Math.sin(b * drivers[k]) ** 2));
    };
  });
}

export function drawWarp(level: Level, best: Point, parts: WarpParts, random: Random): Warp {
  const { bounds } = level;
  const free = bounds.map((_, i) => i).filter((i) => isContinuous(level, i));
  const scale = (point: Point) =>
    free.map((i) => 2 * (point[i] - bounds[i][0]) / (bounds[i][1] - bounds[i][0]) - 1);
  const unscale = (u: Point, others: Point) => {
    const point = [...others];
    free.forEach((i, k) => {
      const [low, high] = bounds[i];
      point[i] = clamp((low * (1 - u[k]) + high * (1 + u[k])) / 2, low, high);
    });
    return point;
  };

  // Between the two slides below the optimum is at `rest`, which every step leaves in place: 0, or
  // the end of the range for a variable whose optimum is on a bound.
  const oldPlace = scale(best).map((u) => Math.abs(u) > 1 - ON_BOUND ? Math.sign(u) : u);
  const rest = oldPlace.map((u) => Math.abs(u) === 1 ? u : 0);
  const shifts = random.fork("shift");
  const newPlace = oldPlace.map((u, k) => parts.shift && !rest[k] ? shiftedFrom(u, shifts) : u);
  const steps = [
    ...parts.drivers > 0 ? bending(free.length, parts.drivers, random.fork("bend")) : [],
    ...parts.rotate ? rotation(rest, random.fork("rotate")) : [],
    ...parts.illCondition ? flattening(free.length, random.fork("flatten")) : [],
  ];
  return {
    optimum: unscale(newPlace, best),
    offsets: (point) => scale(point).map((u, k) => u - newPlace[k]),
    toOriginal(point, drivers) {
      const u = scale(point).map((value, k) => slide(value, rest[k] - newPlace[k]));
      for (const step of steps) step(u, drivers);
      return unscale(u.map((value, k) => slide(value, oldPlace[k] - rest[k])), point);
    },
  };
}
