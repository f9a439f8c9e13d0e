import { Random } from "../../../lib/numerics/random.ts";
import { OtherFollower } from "../../../notebooks/analysis/other_follower.ts";
import { readWhatIfs, runWhatIf, runWhatIfs } from "../../../notebooks/analysis/what_ifs.ts";
import { getProblem } from "../../../problems/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertRejects } from "../../deps.ts";
import { RESULTS, tempFolder } from "../../experiment/support.ts";

const FILE = `${RESULTS}/what_ifs.json`;

Deno.test("OtherFollower counts its calls, keeps the constraints and never forgets", () => {
  const { follower } = getProblem("P8");
  let calls = 0;
  const objective = (x, y) => (calls++, follower.objective(x, y));
  const other = new OtherFollower({ ...follower, objective }, "best", new Random(1));
  // At x = 10 the follower wants the least y with x - 2y <= 6.
  const answers = Array.from({ length: 20 }, () => other.respond([10])[0]);
  assertEquals(other.evaluations, calls);
  assertAlmostEquals(answers[0], 2, 0.05);
  assert(answers.every((y, i) => y >= 2 && y <= answers[Math.max(0, i - 1)]), `${answers}`);
});

Deno.test("what_ifs.json repeats on P13 and P14", async () => {
  const rows = (await readWhatIfs(FILE)).filter((row) => ["P13", "P14"].includes(row.problem));
  assertEquals(rows.length, 4);
  for (const row of rows) assertEquals(await runWhatIf(row), row);
});

Deno.test("runWhatIfs computes only the row that its file lacks", async () => {
  using folder = tempFolder();
  const stored = JSON.parse(Deno.readTextFileSync(FILE));
  const rows = stored.rows.toSpliced(stored.rows.findIndex((row) => row.problem === "P14"), 1);
  Deno.writeTextFileSync(folder.file, JSON.stringify({ ...stored, rows }));
  const totals = [];
  const options = { file: folder.file, onProgress: ({ total }) => totals.push(total) };
  assertEquals(await runWhatIfs(5, options), stored.rows);
  assertEquals(await runWhatIfs(5, options), stored.rows);
  assertEquals(totals, [5, 5, 0]);
});

Deno.test("readWhatIfs ignores another version of the method, and names a damaged file", async () => {
  using folder = tempFolder();
  Deno.writeTextFileSync(folder.file, JSON.stringify({ format: 1, version: 0, rows: [{}] }));
  assertEquals(await readWhatIfs(folder.file), []);
  Deno.writeTextFileSync(folder.file, "{");
  await assertRejects(() => readWhatIfs(folder.file), Error, folder.file);
});
