import { stringifyCsv } from "../std.ts";

/** A spreadsheet would run text that starts so as a formula. */
const FORMULA_START = /^[=+\-@\t\r]/;

/** Rows with a heading line. Numbers keep every digit, and null is an empty field. */
export function toCsv(rows: readonly Record<string, unknown>[]): string {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const inert = (value: unknown) =>
    typeof value === "string" && FORMULA_START.test(value) ? `'${value}` : value;
  return stringifyCsv([columns, ...rows.map((row) => columns.map((name) => inert(row[name])))]);
}
