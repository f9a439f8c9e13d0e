// `--start`: numbers, an earlier result, a list of points, or a journal.
import { type Header, HEADER_START, isCurrent } from "../evaluation/journal/header.ts";
import { headersOf, solvesOf } from "../evaluation/journal/survey.ts";
import { FAILED } from "../evaluation/request.ts";
import type { PaidSolve } from "../evaluation/run.ts";
import { broken } from "../input/check.ts";
import { checkSolveOptions } from "../input/check_options.ts";
import { checkPoint, checkStartPoints } from "../input/check_point.ts";
import { decodeText, noSuchFile } from "../input/load_problem.ts";
import { labelsOf, type Layout, showPair } from "../input/names.ts";
import type { Shape } from "../input/shape.ts";
import type { SolveOptions, Start } from "../options.ts";
import { counted } from "../report/format.ts";
import { numberOf } from "./arguments.ts";

const NUMBERS = /^[[(]?[\s,;]*[-+.\d][-+.\de\s,;]*[\])]?$/i;
const NAMED = /^\s*\{|^[^/\\=]+=/;
/** Many times a result with a y of 100,000 values. */
const MAX_RESULT_BYTES = 100e6;

export interface Beginning {
  start: Start | Start[];
  /** The solves of a journal, of which `start` is the best. */
  earlier?: PaidSolve[];
}

export async function beginningOf(
  text: string,
  shape: Shape,
  options: SolveOptions,
  notice: (text: string) => void,
): Promise<Beginning> {
  if (NUMBERS.test(text.trim())) {
    const x = text.split(/[\s,;[\]()]+/).filter(Boolean).map(numberOf) as number[];
    return { start: { x: checkPoint("--start", x, shape.leader) } };
  }
  if (shape.names && NAMED.test(text)) {
    return {
      start: {
        x: checkPoint("--start", namedStart(text, shape.names.x), shape.leader, shape.names.x),
      },
    };
  }
  try {
    const { start, earlier = [] } = await readBeginning(text, shape, options);
    const starts = checkStartPoints(start, shape, "");
    const place = starts.length > 1
      ? `the ${starts.length} points`
      : showPair(starts[0].x, undefined, shape.names);
    const known = earlier.length > 0 ? `, with its ${counted(earlier.length, "solve")}` : "";
    notice(`starting from ${place} of ${text}${known}`);
    return { start: starts.length > 1 ? starts : starts[0], ...earlier.length > 0 && { earlier } };
  } catch (cause) {
    const reason = cause instanceof Deno.errors.NotFound
      ? `${noSuchFile(text)}; give a file, or numbers such as 1.5,2`
      : (cause as Error).message;
    throw new Error(`--start ${text}: ${reason}`, { cause });
  }
}

/** Such as `toll=2,booth=gate,flow=[1,2]`, or the same as JSON. */
function namedStart(text: string, layout: Layout): unknown {
  if (text.trimStart().startsWith("{")) {
    try {
      return JSON.parse(text);
    } catch (cause) {
      throw new TypeError(broken("--start", "be valid JSON", text), { cause });
    }
  }
  const items = text.split(/,(?=[^,=[\]]+(?:\[\d+\])?=)/).map((item) =>
    item.split(/=(.*)/s).map((part) => part.trim())
  );
  const twin = items.find(([name], k) => items.findIndex(([other]) => other === name) < k);
  if (twin) throw new TypeError(broken("--start", `name ${twin[0]} once`, text));
  return Object.fromEntries(
    withVectorsJoined(items, layout).map(([name, value]) => {
      const { length, choices } = layout.find((variable) => variable.name === name) ?? {};
      const read = (word: string) =>
        choices ? choices.find((choice) => `${choice}` === word) ?? word : numberOf(word);
      return [
        name,
        length === undefined
          ? read(value)
          : value.replace(/^\[|\]$/g, "").split(",").map((word) => read(word.trim())),
      ];
    }),
  );
}

/** Turns `flow[0]=1,flow[1]=2`, as the output names them, into `flow=1,2`. */
function withVectorsJoined(items: string[][], layout: Layout): string[][] {
  const values = new Map(items.map(([name, value]) => [name, value]));
  for (const variable of layout.filter(({ name }) => !values.has(name))) {
    const labels = labelsOf([variable]);
    if (!labels.every((label) => values.has(label))) continue;
    values.set(variable.name, labels.map((label) => values.get(label)).join());
    for (const label of labels) values.delete(label);
  }
  return [...values];
}

async function readBeginning(
  path: string,
  shape: Shape,
  options: SolveOptions,
): Promise<Beginning> {
  const { size } = await Deno.stat(path);
  const headers = await headersOf(path);
  if (headers.length === 0) return { start: await readResult(path, size, shape.names?.x) };
  // The run's own journal gains solves, and a rerun must begin with what the first one had.
  const isStarted = (header: Header) => header.start && isCurrent(header, "adaptive");
  const recorded = await isSameFile(path, options.journal)
    ? headers.findLast(isStarted)?.start
    : undefined;
  const end = recorded
    ? headers.findIndex((header) =>
      isStarted(header) && JSON.stringify(header.start) === JSON.stringify(recorded)
    )
    : Infinity;
  const { low, high } = shape.leader;
  const earlier =
    (await solvesOf(path, { header: headers[0], end }, shape, checkSolveOptions(options)))
      .filter(({ x }) => x.every((value, j) => value >= low[j] && value <= high[j]));
  const start = recorded ?? earlier.find(({ y, leader }) => y && leader !== FAILED);
  if (!start) {
    throw new Error(
      "the journal has no pair yet whose y is a response, and whose x is within the bounds",
    );
  }
  return { start, earlier };
}

async function readResult(path: string, size: number, layout?: Layout): Promise<Start | Start[]> {
  if (size > MAX_RESULT_BYTES) {
    throw new RangeError(broken("a result", `have at most ${MAX_RESULT_BYTES} bytes`, size));
  }
  // PowerShell saves what a command prints as UTF-16.
  const text = decodeText(await Deno.readFile(path));
  if (text.trimStart().startsWith(HEADER_START)) {
    throw new Error("a journal must be UTF-8, with a whole first line that ends in LF or CRLF");
  }
  const parsed = parseResult(text);
  // A front lists its points, and a result's names outlast a change in the order of the variables.
  const value = (parsed as { points?: unknown } | null)?.points ?? parsed;
  const isBareX = (item: Start | null) =>
    Array.isArray(item) ||
    typeof item?.x !== "object" && layout?.some(({ name }) => Object.hasOwn(Object(item), name));
  const asStart = (item: Start & { named?: Start } | null) =>
    isBareX(item) ? { x: item } : layout && item?.named || item;
  const isSeveral = Array.isArray(value) && typeof value[0] === "object";
  const starts = (isSeveral ? value as Start[] : [value as Start]).map(asStart);
  if (starts.every((start) => start?.x !== undefined)) {
    return isSeveral ? starts as Start[] : starts[0] as Start;
  }
  throw new Error("it has no field x, as --format json prints");
}

function parseResult(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const fault = (cause as Error).message;
    throw new Error(`it is neither a journal nor the output of --format json: ${fault}`, { cause });
  }
}

async function isSameFile(path: string, other?: string): Promise<boolean> {
  const real = other === undefined ? undefined : await Deno.realPath(other).catch(() => {});
  return real === await Deno.realPath(path);
}
