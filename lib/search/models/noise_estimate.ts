// Estimates the noise of a landscape from a table of differences along a short line: ECnoise, by
// Moré and Wild, "Estimating computational noise" (2011).
import type { Task } from "../../evaluation/request.ts";
import { noiseLevel } from "../../numerics/noise.ts";
import type { Random } from "../../numerics/random.ts";
import { maxNorm, scaled, type Vector } from "../../numerics/vector.ts";
import type { Landscape } from "../space/landscape.ts";
import { isDefined, outputs, type Sample } from "../space/sample.ts";

const LINE_POINTS = 6;
/** Rounded values repeat along a line that is too short, so longer ones follow. */
const SPACINGS = [1e-6, 5e-5, 2e-3];

/** Estimates it the first time, and for a noisy objective again once that has become far smaller. */
export function* keepNoiseEstimated<S extends Sample>(
  landscape: Landscape<S>,
  here: S,
  scale: Vector,
  random: Random,
): Task<void> {
  const { precision } = landscape;
  const { estimatedAt } = precision;
  const isDue = estimatedAt === undefined ||
    (precision.isNoisy && Math.abs(here.value) < estimatedAt / 30);
  if (!isDue || !isDefined(here)) return;
  precision.estimatedAt = Math.abs(here.value);
  const first = yield* noiseAlongLine(landscape, here, scale, random);
  if (!first.some((noise) => noise > 0)) return;
  // A kink, a step or a pole passes for noise on one line, and seldom on a shorter one too.
  const second = yield* noiseAlongLine(landscape, here, scaled(scale, 0.05), random);
  const agreed = (a: number, b = 0) => Math.min(Math.max(a, b), 10 * Math.min(a, b));
  precision.setNoise(first.map((noise, r) => agreed(noise, second[r])), here.value);
}

function* noiseAlongLine<S extends Sample>(
  landscape: Landscape<S>,
  here: S,
  scale: Vector,
  random: Random,
): Task<Vector> {
  const { space } = landscape;
  const direction = space.continuous.map((j) => {
    const { low, high } = space.axes[j];
    const side = random.uniform() < 0.5 ? -1 : 1;
    const room = side > 0 ? high - here.point[j] : here.point[j] - low;
    return (room > 0.03 * scale[j] ? side : -side) * (0.3 + 0.7 * random.uniform());
  });
  const places = Array.from({ length: LINE_POINTS }, (_, i) => i + 5 + 0.7 * random.uniform());
  let noise: Vector = [];
  for (const spacing of SPACINGS) {
    const line = places.map((place) =>
      space.moved(here.point, scaled(direction, place * spacing), scale)
    );
    const samples = yield* landscape.evaluate(line, here);
    if (!samples.every(isDefined)) break;
    const table = samples.map((sample) => outputs(sample, here));
    const columns = table[0].map((_, r) => table.map((row) => row[r]));
    const varies = (column: Vector) => new Set(column).size > LINE_POINTS / 2;
    noise = columns.map((column, r) => {
      if (noise[r] > 0 || !varies(column)) return noise[r] ?? 0;
      const level = noiseLevel(places, column);
      // Double precision leaves this much of the value, and of the terms that it is made of.
      const slope = Math.abs(column[0] - column.at(-1)!) / spacing;
      return level > 30 * Number.EPSILON * (maxNorm(column) + slope) ? level : 0;
    });
    if (varies(columns[0])) break;
  }
  return noise;
}
