import { tempFolder } from "../experiment/support.ts";
import { needs } from "../needs.ts";
import { ROOT } from "../processes.ts";

export const PERMITS = `${ROOT}/problems/examples/permits.aux`;

/** A test that starts in an empty folder with empty caches, and so downloads packages. */
export function installTest(name: string, body) {
  Deno.test(needs("downloads; run deno task test:install", false, name), async () => {
    using folder = tempFolder();
    const cwd = `${folder.path}/work`;
    Deno.mkdirSync(cwd);
    const write = (file, text) => Deno.writeTextFileSync(`${cwd}/${file}`, text);
    await body({ write, options: { cwd, env: { DENO_DIR: `${folder.path}/cache` } } });
  });
}

/** A program that prints "1.000 1.000 verified". */
export function solving(library: string): string {
  return `import { type Result, solve } from "${library}";
    const result: Result = await solve({
      leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
      follower: { bounds: [[-5, 5]], objective: ([x], [y]) => (y - x) ** 2 },
    }, { seed: 1 });
    // @ts-expect-error: were the types lost, this line would pass.
    result.noSuchField;
    console.log(result.x[0].toFixed(3), result.y[0].toFixed(3), result.follower.response);`;
}

export const SOLVED = "1.000 1.000 verified\n";

/** A follower that copies x, as a program. */
export const ECHO = `import json, sys
for line in sys.stdin: print(json.dumps(json.loads(line)["x"]))
`;

/** A program that prints `SIMULATED`, beside `ECHO` as echo.py. */
export function simulating(library: string, simulators: string): string {
  return `import { solve } from "${library}";
    import { type Simulator, simulator } from "${simulators}";
    const respond: Simulator = simulator({ command: ["python3", "echo.py"], timeout: 60 });
    const { x, y } = await solve({
      leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
      follower: { respond },
    }, { seed: 1 });
    // @ts-expect-error: were the types lost, this line would pass.
    respond.noSuchField;
    console.log(x[0].toFixed(3), y[0].toFixed(3));`;
}

export const SIMULATED = "1.000 1.000\n";

/** A program that prints `PROGRAMMED`. */
export function programming(library: string, linear: string): string {
  return `import { solve } from "${library}";
    import { linearFollower, solveLinearFile } from "${linear}";
    const { x, y } = await solve({
      leader: { bounds: [[0, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
      follower: linearFollower({
        columns: [{ name: "y", cost: 1 }],
        rows: [{ name: "floor", terms: { y: 1 }, lower: ([x]) => x }],
      }),
    }, { seed: 1 });
    const file = await solveLinearFile(${JSON.stringify(PERMITS)}).then(
      ({ leader, optimal }) => leader.value + " " + optimal,
      (error: Error) => error.message,
    );
    // @ts-expect-error: were the types lost, this line would pass.
    linearFollower.noSuchField;
    console.log(x[0].toFixed(3), y[0].toFixed(3), file);`;
}

export const PROGRAMMED = "1.000 1.000 270 true\n";

/** A program that prints `EXTENDED`, through names, a game, a front, an explanation and a report. */
export function extending(library: string, report?: string): string {
  return `import { defineProblem, explain, solve, solveFront } from "${library}";
    ${
    report
      ? `import { reportPage } from "${report}";`
      : 'const reportPage = (..._: unknown[]) => "<svg";'
  }
    const game = defineProblem({
      leader: { variables: { q: [0, 12] }, objective: ({ q }, { a, b }) => -q * (12 - q - a - b) },
      followers: [
        { variables: { a: [0, 12] }, objective: ({ q }, { a, b }) => -a * (12 - q - a - b) },
        { variables: { b: [0, 12] }, objective: ({ q }, { a, b }) => -b * (12 - q - a - b) },
      ],
    });
    const result = await solve(game, { seed: 1 });
    // @ts-expect-error: were the names not inferred, this line would pass.
    result.named.y.c;
    const explanation = await explain(game, result, { solves: 5 });
    const { points } = await solveFront({
      leader: { bounds: [[0, 1]], objectives: ([x], [y]) => [x, -y] },
      follower: { respond: (x) => x },
    }, { seed: 1, maxEvaluations: { follower: 9 } });
    const page = reportPage(result, { explanation });
    console.log(result.named.y.b.toFixed(3), explanation.sweeps.length, points.length > 5, page.includes("<svg"));`;
}

export const EXTENDED = "2.000 1 true true\n";
