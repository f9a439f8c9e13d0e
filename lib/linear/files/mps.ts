// MPS files, free or fixed. HiGHS has a reader, but it names no line and skips what it cannot place.
import { show } from "../../input/check.ts";
import {
  asBound,
  type Column,
  MAX_COEFFICIENT,
  MAX_COEFFICIENTS,
  MAX_DIMENSION,
  type Row,
} from "../program.ts";
import {
  FileError,
  type Line,
  linesOf,
  numberFault,
  parseNumber,
  senseOf,
  type Source,
} from "./text.ts";

/** The contents of a file. Costs are as written, whatever the sense. No N row is among `rows`. */
export interface Mps {
  path: string;
  /** -1 where the objective is maximised. */
  sign: number;
  offset: number;
  warnings: string[];
  columns: Column[];
  rows: Row[];
  columnIndex: Map<string, number>;
  rowIndex: Map<string, number>;
}

const SECTIONS = [
  "NAME",
  "OBJSENSE",
  "OBJNAME",
  "ROWS",
  "COLUMNS",
  "RHS",
  "RANGES",
  "BOUNDS",
  "ENDATA",
];
const UNSUPPORTED = [
  "QUADOBJ",
  "QMATRIX",
  "QSECTION",
  "QCMATRIX",
  "CSECTION",
  "SOS",
  "SETS",
  "INDICATORS",
  "LAZYCONS",
  "USERCUTS",
  "GENCONS",
  "PWLOBJ",
];
const VALUED_BOUNDS = ["UP", "LO", "FX", "LI", "UI"];
const BARE_BOUNDS = ["FR", "MI", "PL", "BV"];
/** PuLP records the sense only in a comment at the top. */
const PULP_SENSE = /^\s*\*\s*SENSE:\s*(\w+)/i;
/** Where the six fields of the fixed format start and end. */
const FIELDS = [[1, 3], [4, 12], [14, 22], [24, 36], [39, 47], [49, 61]];

/** A file that is too large in one format is so in the other, and need not be read again. */
class TooLarge extends FileError {}

export function parseMps(source: Source): Mps {
  try {
    return new MpsReader(source, false).read();
  } catch (free) {
    if (free instanceof TooLarge) throw free;
    // Only the fixed format lets a name hold a space. The reading that gets further is the one meant.
    try {
      return new MpsReader(source, true).read();
    } catch (fixed) {
      const reach = (error: unknown) => error instanceof FileError ? error.line ?? 0 : Infinity;
      throw reach(fixed) > reach(free) ? fixed : free;
    }
  }
}

class MpsReader {
  readonly #mps: Mps;
  #line?: number;
  #objective?: string;
  readonly #freeRows = new Set<string>();
  readonly #rowTypes: string[] = [];
  readonly #given = { RHS: new Map<string, number>(), RANGES: new Map<string, number>() };
  readonly #sets = new Map<string, Set<string>>();
  #coefficients = 0;
  #inMarkers = false;
  #column?: string;
  readonly #rowsOfColumn = new Set<string>();
  /** Integer columns that have had no bound yet, and so are binary. */
  readonly #binary = new Set<Column>();
  readonly #hasLower = new Set<Column>();

