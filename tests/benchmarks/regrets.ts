// A check of an equilibrium that shares no code with the solver.
import type { Game, Point } from "../../mod.ts";

const GRID_POINTS = 40_000;
const ZOOMS = 4;

/**
 * What each follower gains on a grid over its own variables, refined around the best point. A grid
 * meets no equality, so a follower with one is searched with its last variable solved from it, which
 * must enter linearly.
 */
export function regretsOnGrid(
  { followers, shared }: Game,
  { x, y }: { x: Point; y: Point },
): number[] {
  let offset = 0;
  return followers.map(({ bounds, objective, constraints, equalities, integers = [], sense }) => {
    const [first, last] = [offset, (offset += bounds.length) - 1];
    const valueAt = (own: Point) => {
      const point = y.toSpliced(first, own.length, ...own);
      if (equalities) {
        const [atZero, atOne] = [0, 1].map((value) =>
          (equalities(x, point.with(last, value)) as Point)[0]
        );
        point[last] = atZero / (atZero - atOne);
      }
      const [low, high] = bounds.at(-1)!;
      const rows = [
        ...constraints?.(x, point) as Point ?? [],
        ...shared?.(x, point) as Point ?? [],
        low - point[last],
        point[last] - high,
      ];
      return rows.some((row) => row > 0)
        ? Infinity
        : (sense === "max" ? -1 : 1) * (objective!(x, point) as number);
    };
    let box = equalities ? bounds.slice(0, -1) : bounds;
    const steps = Math.floor(GRID_POINTS ** (1 / box.length));
    let best = {
      value: (sense === "max" ? -1 : 1) * (objective!(x, y) as number),
      own: y.slice(first, first + box.length),
    };
    const given = best.value;
    for (let zoom = 0; zoom < ZOOMS; zoom++) {
      for (let k = 0; k < (steps + 1) ** box.length; k++) {
        const own = box.map(([low, high], j) =>
          low + (high - low) * (Math.floor(k / (steps + 1) ** j) % (steps + 1)) / steps
        )
          .map((value, j) => integers.includes(j) ? Math.round(value) : value);
        const value = valueAt(own);
        if (value < best.value) best = { value, own };
      }
      box = box.map((
        [low, high],
        j,
      ) => [
        Math.max(bounds[j][0], best.own[j] - (high - low) / steps),
        Math.min(bounds[j][1], best.own[j] + (high - low) / steps),
      ]);
    }
    return given - best.value;
  });
}
