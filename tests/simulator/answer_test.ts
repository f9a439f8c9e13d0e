import { candidateIn } from "../../lib/simulator/answer.ts";
import { assertEquals } from "../deps.ts";

/** The answer that a line is taken for without a test of the program. */
function answerIn(...args) {
  const candidate = candidateIn(...args);
  return candidate?.form === "plain" ? candidate.answer : undefined;
}

Deno.test("candidateIn reads the fields of an evaluation as R and MATLAB write them", () => {
  const line = '{"objective":[1.5],"constraints":-2,"equalities":{}}';
  assertEquals(answerIn(line, "evaluate", ""), { objective: 1.5, constraints: [-2] });
  assertEquals(answerIn('{"objective":["NA"],"constraints":[["-Inf"],[2]]}', "evaluate", ""), {
    objective: NaN,
    constraints: [-Infinity, 2],
  });
  assertEquals(candidateIn("[[1, 2], [3, 4]]", "respond", ""), undefined);
});

Deno.test("candidateIn reads the numbers that JSON lacks, as each language writes them", () => {
  assertEquals(
    answerIn(
      '{"objective": NaN, "constraints": [Infinity, -Infinity, -nan, Inf, null]}',
      "evaluate",
      "",
    ),
    { objective: NaN, constraints: [Infinity, -Infinity, NaN, Infinity, NaN] },
  );
  assertEquals(answerIn('{"objective":null,"constraints":null}', "evaluate", ""), {
    objective: NaN,
  });
  assertEquals(answerIn("\ufeff[1, NaN] ", "respond", ""), [1, NaN]);
  assertEquals(answerIn("null", "respond", ""), null);
});

Deno.test("candidateIn passes over prints that are not answers", () => {
  const strays = ["", "42", "NaN", '"text"', "{}", "[INFO] up", '["a"]', "x = [1.0]", "[1. 2.]"];
  const logs = ['{"step": 1, "objective": 2}', 'best: {"objective": 2}', "{'objective': 2}"];
  for (const line of [...strays, ...logs, '{"log": {"objective": 2}}']) {
    for (const question of ["evaluate", "respond"]) {
      assertEquals(answerIn(line, question, ""), undefined, line);
    }
  }
  assertEquals(answerIn("[1, 2]", "evaluate", ""), undefined);
  assertEquals(answerIn("[1, 2]", "respond", "y="), undefined);
});

Deno.test("candidateIn finds an answer after progress without a line end, or after its prefix", () => {
  for (const before of ["...", "Solving... ", "50%\r100%\r"]) {
    assertEquals(answerIn(`${before}[1.5]`, "respond", ""), [1.5]);
    assertEquals(answerIn(`${before}{"objective": 1.5}`, "evaluate", ""), { objective: 1.5 });
  }
  assertEquals(answerIn('working {"objective": 1}', "evaluate", ""), { objective: 1 });
  assertEquals(answerIn("[0] y= [2]", "respond", "y="), [2]);
  assertEquals(answerIn('{"objectve": 1}', "evaluate", ""), { objectve: 1 });
});
