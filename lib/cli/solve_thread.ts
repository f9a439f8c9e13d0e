// The thread on which `solve` loads a module, solves it and checks the answer.
import { NOISY_FOLLOWER } from "../adaptive/kinds/noisy.ts";
import { duringRun } from "../evaluation/activity.ts";
import type { Budget } from "../evaluation/budget.ts";
import { EvaluationError } from "../evaluation/evaluation_error.ts";
import { batchOf, type Header, isCurrent } from "../evaluation/journal/header.ts";
import { headersOf } from "../evaluation/journal/survey.ts";
import { findModule } from "../experiment/problem_module.ts";
import { enterThread, isThreadOf, logToStandardError } from "../experiment/thread.ts";
import { explain } from "../explain/explain.ts";
import type { Explanation } from "../explain/explanation.ts";
import { show } from "../input/check.ts";
import { MAX_CONCURRENCY } from "../input/check_options.ts";
import { checkProblem } from "../input/check_problem.ts";
import { ignoredFields, loadProblem, moduleUrl } from "../input/load_problem.ts";
import { responseNames } from "../input/names.ts";
import type { LevelName } from "../input/shape.ts";
import type { FrontOptions, SolveOptions } from "../options.ts";
import type { FrontProblem, Point, Problem } from "../problem.ts";
import { counted } from "../report/format.ts";
import { balancedPoint } from "../report/front_table.ts";
import type { FrontProgress, FrontResult, Progress, Result } from "../result.ts";
import { solveWithHooks } from "../solve.ts";
import { solveFrontWithHooks } from "../solve_front.ts";
import { type Verification, verify } from "../verify.ts";
import { loadQueuedProblem } from "./load_queue.ts";
import { CSV_IS_FOR_FRONTS, TIMED_OUT } from "./solve_options.ts";
import type { ReportRequest } from "./solve_report.ts";
import { type Beginning, beginningOf } from "./solve_start.ts";

export const SOLVE_THREAD: string = import.meta.url;

export interface Request {
  path: string;
  options: SolveOptions;
  /** The text of `--start`. */
  start?: string;
  queue?: string;
  format: "text" | "json" | "csv";
  verifies: boolean;
  report?: ReportRequest;
}

type Job = Request & { counts: Float64Array };
export type Order = Job | "stop";

/** What the thread tells, a few fields at a time. */
export interface Note {
  notice?: string;
  started?: { seed: number | string; isOpen: boolean; names?: string[]; title?: string };
  best?: Progress;
  result?: Result;
  front?: FrontProgress | FrontResult;
  check?: Verification;
  explanation?: Explanation;
  error?: string;
  isLast?: boolean;
}

const MAX_NAMED_FIELDS = 5;

async function solveJob(job: Job, signal: AbortSignal, tell: (note: Note) => void): Promise<void> {
  const { path, queue } = job;
  const options = { ...job.options, signal };
  const { journal, method = "adaptive" } = options;
  const onNotice = (notice: string) => tell({ notice });
  // It is read first, so that an edit while the module loads makes the next run check it.
  const source = await sourceOf(path, journal);
  const queued = queue === undefined
    ? undefined
    : await (await loadQueuedProblem()).openQueued(path, { queue, journal, onNotice });
  await using _ = queued?.problem;
  // On a queue, the workers set the limit.
  if (queued) options.concurrency ??= MAX_CONCURRENCY;
  const problem = queued?.problem ?? await loadProblem(path);
  const ignored = queued?.ignored ?? ignoredFields(problem);
  if (ignored.length > 0) onNotice(ignoredText(ignored));

  const shape = checkProblem(problem, queued?.isFront);
  if (job.format === "csv" && !shape.front) throw new TypeError(CSV_IS_FOR_FRONTS);
  // The run itself names any fault of the journal.
  const headers = journal === undefined ? [] : await headersOf(journal).catch(() => []);
  const { start, earlier }: Partial<Beginning> = job.start === undefined
    ? {}
    : await beginningOf(job.start, shape, options, onNotice);
  if (start) options.start = start;
  else if (isOutdated(headers, method)) onNotice(outdatedText(journal!, method));
  const batch = options.batch ?? batchOf(headers, method);
  if (method === "adaptive" && leavesWorkersIdle(job, batch)) onNotice(idleText(job, batch));
  options.seed ??= headers[0]?.seed ?? crypto.getRandomValues(new Uint32Array(1))[0];
  const { isOpen = false } = shape.follower;
  const names = queued?.names ?? responseNames(problem);
  tell({ started: { seed: options.seed, isOpen, names, title: problem.name } });

  const hooks = { source, earlier, watch: (used: Budget["used"]) => share(used, job.counts) };
  const later = { ...options, concurrency: options.concurrency ?? batch };
  if (shape.front) {
    const front = await solveFrontWithHooks(
      problem as unknown as FrontProblem,
      { ...options, onProgress: (front) => tell({ front }) } as FrontOptions,
      hooks,
    );
    tell({ front });
    const point = balancedPoint(front);
    if (point) await explainFor(job, problem, point, { options: later, used: front, tell });
    return;
  }
  const result = await solveWithHooks(
    problem,
    { ...options, onProgress: (best) => tell({ best }) },
    hooks,
  );
  tell({ result });
  const check = job.verifies && !isOpen ? await checkFollower(problem, result, later) : undefined;
  tell({ check });
  const used = {
    leader: result.leader,
    follower: { evaluations: result.follower.evaluations + (check?.evaluations ?? 0) },
  };
  await explainFor(job, problem, result, { options: later, used, tell });
}

