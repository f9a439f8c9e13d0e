// Files with seeded damage. Each must give a sound program, or a message with its place.
import { search } from "../../lib/linear/exact/search.ts";
import { FileError } from "../../lib/linear/files/text.ts";
import { miss } from "../../lib/linear/program.ts";
import { Random } from "../../lib/numerics/random.ts";
import { DIALECTS, filesOf } from "../benchmarks/linear_forms.ts";
import { smallProblem } from "../benchmarks/linear_instances.ts";
import { assert, assertEquals, assertMatch } from "../deps.ts";
import { AUX, KNAPSACK, MPS, parse } from "./support.ts";

const RUNS = Number(Deno.env.get("FUZZ_RUNS") ?? 4000);
const SOLVED_SHARE = 1 / 20;

const ORIGINALS = [
  { mps: MPS, aux: AUX },
  KNAPSACK,
  ...DIALECTS.map((dialect, seed) => filesOf(smallProblem("mixed follower", seed), dialect)),
];
const WORDS = [
  ..."0 1 -1 2.5 -0 1e14 1e20 -1e30 1e400 1e-320 Inf -inf NaN 0x10 1,5 . - $ * é __proto__".split(
    " ",
  ),
  ..."N M LC LR LO OS IC IB @VARSBEGIN @VARSEND @CONSTSBEGIN @NAME @MPS @NUMVARS".split(" "),
  ..."ROWS COLUMNS RHS RANGES BOUNDS ENDATA OBJSENSE OBJNAME MAX E G L FR MI BV FX UI".split(" "),
  ...["'MARKER'", "'INTORG'", "", "\n", "\t"],
];

function damaged(text, random) {
  const pick = (list) => list[random.below(list.length)];
  const parts = pick([text.split(/(?<=\n)/), text.split(/(?<=\s)/), [...text]]);
  const at = random.below(parts.length);
  const word = pick([pick(WORDS), pick(text.split(/\s+/))]);
  return pick([
    () => parts.toSpliced(at, 1),
    () => parts.toSpliced(at, 0, pick(parts)),
    () => parts.toSpliced(at, 1, parts[at]?.replace(/\S+/, () => word)),
    () => parts.toSpliced(at, 1, parts[at]?.replace(/-?[\d.]+(?=\s*$)/, pick(WORDS.slice(0, 12)))),
    () => parts.toSpliced(at, 0, `${word} `),
    () => parts.slice(0, at),
  ])().join("");
}

function assertSound({ columns, names, leader, follower }, label) {
  assertEquals(new Set([...names.x, ...names.y]).size, columns.length, label);
  assert(names.y.length > 0 && follower.costs.length === columns.length, label);
  const rows = [...leader.rows, ...follower.rows];
  const numbers = [leader.offset, ...follower.costs, ...columns.map(({ cost }) => cost)];
  assert([...numbers, ...rows.flatMap(({ values }) => values)].every(Number.isFinite), label);
  for (const { lower, upper } of [...columns, ...rows]) {
    assert(lower < Infinity && upper > -Infinity, label);
  }
  for (const { indices, values } of rows) {
    assert(indices.every((j) => columns[j]) && new Set(indices).size === values.length, label);
  }
}

function assertSolves(program, label) {
  let result;
  try {
    result = search(program, { seed: 1, effort: 0.01 });
  } catch (error) {
    return assertMatch(error.message, /^(infeasible|unbounded|no answer): /, `${label}: ${error}`);
  }
  const point = [...result.x, ...result.y];
  const size = Math.max(1, ...point.map(Math.abs));
  assert(Number.isFinite(result.leader.value), label);
  for (const row of program.follower.rows) {
    assert(miss(row, point) <= 1e-6 * size * Math.max(1, ...row.values.map(Math.abs)), label);
  }
}

Deno.test("damaged files give a sound program, or a fault with its file and line", () => {
  const counts = { read: 0, refused: 0 };
  for (let seed = 0; seed < RUNS; seed++) {
    const random = new Random(seed);
    const files = { ...ORIGINALS[random.below(ORIGINALS.length)] };
    for (let blows = 1 + random.below(2); blows > 0; blows--) {
      const kind = random.below(2) ? "mps" : "aux";
      files[kind] = damaged(files[kind], random);
    }
    let program;
    try {
      program = parse(files);
    } catch (error) {
      assert(error instanceof FileError, `seed ${seed}: ${error.stack}`);
      const [, kind, line] = /^p\.(mps|aux)(?::(\d+))?: \S/.exec(error.message);
      assert(Number(line ?? 0) <= files[kind].split("\n").length, `seed ${seed}`);
      assert(line || /is (empty|missing)/.test(error.message), `seed ${seed}: ${error.message}`);
      counts.refused++;
      continue;
    }
    counts.read++;
    assertSound(program, `seed ${seed}`);
    if (random.uniform() < SOLVED_SHARE) assertSolves(program, `seed ${seed}`);
  }
  assert(Math.min(counts.read, counts.refused) > RUNS / 10, JSON.stringify(counts));
});
