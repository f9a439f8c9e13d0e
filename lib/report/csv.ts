import { stringifyCsv } from "../std.ts";
import { oneLine } from "./escape.ts";

/** A spreadsheet would run text that starts so as a formula. */
const FORMULA_START = /^\s*[=+\-@]/;

/** Rows with a heading line. Numbers keep every digit, and null is an empty field. */
export function toCsv(rows: readonly Record<string, unknown>[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const inert = (value: unknown) =>
    typeof value === "string" ? oneLine(value).replace(FORMULA_START, "'$&") : value;
  const lines = [columns, ...rows.map((row) => columns.map((name) => row[name]))];
  return stringifyCsv(lines.map((line) => line.map(inert)));
}
