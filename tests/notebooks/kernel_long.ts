import { assert, assertEquals, assertMatch, assertStringIncludes } from "../deps.ts";
import { needs } from "../needs.ts";
import { isInstalled, succeed } from "../processes.ts";
import { specifier } from "../support.ts";

/** Debian's Jupyter is only for Debian's own interpreter. */
const python = ["python3", "/usr/bin/python3"].find((name) =>
  isInstalled(name) &&
  new Deno.Command(name, { args: ["-c", "import jupyter_client"] }).outputSync().success
);

Deno.test(
  needs(
    "Jupyter",
    !!python,
    "in a notebook, runs show their progress, heed the stop button, and display their results",
  ),
  async () => {
    const cells = [
      `import { solve } from ${specifier("mod.ts")};
    const respond = (x) => new Promise((resolve) => setTimeout(() => resolve(x), 300));
    await solve({ leader: { bounds: [[0, 4], [0, 4]], objective: ([a], [, b]) => a + b }, follower: { respond } }, { effort: 100 })`,
      `import { planPaper, runExperiment } from ${specifier("lib/experiment/mod.ts")};
    import { convergenceFigure, liveProgress, outcomeTable } from ${specifier("lib/report/mod.ts")};
    const plan = planPaper({ problems: ["P14"], runs: 2000 });
    const records = await runExperiment(plan, { onProgress: liveProgress(), workers: 1 });
    records.length > 0 && records.length < plan.length`,
      "outcomeTable(records)",
      "convergenceFigure({ one: { history: [{ followerEvaluations: 1, value: 2, feasible: true }] } })",
    ];
    const { out } = await succeed(python, [
      `${import.meta.dirname}/press_stop.py`,
      Deno.execPath(),
      ...cells,
    ], { env: { NO_COLOR: "1" } });
    const outputs = JSON.parse(out);
    assertEquals(outputs.flat().filter(({ kind }) => kind === "error"), []);
    const [solved, stopped, table, figure] = outputs.map((shown) =>
      shown.find(({ kind }) => kind === "execute_result")
    );
    assert(
      outputs[0].some((shown) => /best .* follower evaluations.*<img/.test(shown["text/html"])),
    );
    assertMatch(solved["text/html"], /<table[^]*stopped early; this is the best pair so far/);
    assertEquals(stopped["text/plain"], "true");
    assertStringIncludes(table["text/html"], "<td");
    assertStringIncludes(figure["image/svg+xml"], "<circle");
  },
);
