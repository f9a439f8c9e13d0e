// Whose journal it is.
import { solve } from "../../../mod.ts";
import { assert, assertEquals, assertRejects } from "../../deps.ts";
import { basic, BRIEF, F, f, totalOf, wrapped } from "../../support.ts";
import { tempJournal } from "./support.ts";

async function assertRefused(journal, problem, message, options = {}) {
  const before = journal.read();
  await assertRejects(() => solve(problem, { journal: journal.file, ...options }), Error, message);
  assertEquals(journal.read(), before);
}

Deno.test("another problem's journal is refused and left untouched, torn line and all", async () => {
  using journal = tempJournal();
  await solve(basic(), { seed: 1, journal: journal.file });
  journal.write(journal.read().slice(0, -9));
  for (
    const [problem, message] of [
      [basic({}, {}, { name: "b" }), 'name was "" and is now "b"'],
      [basic({ bounds: [[-3, 5]] }), "leader.bounds[0] was [-3, 4] and is now [-3, 5]"],
      [basic({}, { bounds: [[-5, 5], [0, 1]] }), "follower.bounds.length was 1 and is now 2"],
      [basic({ integers: [0] }), "leader.integers was [] and is now [0]"],
      [basic({}, { sense: "max" }), "follower.sense was"],
      [basic({}, {}, { attitude: "pessimistic" }), "attitude was"],
      [basic({}, { respond: (x) => x }), "follower.respond was false"],
      [basic({ objective: (x, y) => F(x, y) + 1e-6 }), "the leader's objective gave"],
      [
        basic({}, { constraints: () => [-1] }),
        "the follower's constraints gave [] and now gives [-1]",
      ],
    ]
  ) await assertRefused(journal, problem, message, { seed: 2 });
});

Deno.test("a journal is refused once a recorded failure is mended", async () => {
  using journal = tempJournal();
  await solve(basic({}, { objective: (x, y) => y[0] > 2 ? NaN : f(x, y) }), {
    seed: 1,
    journal: journal.file,
  });
  await assertRefused(journal, basic(), "gave NaN and now gives");
});

Deno.test("an edit that changes no value costs a few calls, once", async () => {
  using journal = tempJournal();
  const result = await solve(basic(), { seed: 1, journal: journal.file });
  const edited = await journal.run();
  assertEquals([edited.result, edited.calls.length], [result, 4]);
  assertEquals((await journal.run()).calls, []);
});

Deno.test("a run that will not replay the checked points counts them", async () => {
  using journal = tempJournal();
  await solve(basic(), { seed: 1, journal: journal.file });
  const { result, calls } = await journal.run({ seed: 2, maxEvaluations: { follower: 300 } });
  assertEquals(totalOf(result), calls.length);
  assert(result.follower.evaluations <= 300);
});

Deno.test('journalCheck "always" tells closures apart, and "never" trusts the journal', async () => {
  using journal = tempJournal();
  const scaled = (factor) => wrapped(basic(), (call) => factor * call());
  const options = { ...BRIEF[0], journal: journal.file };
  const result = await solve(scaled(1), options);
  await assertRefused(journal, scaled(2), "it is another problem's", { journalCheck: "always" });
  assertEquals(await solve(scaled(1), { ...options, journalCheck: "always" }), result);
  assertEquals(
    await solve(basic({ objective: () => 0 }), { ...options, journalCheck: "never" }),
    result,
  );
});

Deno.test("a file that is not a journal is refused and left untouched", async () => {
  using journal = tempJournal();
  for (const text of ["notes", '{"a":1}\n', '{"format":1,"key"', "x,y\n1,2\n", "a".repeat(3e6)]) {
    journal.write(text);
    await assertRefused(journal, basic(), `journal ${journal.file}: not a journal`);
  }
  await assertRejects(() => solve(basic(), { journal: journal.path }), Error, "not a regular file");
});

Deno.test("a name is the same with composed accents and without", async () => {
  using journal = tempJournal();
  const named = (form) => basic({}, {}, { name: "péage".normalize(form) });
  const { result } = await journal.run(BRIEF[0], named("NFC"));
  assertEquals(await journal.run(BRIEF[0], named("NFD")), { result, calls: [] });
});
