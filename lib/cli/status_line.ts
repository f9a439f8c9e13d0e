import { oneLine } from "../report/escape.ts";

const TERMINAL_INTERVAL_MS = 100;
const LOG_INTERVAL_MS = 10_000;
const ERASE_LINE = "\r\x1b[K";
const FALLBACK_COLUMNS = 80;

/** Progress on standard error: one line redrawn on a terminal, and occasional lines elsewhere. */
export class StatusLine {
  readonly #onTerminal = Deno.stderr.isTerminal();
  #lastShown = -Infinity;

  /** Shows `text`, unless the last was shown just now. Only a terminal gets the `bar`. */
  update(text: string, bar = ""): void {
    const interval = this.#onTerminal ? TERMINAL_INTERVAL_MS : LOG_INTERVAL_MS;
    if (performance.now() - this.#lastShown < interval) return;
    this.#lastShown = performance.now();
    if (!this.#onTerminal) return write(`${text}\n`);
    // A line that wraps cannot be erased, so the bar gives way first.
    const room = (Deno.consoleSize().columns || FALLBACK_COLUMNS) - 1;
    const full = `${bar} ${text}`.trimStart();
    write(ERASE_LINE + (full.length <= room ? full : text.slice(0, room)));
  }

  /** Erases the status, and leaves `text`, if any, in its place. */
  finish(text?: string): void {
    const lines = text?.split("\n").map((line) => `${oneLine(line)}\n`) ?? [];
    write((this.#onTerminal ? ERASE_LINE : "") + lines.join(""));
  }
}

function write(text: string): void {
  Deno.stderr.writeSync(new TextEncoder().encode(text));
}
