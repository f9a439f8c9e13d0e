// Reads and checks a whole journal, and keeps only where each evaluation stands in it.
import type { Shape } from "../../input/shape.ts";
import type { Gate } from "../gate.ts";
import type { Pacer } from "../pacer.ts";
import { FAILED } from "../request.ts";
import { digest } from "./digest.ts";
import { decodeEntry, ENTRY_START } from "./entry.ts";
import type { JournalFile, Line } from "./file.ts";
import { checkHeader, type Header, HEADER_START, isHeader } from "./header.ts";
import { SpotCheck } from "./spot_check.ts";

/** The index of this many takes about 1 GB, and a `Map` cannot hold twice as many. */
export const MAX_ENTRIES = 10_000_000;

export interface Contents {
  /** The first run's header, and one more for each new method, start or text of the functions. */
  headers: Header[];
  /** The position of each evaluation's line, by the digest of its key. */
  index: Map<number, number>;
  spotCheck: SpotCheck;
  /** The position of a last line that a crash cut short. */
  tornStart?: number;
}

export async function readContents(
  file: JournalFile,
  own: Header,
  { shape, gate, pacer }: { shape: Shape; gate: Gate; pacer: Pacer },
): Promise<Contents> {
  const contents: Contents = { headers: [], index: new Map(), spotCheck: new SpotCheck() };
  const { headers, index, spotCheck } = contents;

  function take({ text, start }: Line): void {
    const value = parseLine(text);
    if (isHeader(value)) {
      checkHeader(value, own);
      return void headers.push(value);
    }
    // Cutting off such a line as torn would lose all that it holds.
    if (value === undefined && text.lastIndexOf(ENTRY_START) > 0) {
      throw new Error("several records on one line; end each with LF or CRLF");
    }
    if (headers.length === 0 && (value !== undefined || !isTornHeader(text))) {
      // UTF-16 has a zero byte beside each letter.
      throw new Error(/{\0"\0/.test(text) ? "UTF-16 text; save it as UTF-8" : "not a journal");
    }
    if (value === undefined) return void (contents.tornStart = start);
    const entry = decodeEntry(value, shape);
    const { objective, objectives, constraints, equalities } = entry.outcome;
    // The reader learns the lengths of the lists, as it did in the run that wrote them.
    const { reader } = gate.callerOf(entry);
    const outcome = reader.fromParts([
      objectives ?? (reader.front ? [objective] : objective),
      constraints,
      equalities,
    ]);
    spotCheck.consider(entry, reader.score(outcome) === FAILED);
    const key = digest(entry);
    if (!index.has(key)) index.set(key, start);
    if (index.size > MAX_ENTRIES) throw new Error(`more than ${MAX_ENTRIES} evaluations`);
  }

  let [number, previous] = [0, 0];
  for (const line of file.lines()) {
    number++;
    if (line.text === "") continue;
    if (contents.tornStart !== undefined) {
      throw new Error(`line ${previous}: not JSON; mend or delete that line`);
    }
    try {
      take(line);
    } catch (cause) {
      const place = headers.length > 0 ? `line ${number}: ` : "";
      throw new Error(place + (cause as Error).message, { cause });
    }
    previous = number;
    if (pacer.turnIsDue) await pacer.turn();
    pacer.signal?.throwIfAborted();
  }
  return contents;
}

/** A line's value, or undefined if it is not JSON. */
export function parseLine(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isTornHeader(text: string): boolean {
  return HEADER_START.startsWith(text.slice(0, HEADER_START.length));
}
