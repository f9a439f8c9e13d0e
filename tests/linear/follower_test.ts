import { heapBytes } from "../../lib/linear/highs.ts";
import { LinearSolver } from "../../lib/linear/follower/linear_solver.ts";
import { linearFollower } from "../../lib/linear/mod.ts";
import { Random } from "../../lib/numerics/random.ts";
import { dot } from "../../lib/numerics/vector.ts";
import { assert, assertAlmostEquals, assertEquals, assertThrows } from "../deps.ts";

const RUNS = Number(Deno.env.get("RUNS") ?? 12);

const market = (more = {}) =>
  linearFollower({
    columns: [{ name: "ours", cost: ([bid]) => bid, upper: 8 }, {
      name: "rival",
      cost: 5,
      upper: 6,
    }, { name: "peak", cost: 9, upper: 20 }],
    rows: [{
      name: "demand",
      terms: { ours: 1, rival: 1, peak: 1 },
      equals: ([, demand]) => demand,
    }],
    duals: true,
    ...more,
  });

/** Small whole numbers make it degenerate at the whole x, and x is in every kind of place. */
function randomProgram(seed, kind) {
  const random = new Random(seed);
  const number = (low, high) => {
    const [base, j] = [low + random.below(high - low + 1), random.below(6)];
    return j < 2 ? (x) => base + x[j] : base;
  };
  const columns = Array.from(
    { length: 8 },
    (_, j) => ({
      name: `y${j}`,
      cost: number(-3, 0),
      upper: number(1, 3),
      integer: kind === "mixed" && j < 4,
    }),
  );
  const rows = Array.from({ length: 5 }, (_, i) => ({
    name: `r${i}`,
    terms: Object.fromEntries(
      columns.filter(() => random.below(2)).map(({ name }) => [name, number(0, 2)]),
    ),
    [["upper", "upper", "upper", "lower", "equals"][i]]: number(2, 5),
  }));
  const quadratic = kind === "quadratic"
    ? [["y0", "y0", 1], ["y0", "y1", -2], ["y1", "y1", 1], ["y2", "y2", number(0, 2)]]
    : [];
  return { columns, rows, quadratic, duals: kind !== "mixed" };
}

function points(seed, count) {
  const random = new Random(seed);
  const near = () =>
    [0, 0, 0, random.uniform(), 10 ** (-6 - 6 * random.uniform())][random.below(5)];
  return Array.from({ length: count }, () => [random.below(2) + near(), random.below(2) + near()]);
}

Deno.test("linearFollower gives the columns by name, and the price of a row", () => {
  const follower = market();
  const y = follower.respond([3, 10]);
  assertEquals([y, follower.value(y, "rival"), follower.dual(y, "demand")], [[8, 2, 0, 5], 2, 5]);
  assertEquals(follower.solve([3, 10]), { status: "optimal", y, value: 34 });
  assertEquals(follower.names, { columns: ["ours", "rival", "peak"], duals: ["demand"] });
});

Deno.test("linearFollower's duals are rates of its own objective, in the row's own units", () => {
  const follower = linearFollower({
    sense: "max",
    columns: [{ name: "a", cost: 3e-9 }, { name: "b", cost: 2e-9 }],
    rows: [{ name: "tiny", terms: { a: 1e-10, b: 1e-10 }, upper: 4e-10 }, {
      name: "least",
      terms: { b: 1 },
      lower: 1,
    }],
    duals: ["least", "tiny"],
  });
  [3, 1, -1e-9, 30].forEach((value, j) =>
    assertAlmostEquals(follower.respond([])[j] / value, 1, 1e-12)
  );
});

Deno.test("breakTie chooses among tied columns, and among tied duals", () => {
  const follower = market();
  assertEquals(follower.breakTie([5, 10], [-1, 0, 0, 0]), [8, 2, 0, 5]);
  assertEquals(follower.breakTie([5, 10], [1, 0, 0, 0]), [4, 6, 0, 5]);
  // With the cheap plants just full, any price from the rival's to the peak's clears the market.
  assertEquals([1, -1].map((sign) => follower.breakTie([3, 14], [0, 0, 0, sign])[3]), [5, 9]);
  // With all plants full, no price is too high.
  assert(follower.breakTie([3, 34], [0, 0, 0, -1])[3] > 1e5);
});

for (const kind of ["linear", "mixed", "quadratic"]) {
  Deno.test(`a ${kind} follower gives the same digits whatever it solved before`, () => {
    let answered = 0;
    for (let seed = 0; seed < RUNS; seed++) {
      using used = linearFollower(randomProgram(seed, kind));
      const random = new Random(seed);
      for (const x of points(seed, kind === "linear" ? 25 : 5)) {
        using fresh = linearFollower(randomProgram(seed, kind));
        const weights = [...used.names.columns, ...used.names.duals].map(() => random.below(3) - 1);
        assertEquals(used.respond(x), fresh.respond(x), `seed ${seed} at ${x}`);
        assertEquals(used.breakTie(x, weights), fresh.breakTie(x, weights), `seed ${seed} at ${x}`);
      }
      assertEquals(used.counts.limit, 0, `seed ${seed}`);
      answered += used.counts.optimal;
    }
    assert(answered > 2 * RUNS);
  });
}

