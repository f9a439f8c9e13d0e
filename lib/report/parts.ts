// The tables and figures that show a result, a front or an explanation.
import type { Explanation } from "../explain/explanation.ts";
import type { LinearResult } from "../linear/result.ts";
import type { FrontProgress, Progress } from "../result.ts";
import type { Part } from "./display.ts";
import { findingsTable, limitsTable, switchesTable } from "./explanation_tables.ts";
import type { Figure } from "./figure.ts";
import { frontFigure } from "./front_figure.ts";
import { type Answer, answerRows, frontRows, linearRows, type Row } from "./result_text.ts";
import { objectivesIn, responseFigure, sweepFigure } from "./sweep_figures.ts";
import type { Table } from "./table.ts";

/** The part of a result that is shown, with or without names. */
export type Outcome =
  | Omit<Progress, "named">
  | Omit<FrontProgress, "points"> & { points: readonly object[] };

/** What `show` takes: a table, a figure, an explanation, or a result of any solver. */
export type Showable = Table | Figure | Explanation | Outcome;

export function summaryRows(outcome: Outcome, more: Omit<Answer, "pair"> = {}): Row[] {
  if ("points" in outcome) return frontRows(outcome as FrontProgress);
  return "nodes" in outcome
    ? linearRows(outcome as unknown as LinearResult)
    : answerRows({ pair: outcome, ...more });
}

export function summaryTable(rows: readonly Row[]): Table {
  const lines = rows.flatMap(([label, text]) =>
    text ? text.split("\n").map((line, i) => [i === 0 ? label : null, line]) : []
  );
  return { title: "Result", columns: [], rows: lines };
}

export function explanationParts(explanation: Explanation): Part[] {
  const swept = explanation.sweeps.length === 0 ? [] : [
    ...Array.from({ length: objectivesIn(explanation) }, (_, k) => sweepFigure(explanation, k)),
    responseFigure(explanation),
    switchesTable(explanation),
  ];
  return [limitsTable(explanation), ...swept, findingsTable(explanation)];
}

/** Undefined for anything that cannot be shown. */
export function partsOf(item: Showable): Part[] | undefined {
  if (typeof item !== "object" || item === null) return undefined;
  if ("svg" in item || "rows" in item) return [item];
  if ("sweeps" in item) return explanationParts(item);
  if (!("leader" in item && "follower" in item && typeof item.leader?.evaluations === "number")) {
    return undefined;
  }
  const figures = "points" in item && item.points.length > 0
    ? [frontFigure(item as FrontProgress)]
    : [];
  return [summaryTable(summaryRows(item)), ...figures];
}
