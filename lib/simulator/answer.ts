// Tells a program's answers from whatever else it prints.
import { nearestName } from "../input/check.ts";

/** What was asked: `evaluate` is answered with an object, and `respond` with a list or null. */
export type Question = "evaluate" | "respond";

const FIELDS = ["objective", "constraints", "equalities"];
/** A string, or a number that JSON lacks as Python, C, R and Julia spell it. */
const NOT_FINITE = /"(?:[^"\\]|\\.)*"|[-+]?\b(?:nan|inf(?:inity)?)\b/gi;
/** Progress that was printed without a line end, such as "Solving... ". */
const PROGRESS = /^(?:.*\r|[^[{]*\.) *(?=[[{]|null)/s;

/** The answer that a line holds, or undefined for a stray print. */
export function answerIn(line: string, question: Question, prefix: string): unknown {
  const text = line.trim();
  if (prefix) {
    const start = line.indexOf(prefix);
    // Text that is not JSON is passed on too, for the solver to refuse by name.
    return start < 0 ? undefined : parse(line.slice(start + prefix.length), text);
  }
  const json = text.replace(PROGRESS, "");
  if (question === "respond") {
    const value = /^(\[|null$)/.test(json) ? parse(json) : undefined;
    const isPoint = Array.isArray(value) && value.every((item) => typeof item === "number");
    return isPoint || value === null ? value : undefined;
  }
  // A label says that the object is only being logged.
  const start = json.search(/(?<![:=] *)\{/);
  const value = start >= 0 && start === json.indexOf("{") ? parse(json.slice(start)) : undefined;
  const keys = Object.keys(value ?? {});
  // A misspelt field is an answer's, which the solver refuses; any other field is a log's.
  const isAnswer = keys.some((key) => nearestName(key, ["objective"])) &&
    keys.every((key) => nearestName(key, FIELDS));
  return isAnswer ? value : undefined;
}

function parse(text: string, otherwise?: string): unknown {
  const json = text.replace(NOT_FINITE, (word) => {
    if (word.startsWith('"')) return word;
    return /nan/i.test(word) ? "null" : word.startsWith("-") ? "-1e999" : "1e999";
  });
  try {
    return withNaN(JSON.parse(json));
  } catch {
    return otherwise;
  }
}

/** JavaScript and Julia write NaN as null. A list that is null is absent. */
function withNaN(value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => item ?? NaN);
  if (typeof value !== "object" || value === null) return value;
  const fields = Object.entries(value).filter(([key, item]) => item !== null || key === FIELDS[0]);
  return Object.fromEntries(fields.map(([key, item]) => [key, withNaN(item) ?? NaN]));
}
