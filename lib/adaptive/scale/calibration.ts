// Fits a level's gauge from a few evaluations.
import {
  FAILED,
  type LevelName,
  type Score,
  type Task,
  together,
} from "../../evaluation/request.ts";
import { noiseLevel } from "../../numerics/noise.ts";
import { filled, type Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { moved } from "../../search/landscape.ts";
import { outputs } from "../../search/stencil.ts";
import type { Context } from "../context.ts";
import type { Reply } from "../follower/reply.ts";
import type { Probe } from "./prober.ts";

const PAIRS = 8;
const MAX_ROUNDS = 5;
const LINE_POINTS = 8;
/** Rounded values repeat along a line that is too short, so longer ones follow. */
const LINE_SPACINGS = [1e-6, 5e-5, 2e-3];

/** `heldX` is where the leader is held, if anywhere. */
export function* calibrate(context: Context, level: LevelName, heldX?: Point): Task<void> {
  const { spaces, prober, random, gauges } = context;
  const draw = (name: LevelName) =>
    spaces[name].scatter(PAIRS, random).map((u) => spaces[name].toPoint(u));
  const pairs: [Score, Score][] = [];
  const probes: Probe[] = [];
  for (let round = 0; round < MAX_ROUNDS && probes.length < PAIRS; round++) {
    const xs = draw("leader").map((x) => heldX ?? x);
    // The follower compares its choices at one x; the leader compares pairs.
    const bothXs = [...xs, ...level === "follower" ? xs : draw("leader")];
    const ys = [...draw("follower"), ...draw("follower")];
    const scored = yield* prober.score(level, bothXs.map((x, i) => ({ x, y: ys[i] })));
    pairs.push(...xs.map((_, i): [Score, Score] => [scored[i].score, scored[PAIRS + i].score]));
    probes.push(...scored.filter((probe) => probe.score !== FAILED));
  }
  gauges[level].fit(pairs);
  if (probes.length > 1 && context.uses("noise measurement")) {
    yield* measureNoise(context, level, probes, heldX !== undefined);
  }
}

/** Measures the follower's noise again at a response, if it has any. */
export function* recalibrate(context: Context, x: Point, { y, value }: Reply): Task<void> {
  const gauge = context.gauges.follower;
  if (!gauge.isNoisy) return;
  const origin = { level: "follower", x, y } as const;
  const lines = yield* together([
    noiseNear(context, origin, true),
    noiseNear(context, origin, true),
  ]);
  gauge.refitNoise(agreed(lines[0]?.[0] ?? 0, lines[1]?.[0] ?? 0), value);
}

/** A kink or a step can spoil one line, so a far quieter one overrules it. */
function agreed(a: number, b: number): number {
  const [low, high] = a < b ? [a, b] : [b, a];
  return high > 30 * low ? low : Math.sqrt((a * a + b * b) / 2);
}

function* measureNoise(context: Context, level: LevelName, probes: Probe[], holdsX: boolean) {
  const ranked = probes.toSorted((a, b) => Math.abs(a.score.value) - Math.abs(b.score.value));
  const origins = ranked.slice((ranked.length >> 1) - 1).slice(0, 2);
  const [first, second] = yield* together(origins.map((o) => noiseNear(context, o, holdsX)));
  const noise = first && second ? first.map((value, r) => agreed(value, second[r])) : undefined;
  const gauge = context.gauges[level];
  if (noise) gauge.fitNoise(noise, origins[0].score.value / gauge.scale);
}

/** The noise of each scaled output along a short line from `origin`. */
function* noiseNear(
  { spaces, prober, random, gauges }: Context,
  origin: Omit<Probe, "score">,
  holdsX: boolean,
): Task<Vector | undefined> {
  const { level } = origin;
  const walker = (name: LevelName, point: Point) => {
    const space = spaces[name];
    const u = space.toUnit(point);
    const inward = space.continuous.map((j) =>
      (u[j] < 0.5 ? 1 : -1) * (0.3 + 0.7 * random.uniform())
    );
    return (length: number) => space.toPoint(moved(u, space.continuous, inward, length));
  };
  const movesX = !holdsX && (level === "leader" || spaces.follower.continuous.length === 0);
  if (spaces.follower.continuous.length + (movesX ? spaces.leader.continuous.length : 0) === 0) {
    return;
  }
  const xAt = movesX ? walker("leader", origin.x) : () => origin.x;
  const yAt = walker("follower", origin.y);
  const places = filled(LINE_POINTS, 0).map((_, i) => i + 0.7 * random.uniform());
  let noise: Vector | undefined;
  for (const spacing of LINE_SPACINGS) {
    const line = places.map((place) => ({ x: xAt(place * spacing), y: yAt(place * spacing) }));
    const scores = (yield* prober.score(level, line)).map((probe) => probe.score);
    if (scores.includes(FAILED)) return undefined;
    const table = scores.map((score) => outputs(gauges[level].rate([], score)));
    const columns = table[0].map((_, r) => table.map((row) => row[r]));
    const varies = (column: Vector) => new Set(column).size > LINE_POINTS / 2;
    noise = columns.map((column, r) =>
      noise?.[r] || (varies(column) ? noiseLevel(places, column) : 0)
    );
    if (varies(columns[0])) break;
  }
  return noise;
}
