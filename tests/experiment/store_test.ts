import { decodeRecord, encodeRecord } from "../../lib/experiment/record.ts";
import { appendRecord, prepareToAppend, readRecords } from "../../lib/experiment/store.ts";
import { assertEquals, assertRejects } from "../deps.ts";
import { fakeRecord, tempFolder } from "./support.ts";

Deno.test("readRecords reads format 1", async () => {
  const records = await readRecords(`${import.meta.dirname}/../fixtures/runs_format_1.jsonl`);
  assertEquals([...records.values()], [{
    key: "0123456789abcdef0123",
    problem: "P1",
    options: { method: "nested-de", beta: 0.5 },
    seed: 7,
    version: 1,
    x: [10.5],
    y: [9.5],
    feasible: true,
    stop: "converged",
    seconds: 0.25,
    leader: { value: 110.5, violation: 0, evaluations: 630, failures: 0 },
    follower: {
      value: 0.25,
      violation: 0,
      evaluations: 352110,
      failures: 2,
      response: "predicted",
    },
    check: { gap: Infinity, version: 1 },
    history: [
      { leaderEvaluations: 1, followerEvaluations: 600, value: 140, feasible: false },
      { leaderEvaluations: 630, followerEvaluations: 352110, value: 110.5, feasible: true },
    ],
  }]);
});

Deno.test("encodeRecord keeps an infinite gap", () => {
  const record = fakeRecord({ gap: Infinity });
  assertEquals(decodeRecord(encodeRecord(record)), record);
});

Deno.test("a line torn anywhere loses only its own run", async () => {
  using folder = tempFolder();
  const [first, torn, next] = [fakeRecord(), fakeRecord(), fakeRecord()];
  const line = encodeRecord(torn);
  for (const length of [1, 5, 10, 11, 60, line.length - 1]) {
    Deno.writeTextFileSync(folder.file, `${encodeRecord(first)}\n${line.slice(0, length)}`);
    await prepareToAppend(folder.file);
    appendRecord(folder.file, next);
    assertEquals([...(await readRecords(folder.file)).values()], [first, next]);
  }
});

Deno.test("readRecords takes a byte-order mark and CRLF, and the later of two lines", async () => {
  using folder = tempFolder();
  const records = [fakeRecord({ key: "same" }), fakeRecord({ key: "same", gap: 2 })];
  Deno.writeTextFileSync(folder.file, `\uFEFF${records.map(encodeRecord).join("\r\n")}\r\n`);
  assertEquals([...(await readRecords(folder.file)).values()], [records[1]]);
});

Deno.test("readRecords takes CR alone, and fields in another order", async () => {
  using folder = tempFolder();
  const records = [fakeRecord(), fakeRecord()];
  const reversed = (line) => Object.fromEntries(Object.entries(JSON.parse(line)).reverse());
  const lines = records.map(encodeRecord);
  for (const text of [lines.join("\r"), lines.map((l) => JSON.stringify(reversed(l))).join("\n")]) {
    Deno.writeTextFileSync(folder.file, text);
    assertEquals([...(await readRecords(folder.file)).values()], records);
  }
});

Deno.test("readRecords refuses other files, later formats and wrong fields", async () => {
  using folder = tempFolder();
  const line = encodeRecord(fakeRecord());
  for (
    const [text, message] of [
      ["problem,beta\n", "line 1: not a recorded run"],
      ['{"journal":"bilevel-de","format":1}', "line 1: not a recorded run"],
      [line.replace(/./g, "$&\0"), "line 1: UTF-16 text"],
      [`${line}\n{"format":2}\n`, "line 2: format must be 1"],
      [line.replace('"x":[10]', '"x":"ten"'), 'x must be numbers; received "ten"'],
    ]
  ) {
    Deno.writeTextFileSync(folder.file, text);
    await assertRejects(() => readRecords(folder.file), Error, message);
  }
});

Deno.test("prepareToAppend makes missing folders", async () => {
  using folder = tempFolder();
  await prepareToAppend(`${folder.path}/a/b/runs.jsonl`);
  assertEquals(Deno.readTextFileSync(`${folder.path}/a/b/runs.jsonl`), "");
});
