import { cellsOf } from "../../lib/experiment/cell.ts";
import { planPaper } from "../../lib/experiment/mod.ts";
import { Random } from "../../lib/numerics/random.ts";
import { agrees, paperRowOf } from "../../lib/report/agreement.ts";
import { paperTable } from "../../lib/report/mod.ts";
import { TABLE_NUMBERS } from "../../lib/report/paper_tables.ts";
import { agreementTable, claimsTable } from "../../notebooks/analysis/reproduction.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../deps.ts";
import { fakeRecord, recorded } from "../experiment/support.ts";

const cellOf = (values: number[]) => cellsOf(values.map((value) => fakeRecord({ value })))[0];

Deno.test("agrees allows for the paper's rounding and no more", () => {
  assert(agrees(cellOf([225.14, 225.14]), "ulMedian", 225.1));
  assert(!agrees(cellOf([225.16, 225.16]), "ulMedian", 225.1));
  assert(!agrees(cellOf([1e-9, 1e-9]), "ulMean", 0));
});

Deno.test("agrees accepts about 95% of samples from one distribution, and few from another", () => {
  const random = new Random(1);
  const sample = () => Array.from({ length: 30 }, () => random.normal());
  const accepted = (shift: number) =>
    Array.from({ length: 100 }).filter(() =>
      agrees(cellOf(sample()), "ulMean", shift + sample().reduce((a, b) => a + b) / 30)
    ).length;
  const [same, shifted] = [accepted(0), accepted(1)];
  assert(same >= 89 && same < 100 && shifted < 10, `${same} and ${shifted} of 100`);
});

Deno.test("paperRowOf finds no row for settings that the paper did not run", () => {
  assertEquals(paperRowOf({ problem: "P1", options: { method: "nested-de" } }).ulfeMedian, 690);
  assertEquals(paperRowOf({ problem: "P1", options: { method: "nested-de", k: 3 } }), undefined);
});

Deno.test("the six tables, their summary and the docs count the same agreeing cells", async () => {
  const records = await recorded(planPaper());
  const cells = TABLE_NUMBERS.flatMap((number) => paperTable(number, records).rows.flat())
    .filter((cell) => cell?.theirs !== undefined);
  assertEquals(cells.length, 124 * 8 + 93);
  const count = `${cells.filter((cell) => !cell.differs).length} of 1,085`;
  assertStringIncludes(agreementTable(records).title, count);
  assertStringIncludes(
    Deno.readTextFileSync(`${import.meta.dirname}/../../docs/results.md`),
    count,
  );
});

Deno.test("claimsTable finds where the paper's own tables break a claim", async () => {
  const { rows } = claimsTable(await recorded(planPaper()));
  const inPaper = (words) => rows.find(([claim]) => claim.includes(words))[2];
  assertEquals(inPaper("at or near the optimum"), "Fails on P19");
  assertEquals(inPaper("pass 75%"), "Fails on SMD3");
  assertEquals(inPaper("both variants solve"), "Holds");
  assertThrows(() => claimsTable([fakeRecord()]), RangeError, "they cover 1");
});
