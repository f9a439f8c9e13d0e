import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { parseMps } from "../../lib/linear/files/mps.ts";
import { readProgram } from "../../lib/linear/files/read.ts";
import { MAX_FILE_BYTES } from "../../lib/linear/files/text.ts";
import { MAX_DIMENSION } from "../../lib/linear/program.ts";
import { DIALECTS, filesOf } from "../benchmarks/linear_forms.ts";
import { smallProblem } from "../benchmarks/linear_instances.ts";
import { assertEquals, assertRejects, assertThrows } from "../deps.ts";
import { AUX, KNAPSACK, MPS, parse, withFiles } from "./support.ts";

const DEPOTS = {
  columns: [
    { cost: 3, lower: 0, upper: 4, integer: true },
    { cost: -4, lower: 0, upper: 5, integer: true },
    { cost: 2, lower: 0, upper: Infinity, integer: false },
  ],
  names: { x: ["depots"], y: ["trucks", "vans"] },
  leader: { sign: 1, offset: 0, rows: [{ indices: [2], values: [1], lower: 0, upper: Infinity }] },
  follower: {
    sign: -1,
    costs: [0, -5, -2],
    rows: [
      { indices: [1, 2], values: [2, 1], lower: -Infinity, upper: 7 },
      { indices: [0, 1, 2], values: [-2, 1, 1], lower: -Infinity, upper: 0 },
    ],
  },
};

Deno.test("readProgram reads a pair from either of its files", async () => {
  assertEquals(await withFiles({ "p.aux": AUX, "p.mps": MPS }), DEPOTS);
  assertEquals(await withFiles({ "p.mps": MPS, "p.aux": AUX }), DEPOTS);
  assertEquals(await withFiles({ "p.1.mps": MPS, "p.1.txt": AUX }), DEPOTS);
  const named = `${AUX}@NAME\nN depots, M 2\n@MPS\nC:\\models\\my depots.mps\n`;
  assertEquals(await withFiles({ "p.aux": named, "my depots.mps": MPS }), DEPOTS);
});

Deno.test("every dialect gives the program that was written, wherever its parts stand", () => {
  const plain = ({ columns, names, leader, follower }) => {
    const row = ({ indices, values, lower, upper }) => [
      columns.map((_, j) => values[indices.indexOf(j)] ?? 0),
      [lower, upper].map((end) => Math.round(end * 1e9) + 0),
    ];
    const costs = follower.costs.map((cost) => cost + 0);
    return [columns, names, costs, leader.rows.map(row), follower.rows.map(row)];
  };
  for (const dialect of DIALECTS) {
    for (let seed = 0; seed < 20; seed++) {
      const problem = smallProblem("mixed follower", seed);
      assertEquals(plain(parse(filesOf(problem, dialect))), plain(problem), `${dialect} ${seed}`);
    }
  }
});

