import { planPaper } from "../../../lib/experiment/mod.ts";
import { paperTable } from "../../../lib/report/mod.ts";
import { TABLE_NUMBERS } from "../../../lib/report/paper_tables.ts";
import {
  agreementTable,
  archivedPredictionsTable,
  archiveSweepTable,
  claimsTable,
  differencesTable,
  planArchivedPredictions,
  planArchiveSweep,
  planDifferences,
  rowsTable,
} from "../../../notebooks/analysis/reproduction.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../../deps.ts";
import { fakeRecord, recorded } from "../../experiment/support.ts";

const DOCS = Deno.readTextFileSync(`${import.meta.dirname}/../../../docs/results.md`);

for (const reading of ["as-run", "as-printed"]) {
  Deno.test(`${reading}: the six tables, their summary and the docs count alike`, async () => {
    const records = await recorded(planPaper({ reading }));
    const cells = TABLE_NUMBERS.flatMap((number) => paperTable(number, records).rows.flat())
      .filter((cell) => cell?.theirs !== undefined);
    assertEquals(cells.length, 124 * 8 + 93);
    const count = `${cells.filter((cell) => !cell.differs).length} of 1,085`;
    assertStringIncludes(agreementTable(records).title, `${reading.replace("-", " ")}: ${count}`);
    assertStringIncludes(DOCS, count);
  });
}

Deno.test("rowsTable() counts a row's differing cells, and names it if most differ", () => {
  // The paper's P14 at β = 0 has the values 1 and 0, and hundreds of leader evaluations.
  const tableAt = (value) => rowsTable([1, 2].map(() => fakeRecord({ problem: "P14", value })));
  assertEquals(tableAt(1).rows, [["P14", 4]]);
  assertStringIncludes(tableAt(1).note, "in no row");
  assertEquals(tableAt(2).rows, [["P14", 6]]);
  assertStringIncludes(tableAt(2).note, "at β = 0, P14");
});

Deno.test("claimsTable() finds where the paper's own tables break a claim", async () => {
  const { rows } = claimsTable(await recorded(planPaper()));
  const inPaper = (words) => rows.find(([claim]) => claim.includes(words)).at(-1);
  assertEquals(inPaper("at or near the optimum"), "Fails on P19");
  assertEquals(inPaper("pass 75%"), "Fails on SMD3");
  assertEquals(inPaper("both variants solve"), "Holds");
  assertThrows(() => claimsTable([fakeRecord()]), RangeError, "they cover 1");
});

Deno.test("archiveSweepTable() finds the best fit at five archived responses", async () => {
  const { columns, rows: [[, ...errors]] } = archiveSweepTable(await recorded(planArchiveSweep(1)));
  assertEquals(columns[1 + errors.indexOf(Math.min(...errors))], "5");
  assertThrows(() => archiveSweepTable([fakeRecord()]), RangeError, "they cover 0");
});

Deno.test("differencesTable() tests the same cells in each row, and as printed fewest agree", async () => {
  const { rows } = differencesTable(await recorded(planDifferences(10)));
  const tallies = rows.map((row) => row.at(-1).split(" of ").map(Number));
  assertEquals(new Set(tallies.map(([, cells]) => cells)), new Set([24 * 8]));
  assert(tallies.slice(0, -1).every(([agreeing]) => agreeing > tallies.at(-1)[0]));
});

Deno.test("archivedPredictionsTable() and the docs count alike", async () => {
  const { rows } = archivedPredictionsTable(await recorded(planArchivedPredictions(10)));
  const docs = DOCS.replace(/ +/g, " ");
  for (const pair of [rows.slice(0, 2), rows.slice(3)]) {
    const sum = (column, part) =>
      pair.reduce((total, row) => total + Number(row[column].match(/\d+/g)[part]), 0);
    assertStringIncludes(docs, `of ${sum(1, 1)} | ${sum(1, 0)} | ${sum(2, 0)} |`);
  }
});
