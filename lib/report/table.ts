// A table as data, and its three printed forms.
import { escapeMarkup, oneLine } from "./escape.ts";
import { formatNumber } from "./format.ts";

/** Our figure with someone else's beside it. */
export interface ComparedCell {
  /** Our figure. */
  ours: number;
  /** The published figure. */
  theirs: number;
  /** Whether the cell is marked with an asterisk. */
  differs: boolean;
}

/** Text is set to the left and numbers to the right. Null is an empty cell. */
export type TableCell = string | number | ComparedCell | null;

/** A table. All its text is plain: no markup is read. */
export interface Table {
  /** The caption. */
  title: string;
  /** The heading of each column. A table of labels and texts may have none. */
  columns: readonly string[];
  /** The cells. A row whose first cell is null continues the group above it. */
  rows: readonly (readonly TableCell[])[];
  /** A line under the table. */
  note?: string;
}

const MARK = "*";

function isCompared(cell: TableCell): cell is ComparedCell {
  return typeof cell === "object" && cell !== null;
}

/** A cell's own figure, and what stands beside it. */
function partsOf(cell: TableCell): [own: string, beside: string] {
  if (isCompared(cell)) {
    return [formatNumber(cell.ours), `(${formatNumber(cell.theirs)})${cell.differs ? MARK : ""}`];
  }
  return [typeof cell === "number" ? formatNumber(cell) : oneLine(cell ?? ""), ""];
}

function isText({ rows }: Table, column: number): boolean {
  return rows.every((row) => typeof (row[column] ?? "") === "string");
}

function widest(texts: string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}

function pad(text: string, width: number, left: boolean): string {
  const space = " ".repeat(width - text.length);
  return left ? text + space : space + text;
}

function headingsOf({ columns, rows }: Table): readonly string[] {
  return columns.length > 0 ? columns : (rows[0] ?? [""]).map(() => "");
}

/** The heading and the rows, every cell padded to its column's width. */
function alignedRows(table: Table, escape: (text: string) => string): string[][] {
  const columns = headingsOf(table).map((heading, j) => {
    const parts = table.rows.map((row) => partsOf(row[j] ?? null).map(escape));
    const besideWidth = widest(parts.map(([, beside]) => beside));
    const cells = parts.map(([own, beside]) =>
      besideWidth > 0 ? `${own} ${pad(beside, besideWidth, true)}` : own
    );
    cells.unshift(escape(oneLine(heading)));
    const [width, left] = [widest(cells), isText(table, j)];
    return cells.map((cell) => pad(cell, width, left));
  });
  return columns[0].map((_, i) => columns.map((column) => column[i]));
}

export function toText(table: Table): string {
  const [heading, ...rows] = alignedRows(table, (text) => text);
  const rule = heading.map((cell) => "-".repeat(cell.length));
  const lines = [...table.columns.length > 0 ? [heading, rule] : [], ...rows].map((row) =>
    row.join("  ").trimEnd()
  );
  return [table.title, "", ...lines, ...table.note ? [table.note] : []].map(oneLine).join("\n");
}

function escapeMarkdown(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>|&~$#]/g, "\\$&");
}

export function toMarkdown(table: Table): string {
  const [heading, ...rows] = alignedRows(table, escapeMarkdown);
  const rule = heading.map((cell, j) =>
    "-".repeat(Math.max(1, cell.length - 1)) + (isText(table, j) ? "-" : ":")
  );
  const lines = [heading, rule, ...rows].map((row) => `| ${row.join(" | ")} |`);
  const note = table.note ? ["", escapeMarkdown(table.note)] : [];
  return [`### ${escapeMarkdown(table.title)}`, "", ...lines, ...note].join("\n");
}

// Translucent colours suit light and dark pages alike, and the asterisk needs none.
const DIFFERS_STYLE = ";background:rgba(230,159,0,.2)";
/** The headings come again after this many rows. JupyterLab strips sticky ones from a notebook that is not trusted. */
const ROWS_IN_VIEW = 16;
const GROUP_STYLE = ' style="border-top:1px solid #888"';

export function toHtml(table: Table): string {
  const styles = headingsOf(table).map((_, j) =>
    isText(table, j) ? "text-align:left" : "text-align:right;white-space:nowrap"
  );
  const heading = table.columns.map((text, j) =>
    `<th style="${styles[j].split(";")[0]}">${escapeMarkup(text)}</th>`
  );
  const grouped = table.columns.length > 0 && table.rows.some((row) => row[0] === null);
  let sinceHeading = 0;
  const rows = table.rows.map((row) => {
    const isDue = ++sinceHeading > ROWS_IN_VIEW && row[0] !== null && heading.length > 0;
    if (isDue) sinceHeading = 1;
    const cells = row.map((cell, j) => {
      const [own, beside] = partsOf(cell).map(escapeMarkup);
      const style = styles[j] + (isCompared(cell) && cell.differs ? DIFFERS_STYLE : "");
      return `<td style="${style}">${own}${
        beside && ` <small style="opacity:.75">${beside}</small>`
      }</td>`;
    });
    return (isDue ? `<tr${GROUP_STYLE}>${heading.join("")}</tr>` : "") +
      `<tr${grouped && row[0] !== null ? GROUP_STYLE : ""}>${cells.join("")}</tr>`;
  });
  // Jupyter would read a pair of dollar signs as mathematics.
  return [
    `<div class="tex2jax_ignore mathjax_ignore"><p><b>${escapeMarkup(table.title)}</b></p>`,
    `<table style="table-layout:auto;margin-left:0">`,
    `${
      heading.length > 0 && rows.length > 0 ? `<thead><tr>${heading.join("")}</tr></thead>` : ""
    }<tbody>`,
    ...rows,
    `</tbody></table>${
      table.note ? `<p><small>${escapeMarkup(table.note)}</small></p>` : ""
    }</div>`,
  ].join("\n");
}