  constructor(readonly source: Source, readonly fixed: boolean) {
    const { path } = source;
    this.#mps = {
      path,
      sign: senseOf(PULP_SENSE.exec(source.text)?.[1] ?? "") ?? 1,
      warnings: [],
      offset: 0,
      columns: [],
      rows: [],
      columnIndex: new Map(),
      rowIndex: new Map(),
    };
  }

  read(): Mps {
    let section = "";
    for (const line of linesOf(this.source)) {
      this.#line = line.number;
      const header = this.#header(line, section);
      if (header === "ENDATA") return this.#finish();
      section = header ?? section;
      const words = header ? line.words.slice(1) : this.#fields(line);
      if (words.length === 0 || header === "NAME") continue;
      if (section === "OBJSENSE") this.#readSense(words);
      else if (section === "OBJNAME") this.#objective = words.join(" ");
      else if (section === "ROWS") this.#readRow(words);
      else if (section === "COLUMNS") this.#readColumn(words);
      else if (section === "RHS" || section === "RANGES") this.#readSide(section, words);
      else if (section === "BOUNDS") this.#readBound(words);
      else this.#fail(`expected the section ROWS of an MPS file; found ${show(words[0])}`);
    }
    this.#fail(this.#line ? "the file ends without ENDATA; it may be cut short" : "is empty");
  }

  #fail(cause: string): never {
    throw new FileError(this.source.path, this.#line, cause);
  }

  #refuse(what: string, limit: number): never {
    throw new TooLarge(this.source.path, this.#line, `more ${what} than the limit of ${limit}`);
  }

  /** Indentation is lost too easily to tell a header by: `RHS` is also the usual name of a set. */
  #header({ words, text }: Line, section: string): string | undefined {
    const word = words[0].toUpperCase();
    const inPreamble = SECTIONS.indexOf(section) < SECTIONS.indexOf("ROWS");
    if (SECTIONS.includes(word) && (words.length === 1 || inPreamble)) return word;
    if (UNSUPPORTED.includes(word) && words.length <= 2 && text[0] !== " ") {
      this.#fail(
        `the section ${word} is not supported: both levels must be linear or mixed-integer`,
      );
    }
    if (words.length === 1 && !inPreamble) {
      this.#fail(`unknown section, or a line cut short: ${show(words[0])}`);
    }
  }

  #fields({ text, words }: Line): string[] {
    if (!this.fixed) {
      const comment = words.findIndex((word, k) => k >= 2 && word === "$");
      return comment < 0 ? words : words.slice(0, comment);
    }
    const fields = FIELDS.map(([from, to]) => text.slice(from, to).trim()).filter(Boolean);
    if (fields.join(" ").replace(/\s+/g, " ") === words.join(" ")) return fields;
    this.#fail("the line does not keep to the columns of the fixed format, as those before it do");
  }

  #number(what: string, word: string, limit = Infinity): number {
    const value = parseNumber(word);
    if (Math.abs(value) < limit || (limit === Infinity && !Number.isNaN(value))) {
      return asBound(value);
    }
    this.#fail(numberFault(what, word, limit));
  }

  #readSense(words: string[]): void {
    this.#mps.sign = senseOf(words.join(" ")) ??
      this.#fail(`OBJSENSE must be MIN or MAX; found ${show(words.join(" "))}`);
  }

  #readRow(words: string[]): void {
    const [type, name] = [words[0].toUpperCase(), words[1]];
    if (words.length !== 2 || !["N", "L", "G", "E"].includes(type)) {
      this.#fail(`a row must be N, L, G or E and then a name; found ${show(words.join(" "))}`);
    }
    const { rows, rowIndex } = this.#mps;
    if (rowIndex.has(name) || this.#freeRows.has(name)) {
      this.#fail(`the row ${show(name)} is declared twice`);
    }
    if (rows.length + this.#freeRows.size > MAX_DIMENSION) {
      this.#refuse("rows", MAX_DIMENSION);
    }
    if (type === "N") {
      this.#objective ??= name;
      this.#freeRows.add(name);
      return;
    }
    rowIndex.set(name, rows.length);
    rows.push({ indices: [], values: [], lower: -Infinity, upper: Infinity });
    this.#rowTypes.push(type);
  }

  /** The row of that name, or undefined for an N row. */
  #row(name: string): Row | undefined {
    const index = this.#mps.rowIndex.get(name);
    if (index !== undefined) return this.#mps.rows[index];
    if (!this.#freeRows.has(name)) this.#fail(`unknown row ${show(name)}: it is not in ROWS`);
  }

  #readColumn(words: string[]): void {
    if (
      /^'MARKER'$/i.test(words[1]) ||
      (words.length === 3 && /^'?MARKER'?$/i.test(words[1]) && /^'?INT(ORG|END)'?$/i.test(words[2]))
    ) {
      const marker = /^'?INT(ORG|END)'?$/.exec(words.at(-1)!.toUpperCase());
      if (!marker) this.#fail(`a marker must be 'INTORG' or 'INTEND'; found ${show(words.at(-1))}`);
      this.#inMarkers = marker[1] === "ORG";
      return;
    }
    if (words.length % 2 === 0 || words.length < 3) {
      this.#fail(`expected a column and pairs of row and value; found ${show(words.join(" "))}`);
    }
    const { columns } = this.#mps;
    if (words[0] !== this.#column) this.#startColumn(words[0]);
    for (let k = 1; k < words.length; k += 2) {
      const row = this.#row(words[k]);
      const value = this.#number("a coefficient", words[k + 1], MAX_COEFFICIENT);
      if (this.#rowsOfColumn.has(words[k])) {
        this.#fail(`the column ${show(words[0])} is in the row ${show(words[k])} twice`);
      }
      this.#rowsOfColumn.add(words[k]);
      if (words[k] === this.#objective) columns.at(-1)!.cost = value;
      if (!row || value === 0) continue;
      if (++this.#coefficients > MAX_COEFFICIENTS) {
        this.#refuse("coefficients", MAX_COEFFICIENTS);
      }
      row.indices.push(columns.length - 1);
      row.values.push(value);
    }
  }

  #startColumn(name: string): void {
    const { columns, columnIndex } = this.#mps;
    if (columnIndex.has(name)) {
      this.#fail(`the lines of the column ${show(name)} must stand together`);
    }
    if (columns.length === MAX_DIMENSION) {
      this.#refuse("columns", MAX_DIMENSION);
    }
    const column = { cost: 0, lower: 0, upper: Infinity, integer: this.#inMarkers };
    columnIndex.set(name, columns.length);
    columns.push(column);
    if (column.integer) this.#binary.add(column);
    this.#column = name;
    this.#rowsOfColumn.clear();
  }

  /** Of several sets in a section the first counts, as for HiGHS and Cbc. */
  #isOtherSet(section: string, name: string): boolean {
    const sets = this.#sets.get(section) ?? new Set([name]);
    const [first] = sets;
    if (!sets.has(name) && sets.size === 1) {
      this.#mps.warnings.push(
        `The section ${section} has several sets. Only the first, ${
          show(first)
        }, was read, and not ${show(name)}.`,
      );
    }
    this.#sets.set(section, sets.add(name));
    return name !== first;
  }

  #readSide(section: "RHS" | "RANGES", words: string[]): void {
    // An odd count of words starts with the name of the set.
    if (words.length % 2 === 1 && this.#isOtherSet(section, words[0])) return;
    for (let k = words.length % 2; k < words.length; k += 2) {
      const name = words[k];
      const limit = this.#row(name) ? Infinity : MAX_COEFFICIENT;
      if (this.#given[section].has(name)) {
        this.#fail(`the row ${show(name)} is in ${section} twice`);
      }
      this.#given[section].set(name, this.#number(`the ${section} value`, words[k + 1], limit));
    }
  }

  #readBound(words: string[]): void {
    const { columns, columnIndex } = this.#mps;
    const type = words[0].toUpperCase();
    const valued = VALUED_BOUNDS.includes(type);
    if (!valued && !BARE_BOUNDS.includes(type)) {
      this.#fail(
        `a bound must be one of ${[...VALUED_BOUNDS, ...BARE_BOUNDS].join(", ")}; found ${
          show(words[0])
        }`,
      );
    }
    // The name of the set may be left out, and a bare bound may carry a value that means nothing.
    const hasSet = words.length === 4 ||
      (words.length === 3 &&
        (valued
          ? !columnIndex.has(words[1])
          : columnIndex.has(words[2]) || !columnIndex.has(words[1])));
    const [name, word] = words.slice(hasSet ? 2 : 1);
    if (words.length > 4 || (valued && word === undefined)) {
      this.#fail(
        `expected ${type}, a set, a column${valued ? " and a value" : ""}; found ${
          show(words.join(" "))
        }`,
      );
    }
    const column = columns[
      columnIndex.get(name) ?? this.#fail(`unknown column ${show(name)}: it is not in COLUMNS`)
    ];
    if (hasSet && this.#isOtherSet("BOUNDS", words[1])) return;
    const value = valued ? this.#number("a bound", word) : 0;
    if (["LO", "LI", "FX", "MI", "FR", "BV"].includes(type)) {
      column.lower = type === "MI" || type === "FR" ? -Infinity : value;
      this.#hasLower.add(column);
    }
    if (["UP", "UI", "FX"].includes(type)) column.upper = value;
    if (type === "PL" || type === "FR") column.upper = Infinity;
    if (type === "BV") column.upper = 1;
    if (["LI", "UI", "BV"].includes(type)) column.integer = true;
    if (column.lower === Infinity || column.upper === -Infinity) {
      this.#fail(`the bound ${word} leaves ${show(name)} no value`);
    }
    this.#binary.delete(column);
  }

  #finish(): Mps {
    const mps = this.#mps;
    if (mps.columns.length === 0) this.#fail("the file has no columns");
    if (this.#objective !== undefined && !this.#freeRows.has(this.#objective)) {
      this.#fail(`OBJNAME names ${show(this.#objective)}, which is no N row`);
    }
    for (const column of mps.columns) {
      if (this.#binary.has(column)) column.upper = 1;
      // The format's rule: a negative upper bound alone frees the column below.
      if (column.upper < 0 && !this.#hasLower.has(column)) column.lower = -Infinity;
    }
    mps.offset = 0 - (this.#given.RHS.get(this.#objective ?? "") ?? 0);
    for (const [name, i] of mps.rowIndex) {
      const [row, type] = [mps.rows[i], this.#rowTypes[i]];
      const side = this.#given.RHS.get(name) ?? 0;
      const range = this.#given.RANGES.get(name) ?? (type === "E" ? 0 : Infinity);
      const reachesDown = type === "L" || (type === "E" && range < 0);
      const far = Number.isFinite(range)
        ? side + (reachesDown ? -1 : 1) * Math.abs(range)
        : reachesDown
        ? -Infinity
        : Infinity;
      [row.lower, row.upper] = reachesDown ? [far, side] : [side, far];
      if (row.lower === Infinity || row.upper === -Infinity) {
        this.#fail(`the infinite RHS of ${show(name)} can never be met`);
      }
    }
    return mps;
  }
}
