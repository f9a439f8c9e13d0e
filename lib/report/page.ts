import type { Explanation } from "../explain/explanation.ts";
import { broken, checkKeys, checkObject } from "../input/check.ts";
import type { FrontProgress, HistoryEntry } from "../result.ts";
import type { Verification } from "../verify.ts";
import { convergenceFigure } from "./convergence_figure.ts";
import type { Part } from "./display.ts";
import { escapeMarkup } from "./escape.ts";
import { frontFigure } from "./front_figure.ts";
import { frontTable } from "./front_table.ts";
import { explanationParts, type Outcome, partsOf, summaryRows, summaryTable } from "./parts.ts";
import { precise } from "./result_text.ts";
import { toHtml } from "./table.ts";

/** Options of {@linkcode reportPage}. */
export interface PageOptions {
  /**
   * The page's heading.
   * @default {"A bilevel problem"}
   */
  title?: string;
  /** What `explain` gave for the result, or for one point of a front. */
  explanation?: Explanation;
  /** What `verify` gave for the result. */
  check?: Verification;
  /** The names of the values of `y`, where the result has none. */
  names?: string[];
}

const STYLE = `
body{font:15px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:880px;margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}
h2{margin-top:2.5rem;border-bottom:1px solid #ccc}
table{border-collapse:collapse;font-size:14px}
td,th{padding:.15rem .9rem .15rem 0;vertical-align:top;overflow-wrap:normal}
section>*{max-width:100%;overflow-x:auto}
section>svg{height:auto;margin:1rem 0}
.warnings{background:#fff4dd;border-left:4px solid #e69f00;padding:.6rem 1rem .6rem 2rem}`;
const NO_EXPLANATION =
  "No sweeps were made: the run was stopped, its budget was spent, or the problem is too large for them.";

function section(heading: string, parts: readonly (Part | string)[]): string {
  const html = parts.map((part) =>
    typeof part === "string"
      ? `<p>${escapeMarkup(part)}</p>`
      : "svg" in part
      ? part.svg
      : toHtml(part)
  );
  return `<section><h2>${heading}</h2>\n${html.join("\n")}</section>`;
}

/**
 * One HTML page that explains a result, a front or the result for linear files. It holds no script and
 * needs no network.
 *
 * @example
 * ```ts
 * import { explain, solve } from "../../mod.ts";
 * import { getProblem } from "../../problems/mod.ts";
 * import { reportPage } from "./mod.ts";
 *
 * const problem = getProblem("P1");
 * const result = await solve(problem, { seed: 1 });
 * const html = reportPage(result, { title: "P1", explanation: await explain(problem, result) });
 * ```
 */
export function reportPage(result: Outcome, options: PageOptions = {}): string {
  checkObject("options", options);
  checkKeys("options", options, ["title", "explanation", "check", "names"]);
  if (!partsOf(result) || !("leader" in result)) {
    throw new TypeError(broken("result", "be a solver's result", result));
  }
  const { title = "A bilevel problem", explanation, ...more } = options;
  const { warnings = [], history = [] }: { warnings?: string[]; history?: HistoryEntry[] } = result;
  const front = "points" in result && result.points.length > 0
    ? result as FrontProgress
    : undefined;
  const point = front?.points.find(({ x }) => x.every((value, j) => value === explanation?.x[j]));
  return [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width,initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escapeMarkup(title)}</title><style>${STYLE}</style></head><body><h1>${
      escapeMarkup(title)
    }</h1>`,
    ...warnings.length > 0
      ? [
        `<ul class="warnings">${
          warnings.map((warning) => `<li>${escapeMarkup(warning)}</li>`).join("")
        }</ul>`,
      ]
      : [],
    section("The answer", [
      summaryTable(summaryRows(result, more).filter(([label]) => label !== "warning")),
      ...front ? [frontFigure(front)] : [],
    ]),
    section("What it rests on", [
      ...point
        ? [
          `This part is about one point of the front, whose objectives are ${
            point.values.map(precise).join(", ")
          }.`,
        ]
        : [],
      ...explanation ? explanationParts(explanation) : [NO_EXPLANATION],
    ]),
    ...history.some(({ feasible }) => feasible)
      ? [
        section("How the run went", [convergenceFigure({ "the best feasible pair": { history } })]),
      ]
      : [],
    ...front ? [section("Every point", [frontTable(front)])] : [],
    "</body></html>\n",
  ].join("\n");
}
