// What a journal says without a run: who wrote it, and the solves that it holds.
import type { LevelName, Shape } from "../../input/shape.ts";
import { groupBy } from "../../numerics/group_by.ts";
import type { Point } from "../../problem.ts";
import { OutcomeReader } from "../outcome.ts";
import { FAILED, type Score } from "../request.ts";
import type { PaidSolve } from "../run.ts";
import { parseLine } from "./contents.ts";
import { digest } from "./digest.ts";
import { decodeEntry, type Entry, ENTRY_START } from "./entry.ts";
import { JournalFile } from "./file.ts";
import { type Header, isHeader } from "./header.ts";

/** A y counts as a response only where the follower was searched this much for each variable. */
const EVALUATIONS_PER_VARIABLE = 10;
/** How far a response's value may lie above the follower's best at its x, as a share or in all. */
const RESPONSE_GAP = 1e-6;
/** Of more solves than this, the best are taken. */
const MOST_SOLVES = 20_000;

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
 * The journal's solves up to its header number `end`, best first. They are the pairs whose y is a
 * response: a search also tries many y that the follower would not choose, and those often look better.
 */
export async function solvesOf(
  path: string,
  { header, end }: { header: Header; end: number },
  shape: Shape,
  { equalityTolerance, responseTolerance }: Tolerances,
): Promise<PaidSolve[]> {
  checkSizes(header, shape);
  if (shape.game || header.problem["followers' sizes"]) {
    throw new Error(
      "a journal does not say which y were equilibria; start from the output of --format json, or resume with --journal",
    );
  }
  const file = await JournalFile.openToRead(path);
  function* scored(level: LevelName): Generator<Scored> {
    const sign = header.problem[`${level}.sense`] === "max" ? -1 : 1;
    const reader = new OutcomeReader(
      level,
      sign,
      equalityTolerance,
      responseTolerance,
      shape.front,
    );
    for (const { level: own, x, y, weights, outcome } of entriesIn(file, shape, end)) {
      if (own !== level) continue;
      const score = reader.score(outcome);
      yield {
        x,
        y: score === FAILED ? y : y ?? outcome.response!,
        score,
        isSolve: !y && !weights,
        isResponse: !y,
      };
    }
  }
  try {
    const responses = responsesAmong(() => scored("follower"), shape);
    const unscored = new Set(responses.keys());
    let solves: PaidSolve[] = [];
    const add = (solve: PaidSolve) => {
      if (solves.push(solve) > 2 * MOST_SOLVES) solves = ranked(solves, shape);
    };
    for (const { x, y, score: leader } of scored("leader")) {
      const follower = responses.get(keyOf(x, y));
      unscored.delete(keyOf(x, y));
      if (follower) add({ x, y, follower, leader });
    }
    for (const { x, y, score: follower, isSolve } of shape.responds ? scored("follower") : []) {
      if (isSolve && (!y || unscored.has(keyOf(x, y)))) add({ x, y, follower });
    }
    return ranked(solves, shape);
  } finally {
    file.close();
  }
}

/** Several y at one x are draws of a noisy solver, and all count. Of a search's, or of ties, one does. */
function ranked(solves: PaidSolve[], shape: Shape): PaidSolve[] {
  const order = ({ leader: a = FAILED }: PaidSolve, { leader: b = FAILED }: PaidSolve) =>
    a.violation - b.violation || a.value - b.value || 0;
  if (!shape.responds || shape.breaksTies) {
    const groups = groupBy(solves.sort(order), ({ x }) => x.join());
    solves = [...groups.values()].map((group) =>
      shape.pessimistic && group.findLast(({ leader }) => leader) || group[0]
    );
  }
  return solves.sort(order).slice(0, MOST_SOLVES);
}

/** A line that is not JSON is passed over: a run may be writing it. */
function* entriesIn(file: JournalFile, shape: Shape, headers: number): Generator<Entry> {
  let number = 0;
  for (const { text } of file.lines()) {
    number++;
    const value = parseLine(text);
    if (isHeader(value) && headers-- === 0) return;
    try {
      if (value !== undefined && !isHeader(value)) yield decodeEntry(value, shape);
    } catch (cause) {
      throw new Error(`line ${number}: ${(cause as Error).message}`, { cause });
    }
  }
}

/** Bounds may have moved since, which is a good reason to start again from the best x. */
function checkSizes({ problem }: Header, shape: Shape): void {
  if (!!problem?.["leader.senses"] !== !!shape.front) {
    throw new Error(
      `it is another problem's: the leader had ${
        shape.front ? "one objective" : "several objectives"
      }`,
    );
  }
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
  /** Absent where the user's solver gave none. */
  y?: Point;
  score: Score;
  /** Whether it came from `respond`, and whether from that or `breakTie`. */
  isSolve: boolean;
  isResponse: boolean;
}

function keyOf(x: Point, y?: Point): number {
  return digest({ level: "follower", x, y, repeat: 0 });
}

/** The follower's score of each response, by its key. */
function responsesAmong(entries: () => Iterable<Scored>, shape: Shape): Map<number, Score> {
  const responses = new Map<number, Score>();
  const searches = new Map<number, { count: number; least: number }>();
  let most = 0;
  for (const { x, y, score, isResponse } of entries()) {
    if (isResponse && score.violation === 0) responses.set(keyOf(x, y), score);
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
    if (count >= enough && isBest) responses.set(keyOf(x, y), score);
  }
  return responses;
}