const SAVED = {
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "CR": (text) => text.replaceAll("\n", "\r"),
  "a byte-order mark": (text) => `\ufeff${text}`,
  "tabs": (text) => text.replaceAll(" ", "\t"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n \n\n")}`,
  "trailing spaces": (text) => text.replaceAll("\n", "  \n"),
  "no indentation": (text) => text.replace(/^ /gm, ""),
  "no last newline": (text) => text.trimEnd(),
  "a comment in Latin-1": (text) => Buffer.from(`* d\xe9p\xf4ts\n${text}`, "latin1"),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "gzip": (text) => gzipSync(text),
  "gzip, a mark and CRLF": (text) => gzipSync(`\ufeff${text.replaceAll("\n", "\r\n")}`),
};

Deno.test("readProgram gives the same program however the files were saved", async () => {
  const sections = filesOf(smallProblem("integer", 1), "sections");
  for (const files of [{ mps: MPS, aux: AUX }, KNAPSACK, sections]) {
    for (const [way, save] of Object.entries(SAVED)) {
      const read = await withFiles({ "p.aux": save(files.aux), "p.mps": save(files.mps) });
      assertEquals(read, parse(files), way);
    }
  }
});

Deno.test("readProgram finds a partner in another case, or gzipped", async () => {
  const saved = (name, text) => ({ [name]: /gz$/i.test(name) ? gzipSync(text) : text });
  for (const [aux, mps] of [["P.AUX", "P.MPS"], ["p.Aux.GZ", "P.mps"], ["p.aux", "p.MPS.gz"]]) {
    assertEquals(await withFiles({ ...saved(aux, AUX), ...saved(mps, MPS) }), DEPOTS);
    assertEquals(await withFiles({ ...saved(mps, MPS), ...saved(aux, AUX) }), DEPOTS);
  }
});

Deno.test("parseMps follows the format's rules for ranges, bounds, the sense and the constant", () => {
  const { sign, offset, rows, columns } = parseMps({
    path: "p.mps",
    text: `OBJSENSE\n MAX\nROWS\n L l\n N goal\n N spare\n G g\n E up\n E down\nCOLUMNS
 m 'MARKER' 'INTORG'\n binary goal 1D1 spare 5\n wide l 1\n m 'MARKER' 'INTEND'
 negative g 1\n free up 1\n fixed down 1\n whole l 1
RHS\n RHS l 4 g 4\n RHS up 4 down 4\n RHS goal 7
RANGES\n R l -1 g -1\n R up 1 down -1
BOUNDS\n LO B wide 2\n UP B negative -3\n FR B free\n FX B fixed 2\n UI B whole 1e30\nENDATA`,
  });
  assertEquals([sign, offset, columns[0].cost], [-1, -7, 10]);
  assertEquals(rows.map(({ lower, upper }) => [lower, upper]), [[3, 4], [4, 5], [4, 5], [3, 4]]);
  assertEquals(columns.map(({ lower, upper, integer }) => [lower, upper, integer]), [
    [0, 1, true],
    [2, Infinity, true],
    [-Infinity, -3, false],
    [-Infinity, Infinity, false],
    [2, 2, false],
    [0, Infinity, true],
  ]);
});

Deno.test("parseMps reads the fixed format, whose names may hold spaces", () => {
  const text = "ROWS\n N  the goal\n L  row 1\nCOLUMNS\n" +
    "    my x      the goal  2              row 1     3\nENDATA\n";
  const { columnIndex, columns, rows } = parseMps({ path: "p.mps", text });
  assertEquals([[...columnIndex.keys()], columns[0].cost, rows[0].values], [["my x"], 2, [3]]);
});

Deno.test("an interdiction file gains the leader's columns, its budget and the links", () => {
  const { names, columns, leader, follower } = parse(KNAPSACK);
  assertEquals(names, { x: ["interdict_a", "interdict_b", "interdict_c"], y: ["a", "b", "c"] });
  assertEquals(columns.map(({ cost }) => cost), [0, 0, 0, 9, 5, 3]);
  assertEquals(leader.rows, [{
    indices: [0, 1, 2],
    values: [1, 1, 1],
    lower: -Infinity,
    upper: 1,
  }]);
  assertEquals(follower.rows[2], { indices: [1, 4], values: [1, 1], lower: -Infinity, upper: 1 });
});

Deno.test("a fault in a file is told with the file, the line and the cause", () => {
  const aux = (from, to) => ({ aux: AUX.replace(from, to) });
  const mps = (from, to) => ({ mps: MPS.replace(from, to) });
  const named = "N 2\nM 1\nLC trucks\nLC van\nLR fleet\nLO 5\nLO 2\n";
  const cases = [
    [aux("N 2", "N 3"), "p.aux:1: N (@NUMVARS) is 3, but the file lists 2 columns"],
    [aux("LR 1\n", ""), "p.aux:2: M (@NUMCONSTRS) is 2, but the file lists 1 rows"],
    [aux("LO 2\n", ""), "p.aux:1: N (@NUMVARS) is 2, but the file lists 1 objective"],
    [aux("LC 2", "LC 3"), "p.aux:4: the column index 3 is out of range"],
    [aux("LC 2", "LC 1"), 'p.aux:4: the column "1" is listed twice'],
    [aux("LC 2", "LC vans"), 'p.aux:4: "vans" is a name, but LC and LR must be all names or'],
    [aux("LO 2", "LO 2,5"), "p.aux:8: the value of LO must be a number"],
    [aux("OS -1", "OS 0"), "p.aux:9: OS must be 1 (minimise) or -1 (maximise)"],
    [aux("OS", "XS"), 'p.aux:9: unknown key "XS"'],
    [{ aux: named }, 'p.aux:4: unknown column "van": it is not in p.mps; did you mean "vans"?'],
    [{ aux: " \n" }, "p.aux: is empty"],
    [
      { mps: MPS.replaceAll("depots", "1").replaceAll("trucks", "0"), aux: "N 1 M 0\nLC 0 LO 1" },
      "p.aux:2: ambiguous",
    ],
    [
      { ...KNAPSACK, aux: KNAPSACK.aux.replace("IB 1", "") },
      "p.aux:6: IB, the interdiction budget",
    ],
    [{ ...KNAPSACK, aux: KNAPSACK.aux.replace("LC 3", "LC 0") }, "p.aux:2: 0 is the leader's"],
    [mps("trucks room", "trucks rom"), 'p.mps:11: unknown row "rom"'],
    [mps("BOUND trucks", "BOUND truck"), 'p.mps:19: unknown column "truck"'],
    [mps("cost 3", "cost 3x"), "p.mps:9: a coefficient must be a number"],
    [mps("L room", "L fleet"), 'p.mps:5: the row "fleet" is declared twice'],
    [mps("UP BOUND depots", "SC BOUND depots"), "p.mps:18: a bound must be one of"],
    [mps("BOUNDS", "QUADOBJ"), "p.mps:17: the section QUADOBJ is not supported"],
    [mps("ENDATA", ""), "p.mps:19: the file ends without ENDATA"],
  ];
  for (const [files, message] of cases) assertThrows(() => parse(files), Error, message);
});

Deno.test("readProgram passes over a stale name, looks a folder up, and takes a partner", async () => {
  assertEquals(await withFiles({ "p.aux": `${AUX}@MPS\nq.mps`, "p.mps": MPS }), parse());
  await withFiles({ "model.dat": MPS, "q.mps": MPS }, async (mps) => {
    const aux = mps.replace("model.dat", "inner/p.aux");
    Deno.mkdirSync(mps.replace("model.dat", "inner"));
    Deno.writeTextFileSync(aux, `${AUX}@MPS\nq.mps`);
    for (const paths of [[aux], [aux, mps], [mps, aux]]) {
      assertEquals(await readProgram(...paths), parse());
    }
  });
});

Deno.test("an interdicting leader opposes the objective of the MPS file", () => {
  const { columns } = parse({
    ...KNAPSACK,
    mps: KNAPSACK.mps.replace("a weight 4", "a weight 4 profit -7"),
  });
  assertEquals(columns.slice(3).map(({ cost }) => cost + 0), [7, 0, 0]);
});

Deno.test("readProgram says which file is missing or unreadable", async () => {
  const cases = [
    [{ "p.aux": AUX }, "p.aux: its MPS file is missing: there is no p.mps"],
    [{ "p.mps": MPS }, "p.mps: its auxiliary file is missing: there is no p.aux or p.txt"],
    [{ "p.aux": `${AUX}@MPS\nq.mps`, "r.mps": MPS }, 'p.aux:11: the MPS file "q.mps" is missing'],
    [
      { "p.aux": AUX, "p.mps.gz": gzipSync(MPS).subarray(0, 60) },
      "p.mps.gz: its gzip data is damaged",
    ],
    [{ "p.aux": new Uint8Array([80, 75, 3, 4, 0, 0]) }, "p.aux: is neither text nor gzip"],
  ];
  for (const [files, message] of cases) await assertRejects(() => withFiles(files), Error, message);
  await assertRejects(() => readProgram("absent.aux"), Error, "absent.aux: no such file");
});

Deno.test("readProgram refuses a file past the limit of bytes, gzipped or not", async () => {
  const message = "is larger than the limit of 128 MiB";
  const grown = (path) => {
    Deno.truncateSync(path, MAX_FILE_BYTES + 1);
    return readProgram(path);
  };
  await assertRejects(() => withFiles({ "p.mps": MPS, "p.aux": AUX }, grown), Error, message);
  const packed = gzipSync(Buffer.alloc(MAX_FILE_BYTES + 1, " "), { level: 1 });
  await assertRejects(() => withFiles({ "p.mps.gz": packed, "p.aux": AUX }), Error, message);
});

Deno.test("parseMps stops at the first column or row past the limit", () => {
  const many = (line) => Array.from({ length: MAX_DIMENSION + 5 }, (_, k) => line(k)).join("\n");
  assertThrows(
    () => parse({ mps: `ROWS\n N c\nCOLUMNS\n${many((k) => ` x${k} c 1`)}` }),
    Error,
    `p.mps:${MAX_DIMENSION + 4}: more columns than the limit of ${MAX_DIMENSION}`,
  );
  assertThrows(
    () => parse({ mps: `ROWS\n N c\n${many((k) => ` L r${k}`)}` }),
    Error,
    `p.mps:${MAX_DIMENSION + 3}: more rows than the limit of ${MAX_DIMENSION}`,
  );
});