Deno.test("responses and their duals meet the KKT conditions, tied ones included", () => {
  for (let seed = 0; seed < 2 * RUNS; seed++) {
    const program = randomProgram(seed, seed % 2 ? "linear" : "quadratic");
    using follower = linearFollower(program);
    const random = new Random(seed);
    for (const x of points(seed, 5).filter((x) => follower.respond(x))) {
      const at = (value = 0) => typeof value === "function" ? value(x) : value;
      const first = follower.respond(x);
      const weights = first.map(() => random.normal());
      const tied = follower.breakTie(x, weights);
      assert(dot(weights, tied) <= dot(weights, first) + 1e-6, `seed ${seed} at ${x}`);
      for (const y of [first, tied]) {
        const tolerance = 1e-6 * Math.max(1, ...y.map(Math.abs));
        const assertComplementary = (value, lower, upper, dual) => {
          assert(value >= lower - 1e-7 && value <= upper + 1e-7, `seed ${seed} at ${x}`);
          assert(
            Math.abs(dual) < tolerance || Math.abs(value - (dual > 0 ? lower : upper)) < 1e-6,
            `seed ${seed} at ${x}`,
          );
        };
        const reduced = Object.fromEntries(
          program.columns.map(({ name, cost }) => [name, at(cost)]),
        );
        for (const [a, b, q] of program.quadratic) {
          reduced[a] += at(q) * follower.value(y, b);
          reduced[b] += at(q) * follower.value(y, a);
        }
        for (
          const { name, terms, equals, lower = equals ?? -Infinity, upper = equals ?? Infinity }
            of program.rows
        ) {
          let sum = 0;
          for (const [column, value] of Object.entries(terms)) {
            sum += at(value) * follower.value(y, column);
            reduced[column] -= at(value) * follower.dual(y, name);
          }
          assertComplementary(sum, at(lower), at(upper), follower.dual(y, name));
        }
        for (const { name, upper } of program.columns) {
          assertComplementary(follower.value(y, name), 0, at(upper), reduced[name]);
        }
      }
    }
  }
});

Deno.test("a quadratic follower is exact, with no trace of the solver's regularisation", () => {
  const follower = linearFollower({
    sense: "max",
    columns: [{ name: "a", cost: ([x]) => x, lower: -Infinity }, { name: "b", cost: 1 }],
    rows: [{ name: "cap", terms: { b: 1 }, upper: 2 }],
    quadratic: [["a", "a", -0.001]],
    duals: true,
  });
  assertEquals(follower.solve([4]), { status: "optimal", y: [2000, 2, 1], value: 4002 });
});

Deno.test("a mixed-integer follower is solved to the optimum, not to a gap", () => {
  const random = new Random(1);
  const weights = Array.from({ length: 14 }, () => 1e6 + random.below(1e5));
  const gains = weights.map((weight) => weight + random.below(50));
  const follower = linearFollower({
    sense: "max",
    columns: gains.map((cost, j) => ({ name: `${j}`, cost, upper: 1, integer: true })),
    rows: [{ name: "room", terms: { ...weights }, upper: ([room]) => room }],
  });
  const subsets = Array.from({ length: 2 ** 14 }, (_, k) => gains.map((_, j) => (k >> j) & 1));
  const best = Math.max(
    ...subsets.filter((y) => dot(weights, y) <= 7.3e6).map((y) => dot(gains, y)),
  );
  assertEquals(follower.solve([7.3e6]).value, best);
});

Deno.test("linearFollower tells an infeasible program from an unbounded one", () => {
  for (const [integer, quadratic] of [[false, []], [true, []], [false, [["b", "b", 1]]]]) {
    const follower = linearFollower({
      columns: [{ name: "a", cost: ([cost]) => cost, integer }, { name: "b", upper: 1 }],
      rows: [{ name: "least", terms: { b: 1 }, lower: ([, least]) => least }],
      quadratic,
    });
    assertEquals([[1, 1], [1, 3], [-1, 3], [-1, 1]].map((x) => follower.respond(x)), [
      [0, 1],
      null,
      null,
      [Infinity, Infinity],
    ]);
    assertEquals(follower.counts, { optimal: 1, infeasible: 2, unbounded: 1, limit: 0 });
    assertEquals([[1, 1], [1, 3]].map((x) => follower.infeasibility(x)), [0, 2]);
  }
});

Deno.test("a solve that meets its time limit is no response", () => {
  // Market split: no solver settles this in a moment.
  const random = new Random(1);
  const columns = Array.from({ length: 50 }, (_, j) => ({ name: `${j}`, upper: 1, integer: true }));
  const rows = Array.from(
    { length: 6 },
    (_, i) => ({ name: `${i}`, terms: { ...columns.map(() => random.below(100)) }, equals: 1237 }),
  );
  const follower = linearFollower({ columns, rows, timeLimit: 0.02 });
  assertEquals(follower.solve([]), { status: "limit" });
  assert(follower.respond([]).every(Number.isNaN));
});

