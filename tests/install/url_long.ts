// The project as a user meets it by URL: no import map, no lock file, nothing cached.
import { moduleUrl } from "../../lib/input/load_problem.ts";
import { assertEquals, assertMatch, assertStringIncludes } from "../deps.ts";
import { writeModule } from "../experiment/support.ts";
import { launch, ROOT, succeed } from "../processes.ts";
import { startRedis } from "../queue/support.ts";
import { readText } from "../tree.ts";
import {
  ECHO,
  EXTENDED,
  extending,
  installTest,
  PERMITS,
  PROGRAMMED,
  programming,
  SIMULATED,
  simulating,
  SOLVED,
  solving,
} from "./support.ts";

const DENO = Deno.execPath();

/** Serves the project's source on loopback, and a program that uses it as /program.ts. */
function serveSource() {
  const requests: string[] = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname, origin } = new URL(request.url);
    requests.push(pathname);
    if (!pathname.endsWith(".ts")) return new Response(null, { status: 404 });
    const text = pathname === "/program.ts"
      ? solving(`${origin}/mod.ts`)
      : await Deno.readTextFile(ROOT + pathname);
    return new Response(text, { headers: { "content-type": "application/typescript" } });
  });
  const host = `127.0.0.1:${server.addr.port}`;
  const mayImport = `--allow-import=${host}`;
  const stop = () => server.shutdown();
  return { base: `http://${host}`, mayImport, requests, [Symbol.asyncDispose]: stop };
}

function simulatedModule(base: string): string {
  return `import { simulator } from "${base}/lib/simulator/mod.ts";
    export default {
      leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
      follower: { respond: simulator({ command: ["python3", "echo.py"] }) },
    };`;
}

/** The npm packages in a cache, whichever registry they came from. */
function packagesIn({ env: { DENO_DIR } }): string[] {
  const names = (path) => Array.from(Deno.readDirSync(path), ({ name }) => name);
  return names(`${DENO_DIR}/npm`).flatMap((host) => names(`${DENO_DIR}/npm/${host}`)).sort();
}

installTest("by URL, mod.ts needs no permission and no plot or queue", async (context) => {
  const { write, options } = context;
  await using source = serveSource();
  // Deno trusts the host of the main module as it does the well-known ones: no flag is needed.
  assertEquals((await succeed(DENO, ["run", `${source.base}/program.ts`], options)).out, SOLVED);
  assertEquals(packagesIn(options), ["seedrandom"]);
  write("main.ts", solving(`${source.base}/mod.ts`));
  await succeed(DENO, ["check", "--all", source.mayImport, "main.ts"], options);
  assertEquals((await succeed(DENO, ["run", source.mayImport, "main.ts"], options)).out, SOLVED);
  const extras = /^\/(problems|lib\/(report|queue|experiment|cli|std|linear|simulator))/;
  assertEquals(source.requests.filter((path) => extras.test(path)), []);
});

installTest(
  "by URL, a simulator and a linear follower each need one permission",
  async (context) => {
    const { write, options } = context;
    await using source = serveSource();
    const { base, mayImport } = source;
    const run = async (...args) => (await succeed(DENO, ["run", ...args], options)).out;
    write("echo.py", ECHO);
    write("simulated.ts", simulating(`${base}/mod.ts`, `${base}/lib/simulator/mod.ts`));
    write("linear.ts", programming(`${base}/mod.ts`, `${base}/lib/linear/mod.ts`));
    assertEquals(await run(mayImport, "--allow-run", "simulated.ts"), SIMULATED);
    assertEquals(packagesIn(options), ["seedrandom"]);
    assertEquals(await run(mayImport, "--allow-read", "linear.ts"), PROGRAMMED);
    await succeed(DENO, ["check", "--all", mayImport, "simulated.ts", "linear.ts"], options);
    assertMatch(await run("-R", `${base}/lib/cli/solve.ts`, PERMITS), /^leader +270 \(optimal\)/m);
    write("own.ts", simulatedModule(base));
    const solved = await run("-R", "--allow-run", `${base}/lib/cli/solve.ts`, "own.ts");
    assertMatch(solved, /^leader +2 /m);
  },
);

installTest(
  "by URL, names, games, fronts and reports need no permission",
  async ({ write, options }) => {
    await using source = serveSource();
    write("main.ts", extending(`${source.base}/mod.ts`, `${source.base}/lib/report/mod.ts`));
    await succeed(DENO, ["check", source.mayImport, "main.ts"], options);
    assertEquals(
      (await succeed(DENO, ["run", source.mayImport, "main.ts"], options)).out,
      EXTENDED,
    );
  },
);

