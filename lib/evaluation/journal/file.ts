// A journal's bytes: lines that are read back by position, and appended one whole line a write.
import type NodeFs from "node:fs";

/** Room for the longest line that the limits allow: a response and its weights, of 100,000 each. */
const MAX_LINE_BYTES = 1 << 23;
const LINE_FEED = 10;
/** A write survives a kill at once, and a power cut after a flush, which takes milliseconds. */
const FLUSH_INTERVAL_MS = 1000;

const decoder = new TextDecoder();
const encoder = new TextEncoder();

/** A line without its byte-order mark, its line end and the spaces around it. */
export interface Line {
  text: string;
  /** The position of its first byte. */
  start: number;
}

export class JournalFile {
  readonly #fs: typeof NodeFs;
  readonly #descriptor: number;
  readonly #lock?: { close(): void };
  #lastFlush = performance.now();
  /** Present while a line is not flushed. */
  #flushTimer?: ReturnType<typeof setTimeout>;
  #buffer = new Uint8Array(512);

  /** Opens the file, or creates it and its folder. Nothing is written yet. */
  static async open(path: string): Promise<JournalFile> {
    // Imported late, so that a run without a journal needs no file system.
    const [{ default: fs }, { dirname }] = await Promise.all([
      import("node:fs"),
      import("node:path"),
    ]);
    const found = fs.statSync(path, { throwIfNoEntry: false });
    if (found && !found.isFile()) throw new Error("not a regular file");
    try {
      return new JournalFile(fs, path);
    } catch (error) {
      if ((error as { code?: string }).code !== "ENOENT") throw error;
      fs.mkdirSync(dirname(path), { recursive: true });
      return new JournalFile(fs, path);
    }
  }

  /** Opens a file that exists, even while a run is using it. */
  static async openToRead(path: string): Promise<JournalFile> {
    const { default: fs } = await import("node:fs");
    if (!fs.statSync(path).isFile()) throw new Error("not a regular file");
    return new JournalFile(fs, path, "r");
  }

  private constructor(fs: typeof NodeFs, readonly path: string, flags: "r" | "a+" = "a+") {
    this.#fs = fs;
    this.#descriptor = fs.openSync(path, flags);
    try {
      if (flags === "a+") this.#lock = lock(path);
    } catch (error) {
      fs.closeSync(this.#descriptor);
      throw error;
    }
  }

  /** Every line, the last one too if it has no end. */
  *lines(): Generator<Line> {
    const buffer = new Uint8Array(MAX_LINE_BYTES);
    for (let position = 0;;) {
      const bytes = this.#read(buffer, position);
      let from = 0;
      for (let end; (end = bytes.indexOf(LINE_FEED, from)) >= 0; from = end + 1) {
        yield { text: textOf(bytes.subarray(from, end)), start: position + from };
      }
      if (bytes.length === 0) return;
      if (from === 0) {
        if (bytes.length === buffer.length) throw new Error("not a journal: a line is too long");
        return yield { text: textOf(bytes), start: position };
      }
      position += from;
    }
  }

  lineAt(start: number): string {
    while (true) {
      const bytes = this.#read(this.#buffer, start);
      const end = bytes.indexOf(LINE_FEED);
      if (end >= 0) return textOf(bytes.subarray(0, end));
      if (bytes.length < this.#buffer.length) return textOf(bytes);
      this.#buffer = new Uint8Array(2 * bytes.length);
    }
  }

  /** Makes the file end with a whole line: cuts off a torn one, or ends one that lacks its end. */
  mend(tornStart?: number): void {
    if (tornStart !== undefined) this.#fs.truncateSync(this.path, tornStart);
    const { size } = this.#fs.fstatSync(this.#descriptor);
    if (size > 0 && this.#read(new Uint8Array(1), size - 1)[0] !== LINE_FEED) this.append("");
  }

  /** The line is flushed within a second, or at once if it `isCostly`: a call may block the timer. */
  append(text: string, isCostly = false): void {
    const bytes = encoder.encode(`${text}\n`);
    for (let done = 0; done < bytes.length;) {
      done += this.#fs.writeSync(this.#descriptor, bytes, done, bytes.length - done);
    }
    const wait = this.#lastFlush + FLUSH_INTERVAL_MS - performance.now();
    if (isCostly || wait <= 0) return this.#flush();
    this.#flushTimer ??= setTimeout(() => {
      try {
        this.#flush();
      } catch {
        // The next line is flushed at once, and its run hears of the fault.
      }
    }, wait);
  }

  close(): void {
    try {
      if (this.#flushTimer !== undefined) this.#flush();
    } finally {
      this.#lock?.close();
      this.#fs.closeSync(this.#descriptor);
    }
  }

  #flush(): void {
    clearTimeout(this.#flushTimer);
    this.#flushTimer = undefined;
    this.#fs.fdatasyncSync(this.#descriptor);
    this.#lastFlush = performance.now();
  }

  /** Fills `buffer` from `position` on, as far as the file goes. */
  #read(buffer: Uint8Array, position: number): Uint8Array {
    let size = 0;
    for (let count = 1; count > 0 && size < buffer.length; size += count) {
      const room = buffer.length - size;
      count = this.#fs.readSync(this.#descriptor, buffer, size, room, position + size);
    }
    return buffer.subarray(0, size);
  }
}

function textOf(bytes: Uint8Array): string {
  return decoder.decode(bytes).trim();
}

/**
 * An advisory lock, which the system lifts when the process dies. Node has none, and Windows' would
 * shut out our own descriptor; there, two runs append whole lines and the file stays sound.
 */
function lock(path: string): { close(): void } | undefined {
  if (!("Deno" in globalThis) || Deno.build.os === "windows") return undefined;
  const handle = Deno.openSync(path, { read: true, write: true });
  let isOurs = true;
  try {
    isOurs = handle.tryLockSync(true);
  } catch {
    // Some network file systems have no locks.
  }
  if (isOurs) return handle;
  handle.close();
  throw new Error("another run is using it");
}
