// Output in a notebook on Deno's Jupyter kernel, and as plain text anywhere else.
import { inNotebook } from "../evaluation/notebook.ts";
import type { ExperimentProgress } from "../experiment/mod.ts";
import { broken, checkKeys, checkObject } from "../input/check.ts";
import { delay } from "../std.ts";
import { displayData } from "./display.ts";
import { escapeMarkup } from "./escape.ts";
import { partsOf, type Showable } from "./parts.ts";
import { progressBar, progressText } from "./progress.ts";

/** The kernel can report a cell finished before its last output is out, and Jupyter drops that. */
export const FLUSH_MS = 50;
const PROGRESS_INTERVAL_MS = 200;

/** Options of {@linkcode show}. */
export interface ShowOptions {
  /**
   * Shows only the title in a notebook, until it is clicked.
   * @default {false}
   */
  folded?: boolean;
}

/**
 * Shows a table, a figure, a result, a front or an explanation in a notebook, or prints its text form elsewhere. Await it.
 *
 * @example
 * ```ts
 * import { show } from "./mod.ts";
 *
 * await show({ title: "Squares", columns: ["n", "n²"], rows: [[2, 4], [3, 9]] });
 * ```
 */
export async function show(item: Showable, options: ShowOptions = {}): Promise<void> {
  const parts = partsOf(item);
  if (!parts) {
    throw new TypeError(
      broken("item", "be a table or a figure, or a result, a front or an explanation", item),
    );
  }
  checkObject("options", options);
  checkKeys("options", options, ["folded"]);
  const data = displayData(...parts);
  if (options.folded) {
    const summary = escapeMarkup(`${parts[0].title} (click to unfold)`);
    data["text/html"] = `<details><summary>${summary}</summary>${data["text/html"]}</details>`;
  }
  if (!inNotebook()) return console.log("%s", data["text/plain"]);
  await Deno.jupyter.broadcast("display_data", { data, metadata: {}, transient: {} });
  await delay(FLUSH_MS);
}

/**
 * An `onProgress` for `runExperiment` that draws a live bar in a notebook, if there is anything
 * to compute. Elsewhere it does nothing.
 *
 * @example
 * ```ts
 * import { planPaper, runExperiment } from "../experiment/mod.ts";
 * import { liveProgress } from "./mod.ts";
 *
 * await runExperiment(planPaper({ problems: ["P13"], runs: 1 }), { onProgress: liveProgress() });
 * ```
 */
export function liveProgress(): (progress: ExperimentProgress) => void {
  let transient = {};
  let lastShown = -Infinity;
  return (progress) => {
    const { done, total } = progress;
    if (total === 0 || !inNotebook()) return;
    if (done > 0 && done < total && performance.now() - lastShown < PROGRESS_INTERVAL_MS) return;
    lastShown = performance.now();
    if (done === 0) transient = { display_id: crypto.randomUUID() };
    const data = { "text/plain": `${progressBar(progress)} ${progressText(progress)}` };
    const type = done === 0 ? "display_data" : "update_display_data";
    Deno.jupyter.broadcast(type, { data, metadata: {}, transient });
  };
}
