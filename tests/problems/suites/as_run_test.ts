import { getProblem, SUITES } from "../../../problems/mod.ts";
import { assertEquals } from "../../deps.ts";

const asRun = (name) => getProblem(`${name}-as-run`);
const ranges = ({ leader, follower }) => [...leader.bounds, ...follower.bounds];

Deno.test("each of the paper's problems has a form as run, with the same optimal values", () => {
  assertEquals(SUITES["as-run"], SUITES.paper.map((name) => `${name}-as-run`));
  for (const name of SUITES.paper) {
    assertEquals(asRun(name).optimum.leader, getProblem(name).optimum.leader);
  }
});

Deno.test("the forms as run have the authors' boxes", () => {
  const ends = { P1: [15, 15], P2: [100, 15, 100, 15], P16: [8, 8], P17: [8, 8] };
  for (const name of SUITES.standard.filter((name) => name !== "P5" && name !== "P15")) {
    const count = name === "P19" ? 8 : ranges(getProblem(name)).length;
    const highs = ends[name] ?? Array(count).fill(100);
    assertEquals(ranges(asRun(name)), highs.map((high) => [0, high]), name);
  }
  for (const name of ["P5", "P15", "SMD4", "SMD5", "SMD6"]) {
    assertEquals(ranges(asRun(name)), ranges(getProblem(name)));
  }
  const lows = ["SMD1", "SMD2", "SMD3"].map((name) => ranges(asRun(name)).at(-1)[0]);
  assertEquals(lows, [1e-12 - Math.PI / 2, 1e-12, 1e-12 - Math.PI / 2]);
});

Deno.test("P2 and P10 as run keep their follower's range as constraints", () => {
  assertEquals(asRun("P2").follower.constraints([0, 0], [11, 3]), [1, -7]);
  assertEquals(asRun("P10").follower.constraints([0, 0], [0, 2]), [0.5, -1.5, -1.5, 0.5]);
});

Deno.test("SMD6 as run has the published leader, and a follower without a valley", () => {
  const [x, y] = [[1, 2, 3, 4, 5], [1, 3, 3, 2, 1]];
  const [run, published] = [asRun("SMD6"), getProblem("SMD6")];
  assertEquals(run.leader.objective(x, y), published.leader.objective(x, y));
  assertEquals([run, published].map(({ follower }) => follower.objective(x, y)), [53, 35]);
});
