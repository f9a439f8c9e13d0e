import { cellsOf } from "../../lib/experiment/cell.ts";
import { Random } from "../../lib/numerics/random.ts";
import { agrees, paperRowOf } from "../../lib/report/agreement.ts";
import { assert, assertEquals } from "../deps.ts";
import { fakeRecord } from "../experiment/support.ts";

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
