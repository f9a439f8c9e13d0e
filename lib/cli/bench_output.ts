import { type RunRecord, summarise } from "../experiment/mod.ts";
import { HEADINGS, paperRowOf } from "../report/agreement.ts";
import { toCsv } from "../report/csv.ts";
import { outcomeTable } from "../report/outcome_table.ts";
import { fitsPaperTables, paperTable, TABLE_NUMBERS } from "../report/paper_tables.ts";
import { type Table, toMarkdown, toText } from "../report/table.ts";

export const FORMATS = ["table", "markdown", "csv", "json"] as const;

/** What `bench` prints. */
export function benchOutput(records: RunRecord[], format: typeof FORMATS[number]): string {
  if (format === "json") return JSON.stringify(flatRows(records), null, 2);
  if (format === "csv") return toCsv(flatRows(records)).replaceAll("\r\n", "\n").trimEnd();
  return tablesOf(records).map(format === "table" ? toText : toMarkdown).join("\n\n");
}

function tablesOf(records: RunRecord[]): Table[] {
  return [
    ...TABLE_NUMBERS.map((number) => paperTable(number, records)),
    outcomeTable(records.filter((record) => !fitsPaperTables(record))),
  ].filter((table) => table.rows.length > 0);
}

/** The summary, with the paper's `ulMedian` as `paperUlMedian`, and so on. */
function flatRows(records: RunRecord[]): Record<string, unknown>[] {
  return summarise(records).map(({ options, reading, ...row }) => {
    const published = paperRowOf({ problem: row.problem, options });
    const columns = row.method === "nested-de" ? Object.keys(HEADINGS) : [];
    const beside = columns.map((column) => [
      `paper${column[0].toUpperCase()}${column.slice(1)}`,
      published?.[column as keyof typeof HEADINGS] ?? null,
    ]);
    // A follower that is only a solver has no gap.
    const gaps = Number.isNaN(row.gapMax) && { gapMedian: null, gapMax: null };
    // Last, for programs that read the columns by position.
    return { ...row, ...gaps, ...Object.fromEntries(beside), reading };
  });
}
