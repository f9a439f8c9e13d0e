// The processes of a simulator from its first call until it is closed, and the tries at a point.
import { isList } from "../evaluation/outcome.ts";
import { show } from "../input/check.ts";
import type { NamedValues, Point } from "../problem.ts";
import type { Question } from "./answer.ts";
import type { Exit } from "./child.ts";
import { ADVICE, Dialect } from "./dialect.ts";
import { fingerprintOf } from "./fingerprint.ts";
import type { Settings } from "./options.ts";
import { Program, within } from "./program.ts";
import { Reaper } from "./reaper.ts";

/** A program that has failed at this many x and never answered is broken, not unlucky. */
const MAX_SILENT_POINTS = 10;
/** The wait for a process that is asked nothing, to see whether it can start. */
const PROBE_MS = { least: 100, most: 10_000 };
/** These come from outside, and say nothing of whether a program can start. */
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGKILL"];
const MAX_START_MS = 600_000;
const HINT_AFTER_MS = 10_000;
/** After the first, an answer is late at this many times the longest wait so far. */
const LATE = 3;
const ANSWERS = {
  evaluate: '{"objective": 1.5}',
  respond: "[1.5, 2]",
  "respond by name": '{"flow": 1.5}',
};

export class Pool {
  readonly #reaper = new Reaper();
  readonly #fingerprint: string;
  readonly #programs = new Set<Program>();
  readonly #idle: Program[] = [];
  /** The calls that wait for a process. A set gives up its first member cheaply. */
  readonly #waiting = new Set<() => void>();
  readonly #dialect: Dialect;
  #busy = 0;
  #longestMs = 0;
  /** The x that have failed, until the first answer. */
  #silentAt? = new Set<string>();
  #hint?: ReturnType<typeof setTimeout>;
  #isClosed = false;
  #hasFailed = false;

  constructor(readonly settings: Settings) {
    this.#fingerprint = fingerprintOf(settings);
    this.#dialect = new Dialect(settings.prefix !== "");
  }

  async call(x: Point | NamedValues, y?: Point | NamedValues): Promise<unknown> {
    const [upper, lower] = [x, y].map((values) => isList(values) ? Array.from(values) : values);
    const line = `${JSON.stringify({ x: upper, y: lower })}\n`;
    if (this.#busy < this.settings.processes) this.#busy++;
    else await new Promise<void>((resolve) => this.#waiting.add(resolve));
    try {
      return await this.#answer(
        y ? "evaluate" : isList(x) ? "respond" : "respond by name",
        line,
        JSON.stringify(upper),
      );
    } catch (error) {
      this.#hasFailed = true;
      throw error;
    } finally {
      if (this.#busy === 1 && this.#waiting.size === 0) clearTimeout(this.#hint);
      const [next] = this.#waiting;
      if (this.#waiting.delete(next)) next();
      else this.#busy--;
    }
  }

  /** Ends every process. The calls that have no answer yet are rejected. */
  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#hint);
    const programs = [...this.#programs];
    await Promise.all(programs.map((program) => program.stop()));
    await this.#reaper.close();
    const surplus = !this.#hasFailed && programs.find(({ isOutOfStep }) => isOutOfStep);
    if (surplus) throw this.#faultOf(surplus);
  }

  async #answer(question: Question, line: string, x: string): Promise<unknown> {
    const { tries, timeout, onOutput } = this.settings;
    const form = `an answer is one flushed line, such as ${ANSWERS[question]}`;
    let program = this.#take();
    this.#hint ??= setTimeout(
      () => onOutput(`simulator: no answer yet${passedOver(program)}; ${form}`),
      HINT_AFTER_MS,
    );
    for (let tried = 1;; tried++, program = this.#start()) {
      const began = performance.now();
      const reminder = this.#silentAt ? undefined : setTimeout(() => {
        if (program.passedOver) onOutput(`simulator: no answer yet${passedOver(program)}; ${form}`);
      }, HINT_AFTER_MS + LATE * this.#longestMs);
      const reply = await program.ask(question, line).catch(async (error) => {
        await program.kill();
        throw error;
      }).finally(() => clearTimeout(reminder));
      const ms = performance.now() - began;
      if (program.fault) throw this.#faultOf(program);
      if (reply) {
        if (program.hasLingered) await this.#checkQuiet(question, ms);
        this.#longestMs = Math.max(this.#longestMs, ms);
        this.#silentAt = undefined;
        clearTimeout(this.#hint);
        this.#idle.push(program);
        return reply.answer;
      }
      if (tried < tries) continue;
      const isLate = ms >= 1000 * timeout - 1;
      const end = (isLate ? `timed out after ${timeout} s` : endOf(await program.ended)) +
        passedOver(program);
      if (!isLate) await this.#probe(2 * ms);
      this.#checkOpen();
      if (this.#silentAt?.add(x).size === MAX_SILENT_POINTS) {
        this.#silentAt.clear();
        throw failure(
          `it answered at none of ${MAX_SILENT_POINTS} points (${form}); it`,
          end,
          program,
        );
      }
      onOutput(`simulator: a point failed in ${tries} of ${tries} tries; the last ${end}`);
      return question === "evaluate" ? { objective: NaN } : [NaN];
    }
  }

  /** A program that ignores the end of its input is tested another way: it must not answer unasked. */
  async #checkQuiet(question: Question, ms: number): Promise<void> {
    const program = this.#start();
    const line = await program.printsUnasked(question, Math.min(ms, MAX_START_MS));
    if (line !== undefined) {
      await program.kill();
      throw new Error(
        `before any question it printed ${show(line)}, which looks like an answer; ${ADVICE}`,
      );
    }
    program.child.hold(false);
    this.#idle.push(program);
  }

  #faultOf({ fault, isOutOfStep }: Program): Error {
    return isOutOfStep
      ? new Error(
        `${
          fault!.message
        }. Answers may have been shifted, so do not resume from this run's journal`,
      )
      : fault!;
  }

  /** Crashes are the point's fault only if a process that is asked nothing stays up. */
  async #probe(ms: number): Promise<void> {
    const program = this.#start();
    const exit = await within(Math.min(PROBE_MS.least + ms, PROBE_MS.most), program.ended);
    this.#checkOpen();
    if (exit && !STOP_SIGNALS.includes(exit.signal!)) {
      throw failure("it cannot start: before any question it", endOf(exit), program);
    }
    program.child.hold(false);
    this.#idle.push(program);
  }

  #take(): Program {
    this.#checkOpen();
    for (let program; (program = this.#idle.pop());) {
      if (program.fault) throw this.#faultOf(program);
      if (program.isAlive) return program;
    }
    return this.#start();
  }

  #start(): Program {
    this.#checkOpen();
    // Old and new answers would mix.
    if (fingerprintOf(this.settings) !== this.#fingerprint) {
      throw new Error("it was edited during the run; start again");
    }
    const program = new Program(this.settings, this.#dialect);
    this.#reaper.adopt(program.child);
    this.#programs.add(program);
    program.ended.catch(() => {}).then(() => this.#programs.delete(program));
    return program;
  }

  #checkOpen(): void {
    if (this.#isClosed) throw new Error("it was closed before it answered");
  }
}

function passedOver({ passedOver }: Program): string {
  return passedOver === undefined ? "" : `, after the line ${show(passedOver)} was passed over`;
}

function endOf({ code, signal }: Exit): string {
  return signal ? `was killed by ${signal}` : `ended with code ${code}`;
}

function failure(what: string, end: string, { errors }: Program): Error {
  return new Error(`${what} ${end}${errors && `, with this on standard error:\n${errors.trim()}`}`);
}
