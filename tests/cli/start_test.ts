import { checkProblem } from "../../lib/input/check_problem.ts";
import { beginningOf } from "../../lib/cli/solve_start.ts";
import { defineProblem, solve } from "../../mod.ts";
import { assertAlmostEquals, assertEquals, assertRejects } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";
import { basic, F } from "../support.ts";
import { project } from "./support.ts";

const start = (text, problem = basic()) =>
  beginningOf(text, checkProblem(problem), {}, () => {}).then(({ start }) => start);

Deno.test("solve --start tries its x first", async () => {
  using folder = project();
  folder.write("export default basic({}, { respond: (x) => x });");
  assertEquals((await folder.solve("--start", "-2.5", "--budget", "1")).x, [-2.5]);
});

Deno.test("--start takes numbers as people write a list", async () => {
  const wide = basic({ bounds: [[-9, 9], [-9, 9]] });
  for (const text of ["-1.5,2", "-1.5, 2", "[-1.5, 2]", "(-15e-1 2)", "-1.5;+2"]) {
    assertEquals(await start(text, wide), { x: [-1.5, 2] }, text);
  }
});

Deno.test("--start takes a result, as any shell saves it", async () => {
  using folder = tempFolder();
  const json = JSON.stringify({ x: [1], y: [2], feasible: true }, null, 2);
  const utf16 = Uint16Array.from(`\ufeff${json}`, (letter) => letter.charCodeAt(0));
  const utf8 = [json, `\ufeff${json.replaceAll("\n", "\r\n")}`];
  for (const bytes of [...utf8.map((text) => new TextEncoder().encode(text)), utf16]) {
    Deno.writeFileSync(folder.file, new Uint8Array(bytes.buffer));
    assertEquals(await start(folder.file), { x: [1], y: [2] });
  }
});

Deno.test("--start takes a journal's best x whose y is a response", async () => {
  // The leader would like y = 0 at x = 2, and a prediction of nested DE may offer that.
  const maximising = basic({ sense: "max", objective: (x, y) => -F(x, y) });
  const paper = { method: "nested-de", beta: 0.8, leaderGenerations: 12, followerPopulation: 10 };
  for (
    const [problem, options, tolerance] of [
      [basic(), {}, 1e-2],
      [maximising, {}, 1e-2],
      [basic(), paper, 0.2],
      [{ ...basic(), follower: { respond: (x) => x } }, {}, 1e-3],
    ]
  ) {
    using folder = tempFolder();
    await solve(problem, { ...options, seed: 1, journal: folder.file });
    const { x, y = x } = await start(folder.file, problem);
    assertAlmostEquals(x[0], 1, tolerance);
    assertAlmostEquals(y[0], x[0], 1e-2);
  }
});

Deno.test("--start names what is wrong with its value", async () => {
  using folder = tempFolder();
  const file = (name, text) => {
    Deno.writeTextFileSync(`${folder.path}/${name}`, text);
    return `${folder.path}/${name}`;
  };
  await solve(basic(), { journal: `${folder.path}/own`, maxEvaluations: { follower: 9 } });
  const journal = Deno.readTextFileSync(`${folder.path}/own`);
  await solve(basic({ bounds: [[0, 1], [0, 1]] }), {
    journal: folder.file,
    maxEvaluations: { follower: 9 },
  });
  for (
    const [text, message] of [
      ["1,5", "--start must be a list of length 1; received [1, 5]"],
      ["9", "--start[0] must be a number from -3 to 4; received 9"],
      ["1.2.3", 'received "1.2.3"'],
      ["best.json", "no such file as"],
      [file("text", "x  [1]"), "neither a journal nor the output of --format json: Unexpected"],
      [file("bare", "{}"), "it has no field x"],
      [file("cr", journal.replaceAll("\n", "\r")), "first line that ends in LF or CRLF"],
      [file("bad", journal.replace('"x":[', "$&0,")), "line 2: x must be a list of length 1"],
      [file("far", '{"x": [9]}'), "x[0] must be a number from -3 to 4"],
      [folder.file, "another problem's: leader.bounds.length was 2 and is now 1"],
    ]
  ) await assertRejects(() => start(text), Error, message);
});

Deno.test("--start takes a list of points", async () => {
  using folder = tempFolder();
  Deno.writeTextFileSync(folder.file, '[[1], { "x": [2], "y": [3] }]');
  assertEquals(await start(folder.file), [{ x: [1] }, { x: [2], y: [3] }]);
  Deno.writeTextFileSync(folder.file, "[[1], [7]]");
  await assertRejects(() => start(folder.file), Error, "[1].x[0] must be a number from -3 to 4");
});

Deno.test("--start takes named values, as typed or in a file", async () => {
  using folder = tempFolder();
  const named = defineProblem({
    leader: {
      variables: { x: [0, 9], booth: { choices: ["gate", "caméra"] } },
      objective: () => 0,
    },
    follower: { variables: { y: [0, 9] }, objective: () => 0 },
  });
  assertEquals(await start("booth=caméra, x=2", named), { x: [2, 1] });
  const points = [{ x: 2, booth: "caméra".normalize("NFD") }, { x: { x: 3, booth: "gate" } }, [
    4,
    0,
  ]];
  Deno.writeTextFileSync(folder.file, JSON.stringify(points));
  assertEquals(await start(folder.file, named), [{ x: [2, 1] }, { x: [3, 0] }, { x: [4, 0] }]);
  const vector = defineProblem({
    leader: { variables: { x: [0, 9], w: { bounds: [0, 9], length: 2 } }, objective: () => 0 },
    follower: { variables: {}, objective: () => 0 },
  });
  for (const text of ["x=1,w=[2,3]", "w=2,3,x=1", "x=1,w[1]=3,w[0]=2"]) {
    assertEquals(await start(text, vector), { x: [1, 2, 3] });
  }
});
