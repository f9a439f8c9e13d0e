// `--start`: numbers, an earlier result, or a journal.
import { HEADER_START } from "../evaluation/journal/header.ts";
import { bestPairOf, headersOf } from "../evaluation/journal/survey.ts";
import { broken, show } from "../input/check.ts";
import { checkSolveOptions } from "../input/check_options.ts";
import { checkPoint } from "../input/check_problem.ts";
import { decodeText, noSuchFile } from "../input/load_problem.ts";
import type { Shape } from "../input/shape.ts";
import type { SolveOptions, Start } from "../options.ts";
import { numberOf } from "./arguments.ts";

const NUMBERS = /^[[(]?[\s,;]*[-+.\d][-+.\de\s,;]*[\])]?$/i;
/** Many times a result with a y of 100,000 values. */
const MAX_RESULT_BYTES = 100e6;

export async function startOf(
  text: string,
  shape: Shape,
  options: SolveOptions,
  notice: (text: string) => void,
): Promise<Start> {
  if (NUMBERS.test(text.trim())) {
    const x = text.split(/[\s,;[\]()]+/).filter(Boolean).map(numberOf) as number[];
    return { x: checkPoint("--start", x, shape.leader) };
  }
  try {
    const { x, y } = await readStart(text, shape, options);
    const start: Start = { x: checkPoint("x", x, shape.leader) };
    if (y && !shape.responds) start.y = checkPoint("y", y, shape.follower);
    notice(`starting from x = ${show(start.x)} of ${text}`);
    return start;
  } catch (cause) {
    const reason = cause instanceof Deno.errors.NotFound
      ? `${noSuchFile(text)}; give a file, or numbers such as 1.5,2`
      : (cause as Error).message;
    throw new Error(`--start ${text}: ${reason}`, { cause });
  }
}

async function readStart(path: string, shape: Shape, options: SolveOptions): Promise<Start> {
  const { size } = await Deno.stat(path);
  const headers = await headersOf(path);
  if (headers.length === 0) return await readResult(path, size);
  // The run's own journal gains better points, and a rerun must start where the first one did.
  const earlier = headers.findLast(({ start }) => start)?.start;
  if (earlier && await isSameFile(path, options.journal)) return earlier;
  const best = await bestPairOf(path, headers[0], shape, checkSolveOptions(options));
  if (!best) throw new Error("the journal has no pair yet whose y is a response");
  return best;
}

async function readResult(path: string, size: number): Promise<Start> {
  if (size > MAX_RESULT_BYTES) {
    throw new RangeError(broken("a result", `have at most ${MAX_RESULT_BYTES} bytes`, size));
  }
  // PowerShell saves what a command prints as UTF-16.
  const text = decodeText(await Deno.readFile(path));
  if (text.trimStart().startsWith(HEADER_START)) {
    throw new Error("a journal must be UTF-8, with a whole first line that ends in LF or CRLF");
  }
  const value = parseResult(text);
  if (Array.isArray(value)) return { x: value };
  if (value?.x !== undefined) return value;
  throw new Error("it has no field x, as --format json prints");
}

function parseResult(text: string): Start | number[] | null {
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
