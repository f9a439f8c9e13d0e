// A front's points as rows.
import type { NamedValues, Point } from "../problem.ts";
import type { FrontPoint, FrontProgress } from "../result.ts";
import { shown } from "./display.ts";
import type { Table } from "./table.ts";

/** A table shows a level's variables if it has no more than this. */
const MOST_COLUMNS = 12;

type Cell = [heading: string, value: number | string];

export function objectiveLabel(k: number, senses: FrontProgress["senses"]): string {
  return `objective ${k + 1} (${senses[k]})`;
}

function cellsOf(letter: string, values: Point, named?: NamedValues): Cell[] {
  if (!named) return values.map((value, j) => [`${letter}[${j}]`, value]);
  const cell = (
    name: string,
    value: number | string | boolean,
  ): Cell => [name, typeof value === "number" ? value : `${value}`];
  return Object.entries(named).flatMap(([name, value]) =>
    Array.isArray(value) ? value.map((item, k) => cell(`${name}[${k}]`, item)) : [cell(name, value)]
  );
}

function rowOf(
  { x, y, named, values, response }: FrontPoint,
  senses: FrontProgress["senses"],
  most = Infinity,
): Cell[] {
  const levels = [cellsOf("x", x, named?.x), cellsOf("y", y, named?.y)].filter((cells) =>
    cells.length <= most
  );
  return [...values.map((value, k): Cell => [objectiveLabel(k, senses), value]), ...levels.flat(), [
    "response",
    response,
  ]];
}

/** For CSV. A name that two columns share gets a number the second time. */
export function frontRecords({ points, senses }: FrontProgress): Record<string, unknown>[] {
  return points.map((point) => {
    const cells = new Map<string, unknown>();
    for (const [heading, value] of rowOf(point, senses)) {
      cells.set(cells.has(heading) ? `${heading} (${cells.size + 1})` : heading, value);
    }
    return Object.fromEntries(cells);
  });
}

/**
 * A front with a row for each point.
 *
 * @example
 * ```ts
 * import { solveFront } from "../../mod.ts";
 * import { FRONTS } from "../../problems/mod.ts";
 * import { frontTable, show } from "./mod.ts";
 *
 * await show(frontTable(await solveFront(FRONTS[0], { seed: 1, maxEvaluations: { leader: 10 } })));
 * ```
 */
export function frontTable({ points, senses }: Pick<FrontProgress, "points" | "senses">): Table {
  const rows = points.map((point) => rowOf(point, senses, MOST_COLUMNS));
  const isCut = points.length > 0 &&
    Math.max(points[0].x.length, points[0].y.length) > MOST_COLUMNS;
  return shown({
    title: "The points of the front",
    columns: rows[0]?.map(([heading]) => heading) ?? ["There are none."],
    rows: rows.map((cells) => cells.map(([, value]) => value)),
    ...isCut &&
      {
        note:
          `A level with over ${MOST_COLUMNS} variables is left out here; JSON and CSV have them all.`,
      },
  });
}

/** The point whose worst objective is least bad, as a share of each one's range. */
export function balancedPoint({ points, senses }: FrontProgress): FrontPoint | undefined {
  const shares = senses.map((sense, k) => {
    const values = points.map(({ values }) => sense === "max" ? -values[k] : values[k]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => (value - least) / (most - least) || 0);
  });
  const worst = points.map((_, i) => Math.max(...shares.map((share) => share[i])));
  return points[worst.indexOf(Math.min(...worst))];
}
