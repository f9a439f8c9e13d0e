// Output in a notebook on Deno's Jupyter kernel, and as plain text anywhere else.
import { Buffer } from "node:buffer";
import { broken } from "../input/check.ts";
import type { ExperimentProgress } from "../experiment/mod.ts";
import { delay } from "../std.ts";
import { escapeMarkup, oneLine } from "./escape.ts";
import type { Figure } from "./figure.ts";
import { progressBar, progressText } from "./progress.ts";
import { type Table, toHtml, toText } from "./table.ts";

/** The kernel can report a cell finished before its last output is out, and Jupyter drops that. */
const FLUSH_MS = 50;
const PROGRESS_INTERVAL_MS = 200;

function inNotebook(): boolean {
  try {
    return Deno.jupyter !== undefined;
  } catch {
    // Outside the kernel, merely reading the property throws.
    return false;
  }
}

/** A table or a figure in each of the forms that Jupyter may choose from. */
export function displayData(item: Table | Figure): Record<string, string> {
  if (!("svg" in item)) return { "text/plain": toText(item), "text/html": toHtml(item) };
  // nbconvert 6.5 strips SVG from its HTML, and JupyterLab hides it in a notebook that is not
  // trusted. Both prefer HTML, and keep an image in it.
  const source = `data:image/svg+xml;base64,${Buffer.from(item.svg).toString("base64")}`;
  return {
    "text/plain": `Figure: ${oneLine(item.title)}`,
    "text/html": `<img alt="${escapeMarkup(item.title)}" style="max-width:100%" src="${source}">`,
    "image/svg+xml": item.svg,
  };
}

/**
 * Shows a table or a figure in a notebook, or prints its text form elsewhere. Await it.
 *
 * @example
 * ```ts
 * import { show } from "./mod.ts";
 *
 * await show({ title: "Squares", columns: ["n", "n²"], rows: [[2, 4], [3, 9]] });
 * ```
 */
export async function show(item: Table | Figure): Promise<void> {
  if (!(item instanceof Object && ("svg" in item || "rows" in item))) {
    throw new TypeError(broken("item", "be a table or a figure", item));
  }
  const data = displayData(item);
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