Deno.test("all runs of HiGHS in one solve share its time limit", () => {
  const follower = linearFollower({
    columns: [{ name: "a", cost: -1, upper: 5 }],
    quadratic: [["a", "a", 1]],
    timeLimit: 1,
  });
  const { now } = performance;
  let ms = 0;
  // Each reading of the clock finds 0.6 s gone, which no single run of HiGHS takes.
  performance.now = () => ms += 600;
  try {
    assertEquals(follower.solve([]).status, "limit");
  } finally {
    performance.now = now;
  }
  assertEquals(follower.solve([]).status, "optimal");
});

Deno.test("bounds that cross at some x make the follower infeasible there", () => {
  const follower = linearFollower({
    columns: [{ name: "a", cost: 1, lower: ([x]) => x, upper: 1 }],
  });
  assertEquals([follower.respond([0.5]), follower.respond([3]), follower.infeasibility([3])], [
    [0.5],
    null,
    2,
  ]);
});

Deno.test("a warm start takes a fraction of the simplex iterations", () => {
  const random = new Random(1);
  const columns = Array.from(
    { length: 300 },
    () => ({ cost: -1 - random.uniform(), lower: 0, upper: 1, integer: false }),
  );
  const values = Array.from({ length: 30 }, () => columns.map(() => random.uniform()));
  const at = (x) => ({
    columns,
    rows: values.map((values) => ({
      indices: [...columns.keys()],
      values,
      lower: -Infinity,
      upper: x,
    })),
  });
  using solver = new LinearSolver(Infinity);
  solver.solve(at(40));
  const cold = solver.iterations;
  solver.solve(at(40.1));
  assert(solver.iterations - cold < cold / 2, `${solver.iterations - cold} after ${cold}`);
});

Deno.test("HiGHS's heap does not grow with the number of solves", () => {
  const follower = market();
  const before = heapBytes();
  for (let k = 0; k < 1500; k++) follower.respond([k % 11, k % 37]);
  assertEquals(heapBytes(), before);
});

Deno.test("asking for the duals of a mixed-integer follower is an error", () => {
  const program = {
    columns: [{ name: "a", integer: true }],
    rows: [{ name: "r", terms: { a: 1 }, upper: 1 }],
  };
  assertThrows(
    () => linearFollower({ ...program, duals: ["r"] }),
    TypeError,
    "a mixed-integer program has no duals",
  );
  assertThrows(
    () => linearFollower(program).dual([0], "r"),
    TypeError,
    "a mixed-integer program has no duals",
  );
  assertThrows(
    () => market({ duals: false }).dual([0, 0, 0], "demand"),
    TypeError,
    "to be listed in the program's duals",
  );
});

Deno.test("linearFollower names the field, the rule and the value of a bad program", () => {
  const columns = [{ name: "steel" }, { name: "glass" }];
  const cases = [
    [{ columns: [] }, "columns must hold a column"],
    [{ columns: { steel: {} } }, "columns must be a list"],
    [
      { columns: [{ name: "a" }, { name: "a" }] },
      'columns[1].name must be a string that no other has; received "a"',
    ],
    [{ columns: [{ name: "a", costs: 1 }] }, 'did you mean "cost"?'],
    [
      { columns: [{ name: "a", cost: "1" }] },
      'column "a": cost must be a function of x, or a number',
    ],
    [{ columns: [{ name: "a", lower: 2, upper: 1 }] }, "must have lower <= upper"],
    [{ columns: [{ name: "a", lower: Infinity }] }, "finite or -Infinity; received Infinity"],
    [
      { columns, rows: [{ name: "r", terms: { stell: 1 }, upper: 1 }] },
      'row "r" names the unknown column "stell"; did you mean "steel"?',
    ],
    [
      { columns, rows: [{ name: "r", terms: {} }] },
      "must have lower, upper or both, or else equals",
    ],
    [{ columns, duals: ["r"] }, 'duals names the unknown row "r"'],
    [{
      columns,
      quadratic: [["steel", "steel", 1], ["glass", "glass", 1], ["steel", "glass", 2.1]],
    }, "quadratic must be convex"],
    [{ columns, quadratic: [["steel", "glass", 1]] }, "quadratic must be convex"],
    [{ columns, sense: "max", quadratic: [["steel", "steel", 1]] }, "quadratic must be concave"],
    [
      { columns: [{ name: "a", integer: true }], quadratic: [["a", "a", 1]] },
      "no mixed-integer quadratic",
    ],
    [{ columns: Array(100_001).fill({ name: "a" }) }, "at most 100000 entries; received 100001"],
  ];
  for (const [program, message] of cases) {
    assertThrows(() => linearFollower(program), Error, message);
  }
  assertThrows(
    () => market().respond([1]),
    TypeError,
    'row "demand": equals must return a number under 1e+15 in size; received undefined',
  );
});
