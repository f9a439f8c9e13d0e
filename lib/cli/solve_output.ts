// What `solve` prints at the end.
import { frontTable } from "../report/front_table.ts";
import { type Answer, answerRows, frontRows, type Row } from "../report/result_text.ts";
import { toText } from "../report/table.ts";
import type { FrontProgress, Progress } from "../result.ts";
import type { Verification } from "../verify.ts";

/** Lines of a label and a text. One without a text is left out. */
export function labelled(rows: readonly Row[]): string {
  return rows.flatMap(([label, text]) =>
    text ? text.split("\n").map((line, i) => (i === 0 ? label : "").padEnd(10) + line) : []
  ).join("\n");
}

export function answerText(answer: Answer): string {
  return labelled(answerRows(answer));
}

export function frontText(front: FrontProgress): string {
  return `${toText(frontTable(front))}\n\n${labelled(frontRows(front))}`;
}

export function answerJson({ pair, check }: { pair: Progress; check?: Verification }): string {
  return JSON.stringify({ ...pair, check: check ?? null }, null, 2);
}
