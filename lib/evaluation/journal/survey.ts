// What a journal says without a run: who wrote it, and the best x that it holds.
import type { LevelName, Shape } from "../../input/shape.ts";
import type { Point } from "../../problem.ts";
import { OutcomeReader } from "../outcome.ts";
import { FAILED, type Score } from "../request.ts";
import { parseLine } from "./contents.ts";
import { digest } from "./digest.ts";
import { decodeEntry, type Entry, ENTRY_START } from "./entry.ts";
import { JournalFile } from "./file.ts";
import { type Header, isHeader } from "./header.ts";

/** A y counts as a response only where the follower was searched this much for each variable. */
const EVALUATIONS_PER_VARIABLE = 10;
/** How far a response's value may lie above the follower's best at its x, as a share or in all. */
const RESPONSE_GAP = 1e-6;

export interface Tolerances {
  equalityTolerance: number;
  responseTolerance?: number;
}

/** The file's headers. It has none if it is not a journal. */
export async function headersOf(path: string): Promise<Header[]> {
  const file = await JournalFile.openToRead(path);
  try {
    const headers: Header[] = [];
    for (const { text } of file.lines()) {
      if (text === "" || text.startsWith(ENTRY_START)) continue;
      const value = parseLine(text);
      if (isHeader(value)) headers.push(value);
      else if (headers.length === 0) break;
    }
    return headers;
  } finally {
    file.close();
  }
}

/**
 * The leader's best pair among those whose y is a response. A search also tries many y that the
 * follower would not choose, and those often look better.
 */
export async function bestPairOf(
  path: string,
  header: Header,
  shape: Shape,
  { equalityTolerance, responseTolerance }: Tolerances,
): Promise<{ x: Point; y: Point } | undefined> {
  checkSizes(header, shape);
  const file = await JournalFile.openToRead(path);
  function* scored(level: LevelName): Generator<Scored> {
    const sign = header.problem[`${level}.sense`] === "max" ? -1 : 1;
    const reader = new OutcomeReader(level, sign, equalityTolerance, responseTolerance);
    for (const { level: own, x, y, outcome } of entriesIn(file, shape)) {
      if (own !== level) continue;
      const score = reader.score(outcome);
      if (score !== FAILED) yield { x, y: y ?? outcome.response!, score, isResponse: !y };
    }
  }
  try {
    const responses = responsesAmong(() => scored("follower"), shape);
    let best: Scored | undefined;
    for (const pair of scored("leader")) {
      if (!responses.has(keyOf(pair.x, pair.y))) continue;
      const { violation, value } = pair.score;
      if (!best || (violation - best.score.violation || value - best.score.value) < 0) best = pair;
    }
    return best && { x: best.x, y: best.y };
  } finally {
    file.close();
  }
}

/** A line that is not JSON is passed over: a run may be writing it. */
function* entriesIn(file: JournalFile, shape: Shape): Generator<Entry> {
  let number = 0;
  for (const { text } of file.lines()) {
    number++;
    const value = parseLine(text);
    try {
      if (value !== undefined && !isHeader(value)) yield decodeEntry(value, shape);
    } catch (cause) {
      throw new Error(`line ${number}: ${(cause as Error).message}`, { cause });
    }
  }
}

/** Bounds may have moved since, which is a good reason to start again from the best x. */
function checkSizes({ problem }: Header, shape: Shape): void {
  for (const level of ["leader", "follower"] as const) {
    const before = (problem?.[`${level}.bounds`] as unknown[] | undefined)?.length;
    const now = shape[level].low.length;
    if (before === now || shape[level].isOpen) continue;
    const change = `${level}.bounds.length was ${before} and is now ${now}`;
    throw new Error(`it is another problem's: ${change}`);
  }
}

interface Scored {
  x: Point;
  y: Point;
  score: Score;
  isResponse: boolean;
}

function keyOf(x: Point, y?: Point): number {
  return digest({ level: "follower", x, y, repeat: 0 });
}

function responsesAmong(entries: () => Iterable<Scored>, shape: Shape): Set<number> {
  const responses = new Set<number>();
  const searches = new Map<number, { count: number; least: number }>();
  let most = 0;
  for (const { x, y, score, isResponse } of entries()) {
    if (isResponse && score.violation === 0) responses.add(keyOf(x, y));
    if (shape.responds) continue;
    const search = searches.get(keyOf(x)) ?? { count: 0, least: Infinity };
    most = Math.max(most, ++search.count);
    if (score.violation === 0) search.least = Math.min(search.least, score.value);
    searches.set(keyOf(x), search);
  }
  if (shape.responds) return responses;
  const enough = Math.min(most, EVALUATIONS_PER_VARIABLE * shape.follower.low.length);
  for (const { x, y, score } of entries()) {
    const { count, least } = searches.get(keyOf(x))!;
    const gap = RESPONSE_GAP * Math.max(1, Math.abs(least));
    const isBest = score.violation <= RESPONSE_GAP && score.value <= least + gap;
    if (count >= enough && isBest) responses.add(keyOf(x, y));
  }
  return responses;
}