/** Explains the answer for a report. Without `--report-solves`, that takes only what the run has left of its budget. */
async function explainFor(
  { report }: Job,
  problem: Problem,
  answer: { x: Point; y: Point },
  { options, used, tell }: {
    options: SolveOptions;
    used: Record<LevelName, { evaluations: number }>;
    tell: (note: Note) => void;
  },
): Promise<void> {
  const { maxEvaluations: limits, signal, concurrency, journal, seed, responseTolerance, effort } =
    options;
  if (!report || signal?.aborted) return;
  const [leader, follower] = (["leader", "follower"] as const).map((level) =>
    report.solves === undefined ? (limits?.[level] ?? Infinity) - used[level].evaluations : Infinity
  );
  if (Math.min(leader, follower) < 1) {
    return tell({
      notice:
        "the budget is spent, so the report has no sweeps; --report-solves N allows N more solves",
    });
  }
  const recording = journal === undefined ? {} : { journal, journalCheck: "never" as const };
  const shared = { signal, concurrency, seed, responseTolerance, effort, ...recording };
  // The answer stands, whatever happens at other points.
  await explain(problem, answer, {
    ...shared,
    solves: report.solves,
    maxEvaluations: { leader, follower },
  }).then(
    (explanation) => tell({ explanation }),
    (error) => tell({ notice: `the report has no sweeps: ${error.message}` }),
  );
}

/** The module and all that it imports hold constants that its functions' own text does not. */
async function sourceOf(path: string, journal?: string): Promise<string | undefined> {
  if (journal === undefined) return undefined;
  const url = moduleUrl(path);
  return url.protocol === "file:" ? (await findModule(path)).digest : url.href;
}

function ignoredText(fields: string[]): string {
  const names = fields.slice(0, MAX_NAMED_FIELDS).map((name) => show(name)).join(", ");
  const more = fields.length > MAX_NAMED_FIELDS ? ", ..." : "";
  const hint = fields.some((name) => /^([xy]_?0|start|init|guess)/i.test(name))
    ? "give a point to try first with --start"
    : "options are flags; see --help";
  return `warning: ignoring the problem's field${
    fields.length > 1 ? "s" : ""
  } ${names}${more}; ${hint}`;
}

/** One x at a time keeps about one worker busy. A queue's workers are not known, but are surely several. */
function leavesWorkersIdle({ queue, options: { concurrency } }: Job, batch: number): boolean {
  return concurrency === undefined ? queue !== undefined && batch === 1 : concurrency > 2 * batch;
}

function idleText({ options: { concurrency } }: Job, batch: number): string {
  return `warning: most workers will often idle, as ${counted(batch, "value")} of x ${
    batch === 1 ? "is" : "are"
  } solved in a round; ` +
    `set --batch to ${concurrency ?? "the number of the workers' threads"}`;
}

function isOutdated(headers: Header[], method: string): boolean {
  const own = headers.filter((header) => header.method === method);
  return own.length > 0 && !own.some((header) => isCurrent(header, method));
}

function outdatedText(journal: string, method: string): string {
  const hint = method === "adaptive" ? `; to go on from its solves, add --start ${journal}` : "";
  return `${journal} was written by another version of the method. It is kept, but the new ` +
    `method will ask for other points${hint}`;
}

/** Moves the counts into memory that the main thread can read. */
function share(used: Budget["used"], counts: Float64Array): void {
  ["leader", "follower"].forEach((level, i) =>
    Object.defineProperty(used, level, { get: () => counts[i], set: (count) => counts[i] = count })
  );
}

/** Verifies an answer that the method did not, with what is left of the budget. */
async function checkFollower(
  problem: Problem,
  result: Result,
  { maxEvaluations, signal, concurrency, journal }: SolveOptions,
): Promise<Verification | undefined> {
  const follower = (maxEvaluations?.follower ?? Infinity) - result.follower.evaluations;
  // A search of a noisy follower would only find lucky draws.
  const isNoisy = result.warnings?.includes(NOISY_FOLLOWER);
  if (result.follower.response === "verified" || isNoisy || follower < 1 || signal?.aborted) {
    return undefined;
  }
  try {
    // The run has just checked the journal.
    const recording = journal === undefined ? {} : { journal, journalCheck: "never" as const };
    const options = { maxEvaluations: { follower }, signal, concurrency, ...recording };
    return await verify(problem, result, options);
  } catch (error) {
    if (error !== signal?.reason) throw error;
  }
}

function noteOf(error: unknown, isLocal: boolean): Note {
  if (!(error instanceof EvaluationError)) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
  const { message, cause, best, front } = error;
  return {
    error: message + (isLocal ? placeOf(cause) : ""),
    ...best && { best },
    ...front && { front },
  };
}

/** The line of the user's code that threw, in place of a whole stack trace. */
function placeOf(cause: unknown): string {
  const place = cause instanceof Error && /(?:file|https?):\/\/\S+:\d+:\d+/.exec(cause.stack ?? "");
  const isOurs = place && place[0].startsWith(new URL("..", import.meta.url).href);
  return place && !isOurs ? ` (${place[0]})` : "";
}

if (isThreadOf(import.meta)) {
  const stop = new AbortController();
  const tell = enterThread<Order, Note>(async (order) => {
    // After Ctrl-C the main thread has its own words.
    if (order === "stop") return stop.abort(new Error(TIMED_OUT));
    if (order.format !== "text") logToStandardError();
    // A simulator stays up from the solve to its check.
    const note = await duringRun(() => solveJob(order, stop.signal, tell))
      .catch((error) => noteOf(error, order.queue === undefined));
    tell({ ...note, isLast: true });
  });
}
