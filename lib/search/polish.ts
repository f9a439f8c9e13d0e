// Checks a local search's end without derivatives, and finishes it where they misled.
import type { Task } from "../evaluation/request.ts";
import { defaultPopulation } from "../numerics/cma.ts";
import type { Random } from "../numerics/random.ts";
import { distance, norm, scaled, type Vector } from "../numerics/vector.ts";
import { evolve } from "./evolution.ts";
import { beats, bestOf, type Landscape, moved, realGain, type Sample } from "./landscape.ts";
import { centralStep } from "./stencil.ts";

const POLL_LENGTHS = [0.15, 0.03, 1e-3];
const MAX_RESTARTS = 6;

function randomDirection(size: number, random: Random): number[] {
  const direction = Array.from({ length: size }, () => random.normal());
  return scaled(direction, 1 / norm(direction));
}

/** For each length, two points in opposite random directions from `u`. */
export function pollPoints(
  u: Vector,
  coordinates: Vector,
  lengths: Vector,
  random: Random,
): Vector[] {
  return lengths.flatMap((length) => {
    const direction = randomDirection(coordinates.length, random);
    return [length, -length].map((h) => moved(u, coordinates, direction, h));
  }).filter((point) => distance(point, u) > 0);
}

/** The best of `sample` and points in random opposite directions from it, at several lengths. */
export function* poll<S extends Sample>(
  { evaluate, space: { continuous } }: Landscape<S>,
  sample: S,
  random: Random,
): Task<S> {
  if (continuous.length === 0) return sample;
  const points = pollPoints(sample.u, continuous, POLL_LENGTHS, random);
  return bestOf([sample, ...yield* evaluate(points, sample)]);
}

/**
 * What finite differences would meet at `sample`. Over a tenth of the length, a smooth second
 * difference falls a hundredfold, and that across a kink or a jump only tenfold or not at all.
 */
export function* textureAt<S extends Sample>(
  { evaluate, precision, space: { continuous } }: Landscape<S>,
  sample: S,
  random: Random,
): Task<"smooth" | "kinked" | "blank"> {
  const h = 3 * centralStep(precision.roughness(sample.value));
  const inner = continuous.filter((j) => Math.min(sample.u[j], 1 - sample.u[j]) > h);
  if (inner.length === 0) return "smooth";
  const direction = randomDirection(inner.length, random);
  const room = Math.min(10 * h, ...inner.map((j) => Math.min(sample.u[j], 1 - sample.u[j])));
  const points = [h, -h, room, -room].map((length) => moved(sample.u, inner, direction, length));
  const rises = (yield* evaluate(points, sample)).map(({ value }) => value - sample.value);
  const [near, far] = [Math.abs(rises[0] + rises[1]), Math.abs(rises[2] + rises[3])];
  if (!Number.isFinite(near + far) || rises.every((rise) => rise === 0)) return "blank";
  const least = Math.max(50 * precision.noise(sample.value) + 1e-12, 3 * far * (h / room) ** 2);
  return near > least ? "kinked" : "smooth";
}

/** Converges from `start` without derivatives, over the continuous coordinates. */
export function* polish<S extends Sample>(
  landscape: Landscape<S>,
  start: S,
  tolerance: number,
  random: Random,
): Task<S> {
  const coordinates = landscape.space.continuous;
  const size = coordinates.length;
  if (size === 0) return start;
  if (size === 1) return yield* bisect(landscape, start, tolerance);
  let best = start;
  // A strategy can collapse on a ridge, so it starts again until a run gains next to nothing.
  for (let restart = 0, sigma = 0.03; restart < MAX_RESTARTS; restart++, sigma = 1e-3) {
    const population = defaultPopulation(size) + 2 + 2 * restart;
    const generations = 150 + 60 * size;
    const plan = { coordinates, sigma, population, tolerance, generations, futileReach: 3e-5 };
    const found = yield* evolve(landscape, best, plan, random);
    const gained = beats(found, best, 100 * realGain(landscape.precision, best));
    best = bestOf([best, found]);
    if (!gained) break;
  }
  return best;
}

/** In one dimension, halving the stride pins a kink or a jump. */
function* bisect<S extends Sample>(landscape: Landscape<S>, best: S, tolerance: number): Task<S> {
  for (let stride = 0.1, left = 100; stride > tolerance / 10 && left > 0; left--) {
    const from = best;
    const points = [stride, -stride].map((h) => moved(from.u, landscape.space.continuous, [h]))
      .filter((u) => distance(u, from.u) > 0);
    best = bestOf([from, ...yield* landscape.evaluate(points, from)]);
    if (best === from) stride /= 3;
  }
  return best;
}
