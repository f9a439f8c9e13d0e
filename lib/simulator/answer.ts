// Tells a program's answers from whatever else it prints.
import { nearestName } from "../input/check.ts";

/** What was asked: `evaluate` is answered with an object, and `respond` with a list or null, or by names where it was asked by names. */
export type Question = "evaluate" | "respond" | "respond by name";

/**
 * How a line holds its answer, the likeliest first. All but the first are also what logs look like:
 * after a sentence or a progress bar; a list in MATLAB's, R's or NumPy's way; one number; and `{}`.
 */
export const FORMS = ["plain", "sentence", "bar", "foreign", "bare", "empty"] as const;
export type Form = typeof FORMS[number];

export interface Candidate {
  readonly answer: unknown;
  readonly form: Form;
  readonly line: string;
}

const FIELDS = ["objective", "constraints", "equalities"];
/** A string, or a number that JSON lacks as Python, C, R and Julia spell it. */
const NOT_FINITE = /"(?:[^"\\]|\\.)*"|[-+]?\b(?:nan?|inf(?:inity)?)\b/gi;
const QUOTED_NUMBER = /^"[-+]?(?:nan?|inf(?:inity)?)"$/i;
/** Text before an answer, from a print without a line end. */
const LEADS: [RegExp, Form][] = [
  [/^(?:.*\r|[^[{]*\.\.|\.) *(?=[[{]|null)/s, "plain"],
  [/^[^[{]*\. *(?=[[{]|null)/s, "sentence"],
  [/^.*\r *(?=[-\d"]\S*$)/s, "plain"],
  [/^.*\r.*?(?=\[[-\d\s.,+e[\]]*$|\{"|null$)/s, "bar"],
];

/** The answer that a line may hold, or undefined for a print that cannot be one. */
export function candidateIn(
  line: string,
  question: Question,
  prefix: string,
): Candidate | undefined {
  const read = {
    "evaluate": evaluationIn,
    "respond": responseIn,
    "respond by name": namedResponseIn,
  }[question];
  if (prefix) {
    const start = line.indexOf(prefix);
    if (start < 0) return undefined;
    const json = line.slice(start + prefix.length).trim();
    // What is not an answer is passed on too, for the solver to refuse by name.
    const { answer } = read(json) ?? { answer: parse(json) ?? line.trim() };
    return { answer, form: "plain", line };
  }
  const text = line.trimEnd().replace(/^[^\S\r]+/, "");
  for (const [lead, form] of [...LEADS, [/^/, "plain"] as const]) {
    const found = lead.test(text) && read(text.replace(lead, ""));
    // An object with these fields is no log's, whatever comes before it.
    if (found) {
      return {
        ...found,
        form: found.form === "plain" && question !== "evaluate" ? form : found.form,
        line,
      };
    }
  }
}

type Found = Omit<Candidate, "line">;

function responseIn(json: string): Found | undefined {
  const value = parse(json);
  if (json === "null") return { answer: null, form: "plain" };
  if (isEmptyObject(value)) return { answer: null, form: "empty" };
  const answer = listOf(value);
  if (!answer) return undefined;
  return {
    answer,
    form: !Array.isArray(value) ? "bare" : /.\[|"|\bna\b/i.test(json) ? "foreign" : "plain",
  };
}

/** The solver refuses an object with other names than those of y, and shows them. */
function namedResponseIn(json: string): Found | undefined {
  const value = parse(json);
  if (value?.constructor !== Object || isEmptyObject(value)) return responseIn(json);
  const fields = Object.entries(value).map((
    [name, item],
  ) => [name, Array.isArray(item) ? listOf(item) ?? item : item ?? NaN]);
  return { answer: Object.fromEntries(fields), form: "plain" };
}

function evaluationIn(json: string): Found | undefined {
  // A label says that the object is only being logged.
  const start = json.search(/(?<![:=] *)\{/);
  const value = start >= 0 && start === json.indexOf("{") ? parse(json.slice(start)) : undefined;
  const keys = Object.keys(value ?? {});
  // A misspelt field is an answer's, which the solver refuses; any other field is a log's.
  const isAnswer = keys.some((key) => nearestName(key, ["objective"])) &&
    keys.every((key) => nearestName(key, FIELDS));
  if (!isAnswer) return undefined;
  const fields = Object.entries(value!).flatMap(([key, item]) => {
    const [isAbsent, list] = [item === null || isEmptyObject(item), listOf(item)];
    if (key !== FIELDS[0]) {
      return isAbsent ? [] : [[key, [...FIELDS, "objectives"].includes(key) && list || item]];
    }
    return [[key, isAbsent ? NaN : list?.length === 1 ? list[0] : item]];
  });
  return { answer: Object.fromEntries(fields), form: "plain" };
}

/** A number, or a row or a column of them, as a list. JavaScript and Julia write NaN as null. */
function listOf(value: unknown): number[] | undefined {
  if (!Array.isArray(value)) return typeof value === "number" ? [value] : undefined;
  const isVector = value.length === 1 ||
    value.every((item) => Array.isArray(item) && item.length === 1);
  const list = (isVector ? value.flat() : value).map((item) => item ?? NaN);
  return list.every((item) => typeof item === "number") ? list : undefined;
}

function isEmptyObject(value: unknown): boolean {
  return value?.constructor === Object && Object.keys(value).length === 0;
}

function parse(text: string): unknown {
  const json = text.replace(NOT_FINITE, (word) => {
    if (word.startsWith('"') && !QUOTED_NUMBER.test(word)) return word;
    return /na/i.test(word) ? "null" : word.includes("-") ? "-1e999" : "1e999";
  });
  try {
    return JSON.parse(json) ?? NaN;
  } catch {
    return undefined;
  }
}
