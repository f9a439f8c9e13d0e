// What a notebook shows while a solver runs, and of its result. The solver loads this only there.
import type { NotebookView } from "../evaluation/notebook.ts";
import { historyEntryOf } from "../evaluation/progress_log.ts";
import type { FrontProgress, HistoryEntry, Progress } from "../result.ts";
import { delay } from "../std.ts";
import { convergenceFigure } from "./convergence_figure.ts";
import { imageHtml, shownAs } from "./display.ts";
import { escapeMarkup } from "./escape.ts";
import { frontFigure } from "./front_figure.ts";
import { FLUSH_MS } from "./notebook.ts";
import { partsOf, type Showable } from "./parts.ts";
import { statusText } from "./result_text.ts";

/** A run that ends sooner shows nothing. */
const REDRAW_MS = 1000;

export const displayable: NotebookView["displayable"] = (item) =>
  "sweeps" in item || "leader" in item
    ? shownAs(item, () => partsOf(item as object as Showable)!)
    : item;

export const watchRun: NotebookView["watchRun"] = () => {
  const [began, transient] = [performance.now(), { display_id: crypto.randomUUID() }];
  const history: HistoryEntry[] = [];
  let [latest, isShown]: [Progress | FrontProgress | undefined, boolean] = [undefined, false];
  const send = (data: Record<string, string>) => {
    const type = isShown ? "update_display_data" : "display_data";
    isShown = true;
    return Deno.jupyter.broadcast(type, { data, metadata: {}, transient });
  };
  const timer = setInterval(() => {
    const used = {
      leader: latest?.leader.evaluations ?? 0,
      follower: latest?.follower.evaluations ?? 0,
    };
    const text = statusText((performance.now() - began) / 1000, used, latest);
    const plot = latest && "points" in latest
      ? frontFigure(latest)
      : latest && history.some(({ feasible }) => feasible) &&
        convergenceFigure({ "so far": { history: [...history, historyEntryOf(latest)] } });
    send({
      "text/plain": text,
      "text/html": `<p>${escapeMarkup(text)}</p>${plot ? imageHtml(plot) : ""}`,
    });
  }, REDRAW_MS);
  return {
    update(progress) {
      latest = progress;
      if (!("points" in progress) && progress.leader.value !== history.at(-1)?.value) {
        history.push(historyEntryOf(progress));
      }
    },
    async end() {
      clearInterval(timer);
      if (!isShown) return;
      await send({ "text/plain": "" });
      await delay(FLUSH_MS);
    },
  };
};
