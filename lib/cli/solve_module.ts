// Solves a module on a thread, so that Ctrl-C and the timeout are heard while a function blocks.
import { historyEntryOf } from "../evaluation/progress_log.ts";
import { startThread } from "../experiment/thread.ts";
import { toCsv } from "../report/csv.ts";
import { frontRecords } from "../report/front_table.ts";
import { type Answer, statusText } from "../report/result_text.ts";
import type { FrontProgress, FrontResult, HistoryEntry, Progress, Result } from "../result.ts";
import { onInterrupt, print } from "./command.ts";
import { TIMED_OUT } from "./solve_options.ts";
import { answerJson, answerText, frontText } from "./solve_output.ts";
import { writeReport } from "./solve_report.ts";
import { type Note, type Order, type Request, SOLVE_THREAD } from "./solve_thread.ts";
import { StatusLine } from "./status_line.ts";

const REDRAW_MS = 100;
/** A stopped run waits a second for its calls, and up to two more for a first pair. */
const STOP_PATIENCE_MS = 3500;
/** The timeout counts from when the module has loaded, unless that takes this much longer. */
const LOAD_PATIENCE_MS = 3000;

export async function solveModule(request: Request, timeoutMs?: number): Promise<void> {
  const status = new StatusLine();
  const run = new WatchedRun(request.options.method ?? "adaptive");
  const ended = Promise.withResolvers<Error | void>();
  const thread = startThread<Order, Note>(SOLVE_THREAD, hear, ended.resolve);
  const cutOff = () => {
    status.finish("solve: a function is still running, and is left unfinished");
    run.isCutOff = true;
    ended.resolve();
  };
  const stop = () => {
    thread.post("stop");
    setTimeout(cutOff, STOP_PATIENCE_MS);
  };
  const resumes = request.options.journal
    ? "the same command resumes"
    : "--journal FILE allows resuming";
  const interrupt = onInterrupt(`interrupted; ${resumes}`, cutOff);
  interrupt.addEventListener("abort", stop);
  const stopAfter = (ms: number) => timeoutMs && setTimeout(stop, timeoutMs + ms) || undefined;
  const loading = stopAfter(LOAD_PATIENCE_MS);
  let redraw: ReturnType<typeof setInterval> | undefined;

  function hear(note: Note): void {
    if (note.notice) status.finish(`solve: ${note.notice}`);
    if (note.started) {
      clearTimeout(loading);
      stopAfter(0);
      redraw = setInterval(() => status.update(run.status()), REDRAW_MS);
    }
    run.hear(note);
    if (note.isLast) ended.resolve(note.error === undefined ? undefined : new Error(note.error));
  }

  thread.post({ ...request, counts: run.counts });
  const error = await ended.promise;
  thread.terminate();
  clearInterval(redraw);
  status.finish();
  const [answer, front, { format, report, path }] = [run.answer(), run.front(), request];
  if (answer) print((format === "json" ? answerJson : answerText)(answer));
  if (front) {
    print(
      format === "json"
        ? JSON.stringify(front, null, 2)
        : format === "csv"
        ? toCsv(frontRecords(front)).replaceAll("\r\n", "\n").trimEnd()
        : frontText(front),
    );
  }
  // A table of numbers has no room for them.
  for (const warning of format === "csv" ? front?.warnings ?? [] : []) {
    status.finish(`solve: warning: ${warning}`);
  }
  const { explanation, started } = run.told;
  const result = front ?? answer?.pair;
  if (report && result) {
    await writeReport(report, result, {
      title: started?.title || path,
      explanation,
      check: answer?.check,
      names: answer?.names,
    });
  }
  interrupt.throwIfAborted();
  if (error) throw error;
  if (!result) throw new Error(TIMED_OUT);
}

/** What the thread has told so far, from which an answer is made if it tells no more. */
class WatchedRun {
  /** The leader's and the follower's evaluations. They move while the thread is too busy to tell. */
  readonly counts = new Float64Array(new SharedArrayBuffer(16));
  isCutOff = false;
  readonly #history: HistoryEntry[] = [];
  #began = 0;
  told: Note = {};

  constructor(readonly method: Result["method"]) {}

  hear(note: Note): void {
    if (note.started) this.#began = performance.now();
    this.told = { ...this.told, ...note };
    const [last, { best }] = [this.#history.at(-1), note];
    if (best && (last?.value !== best.leader.value || last.feasible !== best.feasible)) {
      this.#history.push(historyEntryOf(best));
    }
  }

  status(): string {
    const { result, front, best } = this.told;
    if (result || front && "stop" in front) return "checking and explaining the answer";
    const [leader, follower] = this.counts;
    const seconds = (performance.now() - this.#began) / 1000;
    return statusText(seconds, { leader, follower }, front ?? best);
  }

  answer(): Answer | undefined {
    const { started, best, result, check } = this.told;
    const pair = result ?? (best && this.isCutOff ? this.#resultOf(best) : best);
    return pair && { pair, check, isOpen: started?.isOpen, names: started?.names };
  }

  front(): FrontProgress | FrontResult | undefined {
    const { front, started } = this.told;
    if (!front || "stop" in front || !this.isCutOff) return front;
    const [leader, follower] = [front.leader, front.follower].map((level, i) => ({
      ...level,
      evaluations: this.counts[i],
    }));
    return { ...front, leader, follower, seed: started!.seed, stop: "aborted" };
  }

  #resultOf(best: Progress): Result {
    const leader = { ...best.leader, evaluations: this.counts[0] };
    const follower = { ...best.follower, evaluations: this.counts[1] };
    const last = { ...best, leader, follower };
    const history = [...this.#history, historyEntryOf(last)];
    return {
      ...last,
      method: this.method,
      seed: this.told.started!.seed,
      stop: "aborted",
      history,
    };
  }
}
