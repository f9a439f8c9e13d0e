// `deno task bench:limits`: convex problems at the size limits, in a heap of 1 GB.
import { print, runCommand } from "../../lib/cli/command.ts";
import { Random } from "../../lib/numerics/random.ts";
import { dot } from "../../lib/numerics/vector.ts";
import { toText } from "../../lib/report/table.ts";
import { type Point, type ProblemInput, solve } from "../../mod.ts";
import { box } from "../../problems/test_problem.ts";

const MEGABYTE = 2 ** 20;

function squares(point: Point, centre: (j: number) => number): number {
  let sum = 0;
  for (let j = 0; j < point.length; j++) sum += (point[j] - centre(j)) ** 2;
  return sum;
}

const random = new Random("limits");
const planes = Array.from(
  { length: 10_000 },
  () => Array.from({ length: 5 }, () => random.uniform() - 0.5),
);
const rows = (point: Point) => planes.map((plane) => dot(plane, point) - 1);
const leaderOf = (size: number) => ({
  bounds: box(size, -5, 5),
  objective: (x: Point, y: Point) => squares(x, () => 2) + squares(y, () => 0),
});
const copier = (size: number) => ({
  bounds: box(size, -5, 5),
  objective: (x: Point, y: Point) => squares(y, (j) => x[j]),
});
const longResponse = (length: number) => ({
  leader: { bounds: box(3, -4, 4), objective: (_: Point, y: Point) => squares(y, (j) => j % 3) },
  follower: { respond: (x: Point) => Array.from({ length }, (_, j) => 2 * x[j % 3] - 1) },
});

const PROBLEMS: Record<string, ProblemInput> = {
  "200 + 200 variables": { leader: leaderOf(200), follower: copier(200) },
  "200 + 200, coupled and on bounds": {
    leader: leaderOf(200),
    follower: {
      bounds: box(200, 0, 5),
      objective: (x, y) => squares(y, (j) => x[j]) + y.reduce((a, b) => a + b) ** 2 / 400,
    },
  },
  "10,000 leader constraints": {
    leader: { ...leaderOf(5), constraints: (_, y) => rows(y) },
    follower: copier(5),
  },
  "10,000 follower constraints": {
    leader: leaderOf(5),
    follower: { ...copier(5), constraints: (_, y) => rows(y) },
  },
  "A response of 10,000 values": longResponse(10_000),
  "A response of 100,000 values": longResponse(100_000),
};

await runCommand("bench:limits", async () => {
  const lines = [];
  for (const [name, problem] of Object.entries(PROBLEMS)) {
    const start = performance.now();
    let [last, pause, heap] = [start, 0, 0];
    const timer = setInterval(() => {
      pause = Math.max(pause, performance.now() - last);
      heap = Math.max(heap, Deno.memoryUsage().heapUsed);
      last = performance.now();
    }, 20);
    const { leader, follower } = await solve(problem, { seed: 101 });
    clearInterval(timer);
    const seconds = [performance.now() - start, pause].map((ms) => Number((ms / 1000).toFixed(1)));
    const megabytes = Math.round(heap / MEGABYTE);
    lines.push([
      name,
      leader.value,
      follower.response,
      follower.evaluations,
      ...seconds,
      megabytes,
    ]);
  }
  print(toText({
    title: "At the size limits",
    columns: [
      "Problem",
      "Value",
      "Response",
      "Follower FE",
      "Seconds",
      "Longest pause",
      "Heap, MB",
    ],
    rows: lines,
    note: "A signal is heard after the longest pause at the latest. The heap includes garbage.",
  }));
});
