// `deno task solve`. See docs/command-line.md.
import { broken, checkChoice } from "../check.ts";
import { EvaluationError } from "../evaluation/evaluation_error.ts";
import { loadProblem, moduleUrl } from "../load_problem.ts";
import type { SolveOptions } from "../options.ts";
import type { Problem } from "../problem.ts";
import type { Progress, Result } from "../result.ts";
import { solveWithHooks } from "../solve.ts";
import { type Verification, verify } from "../verify.ts";
import { parseArguments } from "./arguments.ts";
import { onInterrupt, print, runCommand } from "./command.ts";
import { loadQueue } from "./load_queue.ts";
import { SOLVE_HELP } from "./solve_help.ts";
import { OPTION_FLAGS, solveOptions, timeoutOf } from "./solve_options.ts";
import { answerJson, answerText, statusText } from "./solve_output.ts";
import { StatusLine } from "./status_line.ts";

const REDRAW_MS = 100;
/** On a queue the workers set the limit. */
const QUEUE_CONCURRENCY = 1024;

async function solveCommand(): Promise<void> {
  const { values, switches, words } = parseArguments(Deno.args, {
    values: [...OPTION_FLAGS, "timeout", "format", "queue"],
    switches: ["no-verify"],
    words: true,
  });
  if (switches.help) return print(SOLVE_HELP);
  if (words.length === 0) throw new TypeError("name the module of a problem; see --help");
  if (words.length > 1) throw new TypeError(broken("MODULE", "be given once", words));
  const options = solveOptions(values);
  const isJson = checkChoice("--format", values.format ?? "text", ["text", "json"]) === "json";
  const format = isJson ? answerJson : answerText;
  // What the module logs must not mix with the JSON.
  const { log, info, debug } = console;
  if (isJson) console.log = console.info = console.debug = console.error;
  const printAnswer = (answer: Progress, check?: Verification) => {
    Object.assign(console, { log, info, debug });
    print(format(answer, check));
  };

  const status = new StatusLine();
  const { queue } = values;
  const onNotice = (text: string) => status.finish(`solve: ${text}`);
  await using queued = queue === undefined
    ? undefined
    : await (await loadQueue()).queuedProblem(words[0], { queue, onNotice });
  if (queued) options.concurrency ??= QUEUE_CONCURRENCY;
  const problem = queued ?? await loadProblem(words[0]);
  const interrupt = onInterrupt(
    `interrupted; ${
      options.journal ? "the same command resumes" : "--journal FILE allows resuming"
    }`,
  );
  options.signal = values.timeout === undefined
    ? interrupt
    : AbortSignal.any([interrupt, timeoutOf(values.timeout)]);
  try {
    const result = await solveLive(problem, options, await sourceOf(words[0]), status);
    let check: Verification | undefined;
    try {
      if (!switches["no-verify"]) check = await checkFollower(problem, result, options, status);
    } finally {
      printAnswer(result, check);
    }
  } catch (error) {
    if (error === options.signal.reason && !interrupt.aborted) {
      throw new Error("--timeout passed before any pair was evaluated", { cause: error });
    }
    if (!(error instanceof EvaluationError)) throw error;
    if (error.best) printAnswer(error.best);
    throw new Error(error.message + (queued ? "" : placeOf(error.cause)), { cause: error });
  }
  interrupt.throwIfAborted();
}

async function solveLive(
  problem: Problem,
  options: SolveOptions,
  source: string,
  status: StatusLine,
): Promise<Result> {
  const start = performance.now();
  let used = { leader: 0, follower: 0 };
  let best: Progress | undefined;
  const redraw = () => status.update(statusText((performance.now() - start) / 1000, used, best));
  const timer = setInterval(redraw, REDRAW_MS);
  try {
    const onProgress = (progress: Progress) => void (best = progress);
    const watch = (counts: typeof used) => void (used = counts);
    return await solveWithHooks(problem, { ...options, onProgress }, { source, watch });
  } finally {
    clearInterval(timer);
    status.finish();
  }
}

/** Verifies an answer that the method did not, with what is left of the budget. */
async function checkFollower(
  problem: Problem,
  result: Result,
  { maxEvaluations, signal, concurrency, journal }: SolveOptions,
  status: StatusLine,
): Promise<Verification | undefined> {
  const follower = (maxEvaluations?.follower ?? Infinity) - result.follower.evaluations;
  if (result.follower.response === "verified" || follower < 1 || signal?.aborted) return undefined;
  const timer = setInterval(() => status.update("checking the follower's answer"), REDRAW_MS);
  try {
    // The run has just checked the journal.
    const recording = journal === undefined ? {} : { journal, journalCheck: "never" as const };
    const options = { maxEvaluations: { follower }, signal, concurrency, ...recording };
    return await verify(problem, result, options);
  } catch (error) {
    if (error !== signal?.reason) throw error;
  } finally {
    clearInterval(timer);
    status.finish();
  }
}

/** The text of a local module. It holds the constants that its functions' own text does not. */
async function sourceOf(module: string): Promise<string> {
  const url = moduleUrl(module);
  return url.protocol === "file:" ? await Deno.readTextFile(url) : url.href;
}

/** The line of the user's code that threw, in place of a whole stack trace. */
function placeOf(cause: unknown): string {
  const place = cause instanceof Error && /(?:file|https?):\/\/\S+:\d+:\d+/.exec(cause.stack ?? "");
  return place ? ` (${place[0]})` : "";
}

if (import.meta.main) {
  await runCommand("solve", solveCommand);
  // A call that hangs, or a connection that the module holds open, must not keep the process.
  Deno.exit();
}
