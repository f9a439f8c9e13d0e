import { broken } from "../input/check.ts";
import type { FrontProgress } from "../result.ts";
import { COLOURS, type Figure, figure } from "./figure.ts";
import { objectiveLabel } from "./front_table.ts";
import { Plot } from "./plot.ts";

/**
 * A front: one objective against the other or, of three or four, each pair of them. `labels` name the
 * objectives.
 *
 * @example
 * ```ts
 * import { solveFront } from "../../mod.ts";
 * import { FRONTS } from "../../problems/mod.ts";
 * import { frontFigure, show } from "./mod.ts";
 *
 * const front = await solveFront(FRONTS[0], { seed: 1, maxEvaluations: { leader: 10 } });
 * await show(frontFigure(front, ["lost revenue", "output"]));
 * ```
 */
export function frontFigure(
  front: Pick<FrontProgress, "points" | "senses">,
  labels: readonly string[] = [],
): Figure {
  if (!Array.isArray(front?.points) || front.points.length === 0) {
    throw new TypeError(
      broken("front", "be a result of solveFront with at least one point", front),
    );
  }
  const { points, senses } = front;
  const names = senses.map((_, k) => labels[k] ?? objectiveLabel(k, senses));
  const series = [
    {
      label: "verified",
      colour: COLOURS.blue,
      points: points.filter(({ response }) => response === "verified"),
    },
    {
      label: "solved",
      colour: COLOURS.orange,
      points: points.filter(({ response }) => response !== "verified"),
    },
  ].filter(({ points }) => points.length > 0);
  const pairs = names.flatMap((_, up) => names.slice(0, up).map((_, across) => [across, up]));
  const isOne = pairs.length === 1;
  return figure({
    title: "The front",
    xLabel: isOne ? names[0] : "across: the objective that a panel names last",
    yLabel: isOne ? names[1] : "the one that it names first",
    columns: Math.min(3, pairs.length),
    legend: series.map(({ label, colour }) => ({ label, colour, shape: "dot" })),
    panels: pairs.map(([across, up]) => ({
      title: isOne ? undefined : `${names[up]}, ${names[across]}`,
      plot: {
        marginLeft: 60,
        x: { nice: true, ticks: isOne ? 8 : 4 },
        y: { nice: true },
        marks: series.map(({ points, colour }) =>
          Plot.dot(points.map(({ values }) => [values[across], values[up]]), {
            fill: colour,
            r: isOne ? 3 : 2,
          })
        ),
      },
    })),
  });
}
