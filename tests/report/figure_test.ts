import { planPaper } from "../../lib/experiment/mod.ts";
import { displayData } from "../../lib/report/display.ts";
import { betaFigure, convergenceFigure, figure } from "../../lib/report/mod.ts";
import { document, Plot } from "../../lib/report/plot.ts";
import { logScale } from "../../lib/report/scales.ts";
import {
  exploitFigure,
  surrogateFigure,
  sweepFigure,
  tradeoffFigure,
} from "../../notebooks/analysis/reproduction.ts";
import { getProblem } from "../../problems/mod.ts";
import { assert, assertEquals, assertThrows } from "../deps.ts";
import { fakeRecord, recorded } from "../experiment/support.ts";

function parse({ svg }) {
  const holder = document.createElement("div");
  holder.innerHTML = svg;
  return holder;
}

Deno.test("figure keeps every label as text", () => {
  const text = '<script>"a" & b</script>';
  const panels = [{ title: text, plot: { marks: [Plot.dot([[1, 2]])] } }];
  const legend = [{ label: text, colour: text }];
  const drawn = parse(figure({ title: text, xLabel: text, yLabel: text, panels, legend }));
  assertEquals(drawn.querySelector("script"), null);
  assertEquals([...drawn.querySelectorAll("text")].filter((t) => t.textContent === text).length, 5);
});

Deno.test("figure writes any text as well-formed XML, in attributes too", () => {
  const text = 'R&D <b> &quot; d="1.23456" \u001b[2J\uffff';
  const marks = [Plot.text([[1, 2]], { text: () => text, ariaLabel: () => text })];
  const panels = [{ title: text, plot: { marks, ariaDescription: text } }];
  const legend = [{ label: text, colour: text }];
  const { svg } = figure({ title: text, xLabel: text, yLabel: text, panels, legend });
  const written = "R&amp;D &lt;b&gt; &amp;quot; d=&quot;1.23456&quot;  [2J ";
  assertEquals([svg.split(written).length - 1, svg.split("[2J").length - 1], [11, 11]);
});

Deno.test("a figure is displayed as SVG, and as an HTML image of the same SVG", async () => {
  const drawn = { title: '"β" <b>', svg: "<svg><text>β</text></svg>" };
  const data = displayData(drawn);
  assertEquals(data["image/svg+xml"], drawn.svg);
  const image = parse({ svg: data["text/html"] }).querySelector("img");
  assertEquals(image.getAttribute("alt"), drawn.title);
  assertEquals(await (await fetch(image.getAttribute("src"))).text(), drawn.svg);
});

Deno.test("every figure is one SVG with no undefined coordinate", async () => {
  const records = await recorded(planPaper({ problems: ["P6", "SMD2"] }));
  const history = [1, 2].map((n) => ({
    followerEvaluations: 10 ** n,
    value: 2 - n,
    feasible: true,
  }));
  for (
    const drawn of [
      ...["error", "savings", "gap"].map((name) => betaFigure(name, records)),
      betaFigure("gap", [fakeRecord({ gap: Infinity }), fakeRecord({ beta: 1 })]),
      sweepFigure(records),
      tradeoffFigure(records),
      exploitFigure(records),
      surrogateFigure(getProblem("P16"), [1, 4]),
      convergenceFigure({ run: { history } }, 0),
    ]
  ) {
    assertEquals([...parse(drawn).children].map((child) => child.localName), ["svg"]);
    assert(parse(drawn).querySelector("svg svg circle"), drawn.title);
    assert(!/NaN|undefined|Infinity/.test(drawn.svg), drawn.title);
  }
});

Deno.test("betaFigure draws a panel for each variant, with the paper's four points", async () => {
  const drawn = parse(betaFigure("savings", await recorded(planPaper({ problems: ["SMD1"] }))));
  const diamonds = (panel) => panel.querySelectorAll('[aria-label="dot"] path').length;
  assertEquals([...drawn.querySelectorAll("svg svg")].map(diamonds), [4, 4]);
});

Deno.test("betaFigure says what is missing", () => {
  assertThrows(() => betaFigure("savings", [fakeRecord({ beta: 0.5 })]), RangeError, "at beta 0");
  assertThrows(() => betaFigure("error", []), RangeError, "nested-de");
});

Deno.test("logScale spans whole decades, and pins 0 and Infinity to its ends", () => {
  const { domain, transform } = logScale([0, 30, Infinity], 1e-2);
  assertEquals([domain, [0, Infinity].map(transform)], [[0.01, 100], [0.01, 100]]);
});
