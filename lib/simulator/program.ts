// One process of a simulator, which has one question at a time.
import { show } from "../input/check.ts";
import { answerIn, type Question } from "./answer.ts";
import { type Child, type Exit, startChild } from "./child.ts";
import type { Settings } from "./options.ts";

/** Ten times an answer of 100,000 values. */
const MAX_LINE_LENGTH = 25_000_000;
const KEPT_ERROR_LENGTH = 2000;
/** After each of its first answers a process is watched for a second one, before it is trusted. */
const PROBATION = { answers: 3, ms: 10 };
/** How long the pipes of an ended process are read. Something that it started may hold them. */
const DRAIN_MS = 250;
/** How long a process may tidy up after its input has ended. */
const FAREWELL_MS = 500;

/** What `promise` gives, or undefined once `ms` have passed. */
export async function within<T>(ms: number, promise: Promise<T>): Promise<T | undefined> {
  if (ms === Infinity) return await promise;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>((resolve) =>
    timer = setTimeout(() => resolve(undefined), ms)
  );
  return await Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

export class Program {
  readonly child: Child;
  /** Resolves when it has ended and all that it printed is read. Rejects if it never started. */
  readonly ended: Promise<Exit>;
  isAlive = true;
  /** The end of its standard error. */
  errors = "";
  /** Set when its answers cannot be trusted, whichever process gives them. */
  fault?: Error;
  #answers = 0;
  #last?: { question: Question; line?: string };
  #settle?: (reply?: { answer: unknown }) => void;

  constructor(readonly settings: Settings) {
    const { stdout, stderr, exit } = this.child = startChild(settings);
    const reading = Promise.all([
      this.#read(stdout, (line) => this.#hear(line)),
      this.#read(stderr, (line) => {
        this.errors = `${this.errors}${line}\n`.slice(-KEPT_ERROR_LENGTH);
        settings.onOutput(line);
      }),
    ]);
    this.ended = exit.finally(async () => {
      this.isAlive = false;
      await within(DRAIN_MS, reading);
    });
    this.ended.catch(() => {}).then(() => this.#settle?.());
  }

  /** Its answer, or undefined if it crashed or timed out. It has then ended. */
  async ask(question: Question, line: string): Promise<{ answer: unknown } | undefined> {
    this.#last = { question };
    this.child.hold(true);
    const replied = new Promise<{ answer: unknown } | undefined>((done) => this.#settle = done);
    this.child.write(line);
    const reply = await within(1000 * this.settings.timeout, replied);
    if (!reply) await this.kill();
    else if (++this.#answers <= PROBATION.answers) await within(PROBATION.ms, this.ended);
    this.child.hold(false);
    return reply;
  }

  /** Ends its input, and kills it if it does not take the hint. */
  async stop(): Promise<void> {
    this.child.hold(true);
    this.child.endInput();
    if (!this.#settle) await within(FAREWELL_MS, this.ended).catch(() => {});
    await this.kill().catch(() => {});
  }

  async kill(): Promise<void> {
    if (this.isAlive) this.child.kill();
    await this.ended;
  }

  #hear(line: string): void {
    const [last, settle] = [this.#last, this.#settle];
    const answer = last && answerIn(line, last.question, this.settings.prefix);
    if (answer === undefined) return this.settings.onOutput(line);
    if (!settle) {
      throw new Error(
        `it printed two lines that could each be the answer, ${show(last!.line)} and ` +
          `${show(line)}; print the other to standard error, or mark answers with a prefix`,
      );
    }
    last!.line = line;
    this.#settle = undefined;
    settle({ answer });
  }

  async #read(stream: AsyncIterable<Uint8Array>, take: (line: string) => void): Promise<void> {
    const decoder = new TextDecoder();
    let rest = "";
    try {
      for await (const chunk of stream) {
        const lines = decoder.decode(chunk, { stream: true }).split("\n");
        lines[0] = rest + lines[0];
        rest = lines.pop()!;
        for (const line of lines) take(line.endsWith("\r") ? line.slice(0, -1) : line);
        if (rest.length > MAX_LINE_LENGTH) {
          throw new RangeError(`a line must have at most ${MAX_LINE_LENGTH} characters`);
        }
      }
      if (rest) take(rest);
    } catch (error) {
      this.fault ??= error as Error;
      this.child.kill();
    }
  }
}
