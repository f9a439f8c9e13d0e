// Auxiliary files, which say what is the follower's, in the three dialects that MibS reads.
import { show } from "../../input/check.ts";
import { MAX_COEFFICIENT, MAX_DIMENSION } from "../program.ts";
import { FileError, linesOf, numberFault, parseNumber, senseOf, type Source } from "./text.ts";

export interface Word {
  text: string;
  line: number;
}

/** A name or an index. Which one is known only for the words of a section. */
export interface Reference extends Word {
  isName: boolean;
}

export interface Auxiliary {
  path: string;
  columns: Reference[];
  rows: Reference[];
  /** The follower's objective, in the order of `columns`. */
  costs: number[];
  /** -1 where the follower maximises. */
  sign: number;
  interdiction?: { costs: number[]; budget: number; line: number };
  /** The name of the MPS file, where it is given. */
  mps?: Word;
}

/** The section dialect's spellings of the keys. */
const SYNONYMS = new Map([["@NUMVARS", "N"], ["@NUMCONSTRS", "M"], ["@NUMCONSTS", "M"], [
  "@NUMCONSTR",
  "M",
], ["@OBJSENSE", "OS"]]);
const SINGLE_KEYS = ["N", "M", "OS", "IB"];
const KEYS = [...SINGLE_KEYS, "LC", "LR", "LO", "IC"];
const ROW_MARKS = ["@CONSTRSBEGIN", "@CONSTSBEGIN", "@CONSTRBEGIN"];
const END_MARKS = ["@VARSEND", "@CONSTRSEND", "@CONSTSEND", "@CONSTREND"];

export function parseAuxiliary(source: Source): Auxiliary {
  const { path } = source;
  const fail = (word: Word | undefined, cause: string): never => {
    throw new FileError(path, word?.line, cause);
  };
  const { values, mps } = collect(source, fail);
  const numbers = (key: string) =>
    values[key].map((word) => {
      const value = parseNumber(word.text);
      return Math.abs(value) < MAX_COEFFICIENT
        ? value
        : fail(word, numberFault(`the value of ${key}`, word.text, MAX_COEFFICIENT));
    });
  const checkCount = (key: "N" | "M", listed: string, what: string) => {
    const [word] = values[key];
    const label = key === "N" ? "N (@NUMVARS)" : "M (@NUMCONSTRS)";
    if (!word) {
      fail(values[listed][0], `${label}, the number of the follower's ${what}, is missing`);
    }
    if (!/^\d+$/.test(word.text)) {
      fail(word, `${label} must be a whole number; found ${show(word.text)}`);
    }
    if (Number(word.text) === values[listed].length) return;
    fail(
      word,
      `${label} is ${word.text}, but the file lists ${values[listed].length} ${what} (${listed})`,
    );
  };
  checkCount("N", "LC", "columns");
  checkCount("N", "LO", "objective coefficients");
  checkCount("M", "LR", "rows");
  if (values.LC.length === 0) fail(values.N[0], "the follower must have a column");
  const named = senseOf(values.OS[0]?.text ?? "");
  const [sign = 1] = named ? [named] : numbers("OS");
  if (Math.abs(sign) !== 1) {
    fail(
      values.OS[0],
      `OS must be 1 (minimise) or -1 (maximise); found ${show(values.OS[0].text)}`,
    );
  }
  const auxiliary = { path, columns: values.LC, rows: values.LR, costs: numbers("LO"), sign, mps };
  if (values.IC.length + values.IB.length === 0) return auxiliary;
  checkCount("N", "IC", "interdiction costs");
  if (values.IB.length === 0) fail(values.IC.at(-1), "IB, the interdiction budget, is missing");
  return {
    ...auxiliary,
    interdiction: { costs: numbers("IC"), budget: numbers("IB")[0], line: values.IB[0].line },
  };
}

/** The words that follow each key. A section's words go under the keys that they stand for. */
function collect(source: Source, fail: (word: Word | undefined, cause: string) => never) {
  const values: Record<string, Reference[]> = Object.fromEntries(KEYS.map((key) => [key, []]));
  const words = wordsOf(source);
  let mps: Word | undefined;
  let section: "LC" | "LR" | undefined;
  let isEmpty = true;
  const add = (key: string, word: Word, isName = false) => {
    if (SINGLE_KEYS.includes(key) && values[key].length > 0) {
      fail(word, `${key} is given twice, first on line ${values[key][0].line}`);
    }
    // An interdiction problem has up to two rows for each column.
    if (values[key].push({ ...word, isName }) > 2 * MAX_DIMENSION) {
      fail(word, `more columns or rows than the limit of ${MAX_DIMENSION}`);
    }
  };
  const after = (word: Word): Word => {
    const { value } = words.next();
    return value && value.text[0] !== "@"
      ? value
      : fail(word, `${show(word.text)} has no value after it`);
  };
  // Sections need no end mark, and a name may spell a key; so a key ends one only when it is full.
  const isFull = () =>
    values[section!].length >= Number(values[section === "LC" ? "N" : "M"][0]?.text);
  for (const word of words) {
    isEmpty = false;
    const upper = word.text.toUpperCase();
    const key = SYNONYMS.get(upper) ?? upper;
    if (section && (upper[0] === "@" || (KEYS.includes(key) && isFull()))) section = undefined;
    if (section) {
      add(section, word, true);
      if (section === "LC") add("LO", after(word));
    } else if (KEYS.includes(key)) add(key, after(word));
    else if (key === "@VARSBEGIN") section = "LC";
    else if (ROW_MARKS.includes(key)) section = "LR";
    else if (key === "@MPS") mps = after(word);
    else if (key === "@LP") {
      fail(word, "@LP is not supported; save the program as an MPS file, and name it under @MPS");
    } else if (key !== "@NAME" && !END_MARKS.includes(key)) {
      fail(
        word,
        `unknown key ${show(word.text)}; an auxiliary file has ${
          KEYS.join(", ")
        } and sections such as @VARSBEGIN`,
      );
    }
  }
  if (isEmpty) fail(undefined, "is empty");
  return { values, mps };
}

/** The file's name is one word, spaces included, and the problem's name is left out. */
function* wordsOf(source: Source): Generator<Word, undefined> {
  let pending: string | undefined;
  for (const { number: line, words, text } of linesOf(source)) {
    let name: string[] = [];
    const marks = words.map((word) => word.toUpperCase());
    for (const [k, word] of words.entries()) {
      if (pending && word[0] !== "@") {
        name.push(word);
        if (k + 1 < words.length && words[k + 1][0] !== "@") continue;
        const whole = name.length === words.length ? text.trim() : name.join(" ");
        if (pending === "@MPS") yield { text: whole, line };
        [pending, name] = [undefined, []];
      } else {
        pending = ["@NAME", "@MPS"].find((mark) => mark === marks[k]);
        yield { text: word, line };
      }
    }
  }
}
