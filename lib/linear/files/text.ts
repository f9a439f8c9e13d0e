// The words of a text file, however it was saved.
import { show } from "../../input/check.ts";

/** The largest file, after any gzip is undone. */
export const MAX_FILE_BYTES = 128 * 2 ** 20;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;

/** A file's text, with its name for messages. */
export interface Source {
  path: string;
  text: string;
}

export interface Line {
  /** From 1. */
  number: number;
  text: string;
  words: string[];
}

/** A fault in a file, as `path:line: cause`. */
export class FileError extends Error {
  constructor(path: string, readonly line: number | undefined, cause: string) {
    super(`${path}${line === undefined ? "" : `:${line}`}: ${cause}`);
  }
}

export async function readSource(path: string): Promise<Source> {
  const info = await Deno.stat(path).catch((error) => {
    throw error instanceof Deno.errors.NotFound
      ? new FileError(path, undefined, "no such file")
      : error;
  });
  if (!info.isFile) throw new FileError(path, undefined, "is not a file");
  if (info.size > MAX_FILE_BYTES) throw tooLarge(path);
  const bytes = await Deno.readFile(path);
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  const text = decode(isGzip ? await gunzip(path, bytes) : bytes);
  if (text.includes("\0")) throw new FileError(path, undefined, "is neither text nor gzip");
  return { path, text };
}

function tooLarge(path: string): FileError {
  return new FileError(
    path,
    undefined,
    `is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB`,
  );
}

async function gunzip(path: string, bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  // The stream unpacks all of a chunk at once, so small chunks are what keeps the limit.
  const chunks = Array.from(
    { length: Math.ceil(bytes.length / 2 ** 14) },
    (_, k) => bytes.subarray(k * 2 ** 14, (k + 1) * 2 ** 14),
  );
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    for await (
      const part of ReadableStream.from(chunks).pipeThrough(new DecompressionStream("gzip"))
    ) {
      size += part.length;
      if (size > MAX_FILE_BYTES) break;
      parts.push(part);
    }
  } catch (error) {
    throw new FileError(path, undefined, `its gzip data is damaged (${(error as Error).message})`);
  }
  if (size > MAX_FILE_BYTES) throw tooLarge(path);
  return await new Blob(parts).bytes();
}

function decode(bytes: Uint8Array): string {
  // Both formats start with an ASCII character, so UTF-16 shows even without its mark.
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Only names and comments can hold such bytes, so a wrong code page changes no number.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** The lines that hold words, except comments, which start with `*`. */
export function* linesOf({ text }: Source): Generator<Line> {
  let number = 0;
  for (const [, line] of text.matchAll(/([^\r\n]*)(?:\r\r?\n|\n|\r|$)/g)) {
    number++;
    // DOS programs end a file with Ctrl-Z.
    const trimmed = line.replace("\x1a", "").trim();
    if (trimmed !== "" && trimmed[0] !== "*") {
      yield { number, text: line, words: trimmed.split(/\s+/) };
    }
  }
}

/** The number that `word` spells, with Fortran's `1D3` and `Inf`; otherwise NaN. */
export function parseNumber(word: string): number {
  if (NUMBER.test(word)) return Number(word.replace(/d/i, "e"));
  return INFINITY.test(word) ? (word[0] === "-" ? -Infinity : Infinity) : NaN;
}

/** The cause to give where `word` is not a number under `limit` in size. */
export function numberFault(what: string, word: string, limit = Infinity): string {
  const size = limit < Infinity ? ` under ${limit.toExponential()} in size` : "";
  return `${what} must be a number${size}; found ${show(word)}`;
}

/** 1 for a word for minimising, and -1 for one for maximising. */
export function senseOf(word: string): number | undefined {
  const sense = /^(MIN|MAX)(IMI[SZ]E)?$/i.exec(word);
  return sense ? sense[1].toUpperCase() === "MAX" ? -1 : 1 : undefined;
}
