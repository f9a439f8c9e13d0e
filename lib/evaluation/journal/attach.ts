// Opens a journal for a run. Nothing is written until it is known to be this problem's.
import type { Shape } from "../../input/shape.ts";
import type { SolveOptions, Start } from "../../options.ts";
import type { AnyProblem } from "../../problem.ts";
import { Budget } from "../budget.ts";
import { Driver } from "../driver.ts";
import { EvaluationError } from "../evaluation_error.ts";
import { Gate } from "../gate.ts";
import { Aborted } from "../pacer.ts";
import type { PaidSolve } from "../run.ts";
import { readContents } from "./contents.ts";
import { JournalFile } from "./file.ts";
import { batchOf, type Header, headerOf, isCurrent, sourceHash } from "./header.ts";
import { Journal, journalError } from "./journal.ts";

export interface JournalRun {
  problem: AnyProblem;
  shape: Shape;
  options: SolveOptions;
  method: string;
  /** The seed for a new journal, if the options have none. */
  seed: number | string;
  starts?: Start[];
  /** Solves that the run is given. The journal may hold them too, and must not pass them off as new draws. */
  earlier?: readonly PaidSolve[];
  /** Text that belongs to the problem beside its functions' own. */
  source?: string;
}

/** Makes `driver` replay and record, if the options name a journal. The caller closes it. */
export async function attachJournal(driver: Driver, run: JournalRun): Promise<Journal | undefined> {
  const path = run.options.journal;
  if (path === undefined) return undefined;
  let file: JournalFile | undefined;
  try {
    file = await JournalFile.open(path);
    return driver.gate.recorder = await resume(file, driver, run);
  } catch (error) {
    file?.close();
    if (error instanceof Aborted) throw run.options.signal!.reason;
    const isOwn = !(error instanceof EvaluationError) && error !== run.options.signal?.reason;
    throw isOwn ? journalError(path, error) : error;
  }
}

async function resume(file: JournalFile, driver: Driver, run: JournalRun): Promise<Journal> {
  const { problem, shape, options, method } = run;
  const { gate, pacer } = driver;
  const source = await sourceHash(problem, shape, run.source);
  const { starts = [] } = run;
  const start = starts.length > 1 ? starts : starts[0];
  const own = headerOf(problem, shape, { source, method, seed: run.seed, start });
  const parts = { shape, gate, pacer };
  const { headers, index, spotCheck, tornStart } = await readContents(file, own, parts);
  const [first = own] = headers;
  own.seed = options.seed ?? first.seed;
  const batch = options.batch ?? batchOf(headers, method);
  if (batch > 1) own.batch = batch;

  const hasOwnCourse = (header: Header) =>
    isCurrent(header, method) && header.batch === own.batch &&
    JSON.stringify(header.start) === JSON.stringify(start);
  const resumed = headers.find((header) =>
    hasOwnCourse(header) && String(header.seed) === String(own.seed)
  );
  const { journalCheck = "auto" } = options;
  const isKnown = headers.some((header) => header.source === source);
  if (journalCheck === "always" || (journalCheck === "auto" && !isKnown)) {
    // A resumed run must end with the counts of an unbroken one. Any other pays here.
    const budget = resumed ? new Budget(options.maxEvaluations) : gate.budget;
    const { equalityTolerance, responseTolerance } = gate.callers.follower.reader;
    const checkGate = new Gate(problem, shape, equalityTolerance, budget, responseTolerance);
    await spotCheck.repeat(new Driver(checkGate, pacer, driver.concurrency));
  }
  const { used } = gate.budget;
  if (resumed?.checked) [used.leader, used.follower] = resumed.checked;
  else if (used.leader + used.follower > 0) own.checked = [used.leader, used.follower];

  file.mend(tornStart);
  // A text that was not checked must not pass for a known one later.
  if (!isKnown && journalCheck === "never") own.source = first.source;
  const isNewText = !isKnown && journalCheck !== "never";
  const isNewCourse = method !== "verify" && !headers.some(hasOwnCourse);
  if (headers.length === 0 || isNewText || isNewCourse) file.append(JSON.stringify(own));
  const journal = new Journal(file, index, own, parts);
  for (const { x, y } of run.earlier ?? []) {
    if (shape.responds) journal.nextKey({ level: "follower", x });
    if (y) journal.nextKey({ level: "leader", x, y });
  }
  return journal;
}
