import { toCsv } from "../../lib/report/csv.ts";
import { displayData } from "../../lib/report/display.ts";
import { formatNumber } from "../../lib/report/format.ts";
import { outcomeTable } from "../../lib/report/outcome_table.ts";
import { progressBar, progressText } from "../../lib/report/progress.ts";
import { toHtml, toMarkdown, toText } from "../../lib/report/table.ts";
import { assert, assertEquals, assertStringIncludes } from "../deps.ts";
import { fakeRecord } from "../experiment/support.ts";

Deno.test("formatNumber keeps four digits, and counts whole", () => {
  assertEquals(
    [0, 99.996, -0.012345, 4.2e-5, 1234567, Infinity].map(formatNumber),
    ["0", "100", "-0.01235", "4.2e-5", "1,234,567", "Infinity"],
  );
});

Deno.test("toText aligns our figures and the published ones", () => {
  const rows = [
    ["P1", { ours: 1.5, theirs: 20, differs: true }],
    [null, { ours: 10, theirs: 9, differs: false }],
  ];
  assertEquals(
    toText({ title: "T", columns: ["Name", "F"], rows }).split("\n"),
    ["T", "", "Name          F", "----  ---------", "P1    1.5 (20)*", "       10 (9)"],
  );
});

Deno.test("text stays text in HTML, Markdown and CSV", () => {
  const text = "<b>a|b</b>\n*c*";
  const table = { title: text, columns: [text], rows: [[text]], note: text };
  assert(!toHtml(table).includes("<b>a"));
  assertStringIncludes(toMarkdown(table), "| \\<b\\>a\\|b\\</b\\> \\*c\\* |");
  assertEquals(
    toCsv([{ a: "=1+1", b: -1, c: null, d: 'x,"y"' }]),
    `a,b,c,d\r\n'=1+1,-1,,"x,""y"""\r\n`,
  );
});

Deno.test("no control character in a name reaches a terminal or a CSV", () => {
  const name = "a\u001b[2J\u009b\r\n\u0000b";
  const table = { title: name, columns: [name], rows: [[name]], note: name };
  const figure = displayData({ title: name, svg: "" })["text/plain"];
  for (const text of [toText(table), toMarkdown(table), toHtml(table), figure]) {
    assertEquals(text.match(/[^\P{Cc}\n]/gu), null);
  }
  assertEquals(toCsv([{ [name]: name, "=b": "\u0000=1" }]), "a [2J b,'=b\r\na [2J b,' =1\r\n");
});

Deno.test("progress tells the time left from the pace so far", () => {
  const progress = { done: 10, total: 40, reused: 5, seconds: 25 };
  assertEquals(progressText(progress), "10 of 40 runs, about 1m 15s left");
  assertEquals(progressBar(progress, 8), "██░░░░░░");
});

Deno.test("outcomeTable leaves a gap that could not be measured empty", () => {
  const { columns, rows } = outcomeTable([fakeRecord({ gap: NaN })]);
  assertEquals(["Gap", "Worst gap"].map((name) => rows[0][columns.indexOf(name)]), [null, null]);
});
