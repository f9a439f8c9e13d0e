// Tells a box that is wide because its units are small from one that is loose. If a long step along
// an axis has about the slope of a short one, nothing happens at the short scale.
import type { Task } from "../../evaluation/request.ts";
import { axis, median, type Vector } from "../../numerics/vector.ts";
import type { Landscape } from "../space/landscape.ts";
import { isDefined, outputs, type Sample } from "../space/sample.ts";
import { crossing } from "./feasible_range.ts";

/** The factor by which the two slopes may differ. */
const AGREEMENT = 10;
/** A range over this many times the present scale stands for no bound. */
const WIDEST = 1e8;
/** A rise may be off by this many times the difference of two draws. */
const NOISE_MARGIN = 10;

/** Widens the scale of each axis that allows it. The probes are `radius` of either scale long. `noise` is by output. */
export function* probeScales<S extends Sample>(
  landscape: Landscape<S>,
  here: S,
  radius: number,
  noise: Vector = [],
): Task<void> {
  const { space, space: { continuous, axes } } = landscape;
  const scale = space.scale(here.point);
  const widths = axes.map(({ low, high }) => high - low);
  const doubted = continuous.filter((j) =>
    space.mayWiden(j) && widths[j] > 5 * scale[j] && widths[j] < WIDEST * scale[j]
  );
  if (here.violation === Infinity) return;
  const probes = (lengths: readonly number[]) =>
    landscape.evaluate(
      doubted.map((j) => {
        const side = space.sideWithRoom(here.point, j, radius * lengths[j]);
        return space.moved(
          here.point,
          axis(continuous.length, continuous.indexOf(j), side * radius),
          lengths,
        );
      }),
      here,
    );
  const [short, long] = [yield* probes(scale), yield* probes(widths)];
  const numbers = (sample: S) => isDefined(here) ? outputs(sample, here) : [sample.violation];
  const base = numbers(here);
  const shares = doubted.map((j, k) => {
    const [near, far] = [short[k], long[k]].map((sample) =>
      numbers(sample).map((value, r) =>
        Math.abs((value - base[r]) / (sample.point[j] - here.point[j]))
      )
    );
    const doubt = (r: number) => NOISE_MARGIN * (noise[r] ?? 0) / (radius * scale[j]);
    const agrees = near.every((slope, r) =>
      slope - doubt(r) <= AGREEMENT * far[r] && far[r] <= AGREEMENT * (slope + doubt(r) || Infinity)
    );
    const share = here.feasible
      ? crossing(here, long[k])
      : Number(long[k].violation < 3 * here.violation);
    return agrees && far.some((slope) => slope > 0) ? share : 0;
  });
  // Variables with the same bounds are of one kind, and a slope may be small by chance.
  for (const j of doubted) {
    const alike = shares.filter((_, k) =>
      axes[doubted[k]].low === axes[j].low && widths[doubted[k]] === widths[j]
    );
    space.widen(j, median(alike) * widths[j]);
  }
}
