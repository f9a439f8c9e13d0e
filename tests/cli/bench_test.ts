import { parseArguments } from "../../lib/cli/arguments.ts";
import { benchOutput, FORMATS } from "../../lib/cli/bench_output.ts";
import { benchPlan, changesReading, PLAN_FLAGS } from "../../lib/cli/bench_plan.ts";
import { printable } from "../../lib/cli/command.ts";
import { planPaper } from "../../lib/experiment/mod.ts";
import { appendRecord, readRecords } from "../../lib/experiment/store.ts";
import { PAPER_ROWS } from "../../problems/mod.ts";
import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertStringIncludes,
  assertThrows,
} from "../deps.ts";
import { fakeRecord, MODULES, recorded, tempFolder, writeModule } from "../experiment/support.ts";
import { launchTask, until } from "../processes.ts";

function start(line: string, ...more: string[]) {
  return launchTask("bench", [...line.split(" "), ...more]);
}

Deno.test("bench prints JSON with the paper's keys, and its progress elsewhere", async () => {
  const { code, out, err } = await start("--problems p14 --beta 0,0.8 --runs 2 --format json")
    .ended;
  const rows = JSON.parse(out);
  assertEquals([code, rows.length, rows[1].paperUlfeMedian], [0, 2, 453]);
  for (const key of [...Object.keys(PAPER_ROWS[0]), "solved", "false"]) assert(key in rows[0], key);
  assertMatch(err, /^0 of 4 runs\n(.*\n)*4 runs computed in .*\n$/);
});

Deno.test("bench reports solved and false runs of the adaptive method", async () => {
  const { out } = await start("--method adaptive --problems P1 --runs 2").ended;
  assertStringIncludes(out, "adaptive: 2 of 2 runs solved, 0 false");
});

Deno.test("bench runs modules, with or without a known optimum, beside test problems", async () => {
  using folder = tempFolder();
  const chatty = writeModule(`${folder.path}/chatty.ts`, undefined, "console.log('loaded');");
  const line = "--method adaptive --runs 1 --format json --problems";
  const { out } = await start(line, `P1,${MODULES}/responding.ts`, chatty).ended;
  const rows = JSON.parse(out);
  assertEquals(rows.map((row) => [row.optimum, row.solved]), [[100, 1], [2, 1], [null, null]]);
  assertAlmostEquals(rows[2].ulMedian, 2, 1e-4);
});

Deno.test("bench answers a mistake with one line and code 1", async () => {
  assertEquals(await start("--bta 0").ended, {
    code: 1,
    out: "",
    err: "bench: no option --bta; did you mean --beta?\n",
  });
});

Deno.test("bench has help and a list", async () => {
  const [help, list] = await Promise.all(["-h", "--list"].map((flag) => start(flag).ended));
  for (const flag of PLAN_FLAGS) assertStringIncludes(help.out, `--${flag} `);
  assertMatch(list.out, /^SMD12 +5 +5 /m);
});

for (const [signal, code] of [["SIGINT", 130], ["SIGKILL", 137]]) {
  const ignore = Deno.build.os === "windows";
  Deno.test(`bench resumes after ${signal}`, { ignore }, async () => {
    using folder = tempFolder();
    const line = "--problems P14 --beta 0.8 --workers 1 --out";
    await using first = start(line, folder.file, "--runs", "5000");
    await until(async () => (await readRecords(folder.file)).size >= 2);
    assertEquals((await first.kill(signal)).code, code);
    const [{ seed }] = (await readRecords(folder.file)).values();
    const { err } = await start(line, folder.file, "--seed", `${seed}`, "--runs", "1").ended;
    assertStringIncludes(err, "0 runs computed in 0s, 1 taken from the file");
  });
}

Deno.test("the flags of bench are checked in the user's words", () => {
  const plan = (line: string) =>
    benchPlan(parseArguments(line.split(" "), { values: PLAN_FLAGS, switches: [] }).values);
  assertEquals(
    plan("-- --problems smd2 --reading as-printed --variant best --beta=0 --runs 1 --seed 9"),
    [
      { problem: "SMD2", options: { method: "nested-de", variant: "best", beta: 0 }, seed: 9 },
    ],
  );
  for (
    const [line, message] of [
      ["--beta -1", "--beta must be a number from 0 to 1; received -1"],
      ["--beta 0,,1", "--beta must have no empty item"],
      ["--runs many", 'received "many"'],
      ["--runs", "--runs needs a value"],
      ["--runs 1 --runs 2", "--runs must be given once"],
      ["P1", '"P1" follows no option'],
      ["--effort 2", "--effort needs --method adaptive"],
      ["--method adaptive --beta 0", "--beta needs --method nested-de"],
      ["--reading run", "--reading must"],
      ["--method adaptive --reading as-run", "--reading needs --method nested-de"],
      ["--problems standrad", 'did you mean "standard"'],
    ]
  ) assertThrows(() => plan(line), Error, message);
});

Deno.test("bench reads the paper's problems as run, and others as printed", () => {
  const readings = (flags) =>
    benchPlan({ problems: "P1,p2-as-run,TP1,a.ts", beta: "0", runs: "1", ...flags })
      .map(({ options }) => options.reading);
  assertEquals(readings({}), ["as-run", "as-run", undefined, undefined]);
  assertEquals(readings({ reading: "as-run" }), Array(4).fill("as-run"));
});

Deno.test("bench goes on as printed with a file that has only such runs, and says so", async () => {
  using folder = tempFolder();
  const [record] = await recorded(planPaper({ problems: ["P14"], betas: [0], runs: 1 }));
  const run = (...more) => start("--problems P14 --beta 0 --runs 1 --out", folder.file, ...more);
  appendRecord(folder.file, { ...record, key: "other", problem: "TP1" });
  assertEquals(await changesReading(benchPlan({}), folder.file), false);
  appendRecord(folder.file, record);
  const printed = await run().ended;
  assertMatch(printed.err, /only as-printed runs.*\n0 runs computed in 0s, 1 taken/);
  assertStringIncludes(printed.out, "P13 to P19, as printed");
  assertStringIncludes((await run("--reading", "as-run").ended).out, "P13 to P19, as run");
  assertEquals(await changesReading(benchPlan({}), folder.file), false);
});

Deno.test("bench prints no control character of a module's name", () => {
  const problem = "a\u001b[2J\u009b.ts";
  const records = [fakeRecord({ problem, module: { digest: "0" } })];
  const printed = (format) => printable(benchOutput(records, format));
  for (const format of FORMATS) {
    assertEquals(printed(format).match(/[^\P{Cc}\n]/gu), null, format);
  }
  assertEquals(JSON.parse(printed("json"))[0].problem, problem);
});

Deno.test("bench with no flags prints Tables I to VI", async () => {
  const titles = benchOutput(await recorded(benchPlan({})), "table").match(/^Table \w+/gm);
  assertEquals(titles.join(), "Table I,Table II,Table III,Table IV,Table V,Table VI");
});

Deno.test("bench prints a line of CSV or Markdown for each row", async () => {
  const records = await recorded(planPaper({ problems: ["P2"], runs: 1 }));
  assertEquals(benchOutput(records, "csv").match(/^P2,nested-de,target-to-rand,/gm).length, 4);
  assertEquals(benchOutput(records, "markdown").match(/^\|/gm).length, 2 * (2 + 4));
});
