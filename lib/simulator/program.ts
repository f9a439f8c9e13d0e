// One process of a simulator, which has one question at a time.
import { type Candidate, candidateIn, type Question } from "./answer.ts";
import { type Child, type Exit, startChild } from "./child.ts";
import { type Dialect, twoAnswers } from "./dialect.ts";
import type { Settings } from "./options.ts";

/** Ten times an answer of 100,000 values. */
const MAX_LINE_LENGTH = 25_000_000;
const RETURN = 13;
const KEPT_ERROR_LENGTH = 2000;
/** A process is watched for a second line after each of its first answers, and then for a share of each one's time. */
const PROBATION = { answers: 3, ms: 10, share: 0.05 };
/** How long a process may take to end, after its input has and it has answered. */
const EXIT_MS = 3000;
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

/** One question, and the lines that may answer it. */
interface Asked {
  readonly question: Question;
  readonly candidates: Candidate[];
  /** Whether one of them has a form that is not yet known, so that the input was ended. */
  isTest?: boolean;
  answer?: Candidate;
  settle?: () => void;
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
  /** Whether a line came after the one that was taken for the answer. */
  isOutOfStep = false;
  /** Whether it went on after a test had ended its input, so that more lines may have been due. */
  hasLingered = false;
  /** The latest line since the question that was not taken for its answer. */
  passedOver?: string;
  #answers = 0;
  #asked?: Asked;

  constructor(readonly settings: Settings, readonly dialect: Dialect) {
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
    this.ended.catch(() => {}).then(() => this.#asked?.settle?.());
  }

  /** Its answer, or undefined if it crashed or timed out. It has then ended, as it has after a test of its dialect. */
  async ask(question: Question, line: string): Promise<Candidate | undefined> {
    const asked: Asked = this.#asked = { question, candidates: [] };
    const replied = new Promise<void>((done) => asked.settle = done);
    const began = performance.now();
    this.passedOver = undefined;
    this.child.hold(true);
    this.child.write(line);
    const isInTime = await within(1000 * this.settings.timeout, replied.then(() => true));
    try {
      if (isInTime && asked.candidates.length > 0) {
        return await this.#answer(asked, performance.now() - began);
      }
      await this.kill();
    } finally {
      this.child.hold(false);
    }
  }

  async #answer(asked: Asked, ms: number): Promise<Candidate> {
    const { dialect, settings } = this;
    if (asked.isTest) {
      this.hasLingered = !await within(EXIT_MS, this.ended);
      await this.kill();
    } else {
      // The first answer's time includes the start.
      const doubt = this.#answers++ > 0 ? dialect.waitAfter(ms) : 0;
      const probation = this.#answers <= PROBATION.answers
        ? PROBATION.ms
        : Math.min(PROBATION.ms, PROBATION.share * ms);
      const wait = settings.prefix ? 0 : Math.max(doubt, probation);
      if (wait >= 1) await within(wait, new Promise<void>((done) => asked.settle = done));
    }
    const answer = dialect.choose(asked.candidates);
    asked.answer = answer;
    for (const other of asked.candidates) if (other !== answer) settings.onOutput(other.line);
    return answer;
  }

  /** A line that would be taken for an answer, if it prints one within `ms` although it is asked nothing. */
  async printsUnasked(question: Question, ms: number): Promise<string | undefined> {
    const asked: Asked = this.#asked = { question, candidates: [] };
    await within(ms, new Promise<void>((done) => asked.settle = done));
    this.#asked = undefined;
    return asked.candidates.find(({ form }) => form === "plain")?.line;
  }

  /** Ends its input, and kills it if it does not take the hint. */
  async stop(): Promise<void> {
    this.child.hold(true);
    this.child.endInput();
    if (!this.#asked || this.#asked.answer) await within(FAREWELL_MS, this.ended).catch(() => {});
    await this.kill().catch(() => {});
  }

  async kill(): Promise<void> {
    if (this.isAlive) this.child.kill();
    await this.ended;
  }

  #hear(line: string): void {
    const asked = this.#asked;
    const candidate = asked && candidateIn(line, asked.question, this.settings.prefix);
    const isAnswer = candidate && this.dialect.isAnswer(candidate);
    if (asked?.answer && isAnswer) {
      this.isOutOfStep = true;
      throw twoAnswers(asked.answer.line, line);
    }
    const isTooLate = asked?.answer || asked?.candidates.length && !asked.isTest && !isAnswer;
    if (!candidate || isAnswer === false || isTooLate) {
      if (line.trim()) this.passedOver = line;
      return this.settings.onOutput(line);
    }
    asked.candidates.push(candidate);
    if (isAnswer === undefined) {
      asked.isTest = true;
      this.passedOver = line;
      this.child.endInput();
    }
    // A line that may be a log's counts only once the program has ended without a likelier one.
    if (isAnswer || candidate.form === "plain") asked.settle?.();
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
        // A progress bar overwrites itself, and may never end its line.
        rest = rest.slice(
          Math.max(0, chunk.includes(RETURN) ? rest.lastIndexOf("\r", rest.length - 2) : 0),
        );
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
