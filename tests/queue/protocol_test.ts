import config from "../../deno.json" with { type: "json" };
import { decode, encode, RELEASE, TEST_PROBLEMS, VERSION } from "../../lib/queue/protocol.ts";
import { parseRedisUrl } from "../../lib/queue/redis.ts";
import { whyUnserved } from "../../lib/queue/roster.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows, fc } from "../deps.ts";

Deno.test("the queue's release is the package's version", () => {
  assertEquals(RELEASE, config.version);
});

Deno.test("encode keeps every number exactly", async () => {
  await fc.assert(fc.property(fc.array(fc.double()), (drawn) => {
    const numbers = [...drawn, NaN, -0, Infinity, -Infinity];
    return decode(encode({ numbers })).numbers.every((value, i) => Object.is(value, numbers[i]));
  }));
});

Deno.test("parseRedisUrl reads each part, and never repeats a bad URL", () => {
  assertEquals(parseRedisUrl("rediss://me:p%40ss@[::1]:7000/3"), {
    host: "::1",
    port: 7000,
    db: 3,
    username: "me",
    password: "p@ss",
    tls: {},
  });
  const { port, tls } = parseRedisUrl("rediss://localhost");
  assertEquals([port, tls], [6379, { servername: "localhost" }]);
  for (
    const url of [
      "localhost:6379",
      "http://:secret@localhost",
      "redis://:secret/@localhost",
      "redis://:secret%@localhost",
      "redis://localhost?password=secret",
      undefined,
    ]
  ) assert(!assertThrows(() => parseRedisUrl(url), TypeError, "form").message.includes("secret"));
});

Deno.test("whyUnserved tells the reasons apart", () => {
  const worker = { id: "", version: VERSION, modules: { abc: "a.ts" } };
  const old = { ...worker, version: "0.0.1" };
  assertEquals(whyUnserved([old, worker], "abc", "renamed.ts"), undefined);
  assertEquals(whyUnserved([worker], TEST_PROBLEMS, ""), undefined);
  assertEquals(whyUnserved([], "abc", "a.ts"), "none is connected");
  assertStringIncludes(whyUnserved([old], "abc", "a.ts"), "theirs is 0.0.1");
  assertStringIncludes(whyUnserved([worker], "def", "a.ts"), "differs");
  assertStringIncludes(whyUnserved([worker], "def", "b.ts"), "none has b.ts");
});