installTest("by URL, an experiment runs on its workers", async ({ write, options }) => {
  await using source = serveSource();
  write(
    "main.ts",
    `import { getProblem } from "${source.base}/problems/mod.ts";
    import { planRuns, runExperiment, summarise } from "${source.base}/lib/experiment/mod.ts";
    const specs = planRuns({ problems: ["P1", ...Deno.args], settings: [{}], runs: 2 });
    const rows = summarise(await runExperiment(specs, { workers: 2 }));
    console.log(getProblem("P1").optimum.leader, ...rows.map((row) => row.ulMedian.toFixed(1)));`,
  );
  const run = async (...args) =>
    (await succeed(DENO, ["run", source.mayImport, ...args], options)).out;
  await succeed(DENO, ["check", "--all", source.mayImport, "main.ts"], options);
  assertEquals(await run("main.ts"), "100 100.0\n");
  writeModule(`${options.cwd}/own.ts`);
  assertEquals(await run("--allow-read=.", "main.ts", "own.ts"), "100 100.0 2.0\n");
});

installTest("by URL, a user's notebook draws a table and a plot", async ({ write, options }) => {
  await using source = serveSource();
  const cells = [
    `import { planPaper, runExperiment } from "${source.base}/lib/experiment/mod.ts";
    import { betaFigure, outcomeTable, show } from "${source.base}/lib/report/mod.ts";`,
    `const records = await runExperiment(planPaper({ problems: ["P14"], runs: 1 }));`,
    `await show(outcomeTable(records));`,
    `await show(betaFigure("savings", records));`,
    `import { solve } from "${source.base}/mod.ts";
    await show(await solve({ leader: { bounds: [[0, 1]], objective: ([x]) => x }, follower: { respond: (x) => x } }));`,
  ].map((source) => ({
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  }));
  write("mine.ipynb", JSON.stringify({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 }));
  const script = `import { executeNotebook } from "${
    moduleUrl(`${ROOT}/notebooks/tools/execute_notebook.ts`)
  }";
    console.log("%s", await executeNotebook("mine.ipynb"));`;
  const [, , table, plot, result] =
    JSON.parse((await succeed(DENO, ["eval", script], options)).out).cells;
  assertStringIncludes(`${table.outputs[0].data["text/html"]}`, "P14");
  assertMatch(`${plot.outputs[0].data["image/svg+xml"]}`, /<svg.*<circle/s);
  assertStringIncludes(`${result.outputs[0].data["text/html"]}`, "converged");
});

installTest(
  "by URL, the commands run, and install as the manual says",
  async ({ write, options }) => {
    await using source = serveSource();
    const url = (name) => `${source.base}/lib/cli/${name}.ts`;
    const bench = ["--problems", "P14", "--beta", "0", "--runs", "1"];
    const { out } = await succeed(DENO, ["run", url("bench"), ...bench], options);
    assertStringIncludes(out, "Table II.");
    await succeed(DENO, ["run", url("solve"), "--help"], options);
    assertEquals(packagesIn(options), ["deno-std", "seedrandom"]);
    const install = async (name) => {
      const [, flags] = new RegExp(`^deno install (.*) BASE/lib/cli/${name}.ts`, "m").exec(
        readText("docs/install.md"),
      );
      await succeed(DENO, ["install", "--root", "tools", ...flags.split(" "), url(name)], options);
      return `${options.cwd}/tools/bin/bilevel-${name}`;
    };
    const [installedBench, installedSolve] = [await install("bench"), await install("solve")];
    assertEquals((await succeed(installedBench, bench, options)).out, out);
    write("echo.py", ECHO);
    write("own.ts", simulatedModule(source.base));
    const solved = await succeed(installedSolve, [
      "own.ts",
      "--format",
      "json",
      "--report",
      "own.html",
    ], options);
    assertEquals(JSON.parse(solved.out).x[0].toFixed(3), "1.000");
    assertStringIncludes(Deno.readTextFileSync(`${options.cwd}/own.html`), "<svg");
    const rows = await succeed(installedBench, [
      "own.ts",
      "--method",
      "adaptive",
      "--runs",
      "1",
      "--format",
      "json",
    ], options);
    assertEquals(JSON.parse(rows.out)[0].ulMedian.toFixed(3), "2.000");
  },
);

installTest("by URL, a worker serves bench --queue", async ({ options }) => {
  await using source = serveSource();
  await using redis = await startRedis(options.cwd);
  writeModule(`${options.cwd}/own.ts`);
  const command = (name) => [
    ...["run", "-RWE", "--allow-net=127.0.0.1", `${source.base}/lib/cli/${name}.ts`],
    ...["--queue", redis.url, "own.ts"],
  ];
  await using worker = launch(DENO, command("worker"), options);
  await worker.says("ready on");
  const args = [
    ...command("bench"),
    "--method",
    "adaptive",
    "--problems",
    "P1",
    "--format",
    "json",
  ];
  const rows = JSON.parse((await succeed(DENO, args, options)).out);
  assertEquals(rows.map((row) => row.ulMedian.toFixed(1)), ["100.0", "2.0"]);
});
