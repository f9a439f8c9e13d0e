// What a journal's text may look like.
import { digest } from "../../../lib/evaluation/journal/digest.ts";
import { decodeEntry, encodeEntry } from "../../../lib/evaluation/journal/entry.ts";
import { solve, solveFront } from "../../../mod.ts";
import { assertEquals, assertRejects, fc } from "../../deps.ts";
import { basic, BRIEF, F, totalOf } from "../../support.ts";
import { entriesOf, tempJournal } from "./support.ts";

Deno.test("an entry keeps every number, with NaN, the infinities and -0", async () => {
  const box = { low: [0] };
  const numbers = fc.oneof(fc.double(), fc.constantFrom(NaN, Infinity, -Infinity, -0));
  await fc.assert(fc.property(numbers, fc.array(numbers), fc.nat(2), (objective, list, repeat) => {
    const key = { level: "follower", x: [1e-300], y: [0.1 + 0.2], repeat };
    const outcome = { objective, constraints: list, equalities: list.toReversed() };
    const entry = decodeEntry(JSON.parse(encodeEntry(key, outcome)), {
      leader: box,
      follower: box,
    });
    assertEquals(entry, { ...key, outcome });
    assertEquals(Object.is(entry.outcome.objective, objective), true);
  }));
});

Deno.test("digest tells apart the points of a lattice, and neighbouring numbers", () => {
  const digests = new Set();
  for (let i = -100; i < 100; i++) {
    for (let j = -100; j < 100; j++) {
      digests.add(digest({ level: "leader", x: [i], y: [j], repeat: 0 }));
      digests.add(digest({ level: "leader", x: [i], y: [j], repeat: 1 }));
      digests.add(digest({ level: "follower", x: [i], y: [1.5 + j * 2 ** -52], repeat: 0 }));
    }
  }
  assertEquals(digests.size, 3 * 200 * 200);
});

Deno.test("a journal cut at any byte resumes to the same file", async () => {
  using journal = tempJournal();
  const options = { ...BRIEF[1], maxEvaluations: { follower: 100 } };
  const { result } = await journal.run(options);
  const text = journal.read();
  const header = text.indexOf("\n");
  const edges = [0, 1, 30, header, header + 1, header + 2, text.length - 2, text.length - 1];
  await fc.assert(
    fc.asyncProperty(fc.nat(text.length), async (size) => {
      journal.write(text.slice(0, size));
      const whole = Math.max(0, text.slice(0, size + 1).split("\n").length - 2);
      const again = await journal.run(options);
      assertEquals([again.result, again.calls.length], [result, totalOf(result) - whole]);
      assertEquals(journal.read(), text);
    }),
    { examples: edges.map((size) => [size]), numRuns: 20 },
  );
});

Deno.test("a journal survives editors, power cuts and being joined to itself", async () => {
  using journal = tempJournal();
  const { result } = await journal.run();
  const text = journal.read();
  for (
    const variant of [
      `\ufeff${text.replaceAll("\n", "\r\n")}`,
      `\n${text.replaceAll("\n", " \n\n").replaceAll(",", ", ")}`,
      `${text}{"level":"lea\r\n`,
      text + "\0".repeat(4096),
      text.repeat(30),
    ]
  ) {
    journal.write(variant);
    assertEquals(await journal.run(), { result, calls: [] });
  }
});

Deno.test("damage before a journal's end is refused by line, and left as it is", async () => {
  using journal = tempJournal();
  await journal.run();
  const [header, entry, ...rest] = journal.read().split("\n");
  for (
    const [lines, message] of [
      [[header, entry.slice(0, 20)], "line 2: not JSON"],
      [[header, "", entry.replace(/"x":\[/, "$&0,")], "line 3: x must be a list of length 1"],
      [
        [header, entry.replace(/(?<="objective":).*/, "null}")],
        "line 2: objective must be a number",
      ],
      [[header.replace('"format":3', '"format":4')], "format must be 1, 2 or 3"],
      [[`${header}\r${entry}`], "several records on one line"],
      [[[...header].join("\0")], "UTF-16"],
    ]
  ) {
    const text = [...lines, ...rest].join("\n");
    journal.write(text);
    await assertRejects(() => journal.run(), Error, message);
    assertEquals(journal.read(), text);
  }
});

Deno.test("a journal of format 1 is read", async () => {
  using journal = tempJournal();
  const text = Deno.readTextFileSync(
    `${import.meta.dirname}/../../fixtures/journal_format_1.jsonl`,
  );
  journal.write(text);
  let calls = 0;
  const problem = basic(
    {
      integers: [0],
      objective: (x, y) => (calls++, x[0] < -1 ? NaN : F(x, y)),
      constraints: ([x]) => [x - 3, -Infinity],
    },
    { respond: ([x]) => x > 3 ? null : [x] },
    { name: "fixture" },
  );
  const options = { method: "nested-de", leaderPopulation: 6, leaderGenerations: 2 };
  const result = await solve(problem, { ...options, journal: journal.file, journalCheck: "never" });
  assertEquals([calls, totalOf(result)], [0, entriesOf(text).length]);
  assertEquals(result, await solve(problem, { ...options, seed: 3 }));
});

Deno.test("a journal of format 2 is read", async () => {
  using journal = tempJournal();
  const text = Deno.readTextFileSync(
    `${import.meta.dirname}/../../fixtures/journal_format_2.jsonl`,
  );
  journal.write(text);
  const never = () => null.called;
  const problem = {
    name: "fixture",
    leader: { bounds: [[0, Infinity]], objective: never },
    follower: { respond: never },
  };
  const { y, leader } = await solve(problem, {
    start: { x: [1] },
    maxEvaluations: { leader: 1, follower: 1 },
    journal: journal.file,
    journalCheck: "never",
    seed: "another",
  });
  assertEquals([y, leader.value, journal.read().startsWith(text)], [[1, 1], 3, true]);
});

Deno.test("a journal of format 3 is read, with its batch and its starts", async () => {
  using journal = tempJournal();
  const text = Deno.readTextFileSync(
    `${import.meta.dirname}/../../fixtures/journal_format_3.jsonl`,
  );
  journal.write(text);
  const never = () => null.called;
  const problem = {
    name: "fixture",
    leader: { bounds: [[0, 9]], objective: never },
    follower: { respond: never },
  };
  const { x, seed } = await solve(problem, {
    start: [{ x: [1] }, { x: [4] }],
    maxEvaluations: { follower: 2 },
    noisy: false,
    journal: journal.file,
    journalCheck: "never",
  });
  assertEquals([x, seed, journal.read().startsWith(text), text.includes('"batch":2')], [
    [4],
    3,
    true,
    true,
  ]);
});

Deno.test("a journal of format 3 is read, with a front's objectives and a game's followers", async () => {
  using journal = tempJournal();
  journal.write(
    Deno.readTextFileSync(`${import.meta.dirname}/../../fixtures/journal_format_3_front.jsonl`),
  );
  const never = () => null.called;
  const follower = { bounds: [[0, 1]], integers: [0], objective: never };
  const { points } = await solveFront({
    name: "fixture",
    leader: { bounds: [[1, 1]], objectives: never },
    followers: [follower, follower],
    shared: (_, [a, b]) => [a + b - 1],
    equilibrium: "any",
  }, { noisy: false, journal: journal.file, journalCheck: "never" });
  assertEquals(points.map(({ y, values }) => [y, values]), [[[1, 0], [2, 1]]]);
});
