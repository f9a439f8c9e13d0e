// Asks for evaluations, and asks again where failures have proved to be sporadic.
import { FAILED, type LevelName, type Query, type Task } from "../../evaluation/request.ts";
import type { Shape } from "../../evaluation/run.ts";
import type { Box } from "../../numerics/box.ts";
import type { Point } from "../../problem.ts";

const MAX_RETRIES = 4;
/** Retries that are allowed before any has succeeded. */
const FREE_RETRIES = 8;

export type Probe = Required<Omit<Query, "weights" | "domainOnly">>;

export class Prober {
  /** The follower evaluations asked for so far, retries apart. */
  followerCalls = 0;
  /** Whether a follower evaluation has failed, retries and all. */
  followerFails = false;
  readonly #records = { leader: new RetryRecord(), follower: new RetryRecord() };

  constructor(readonly shape: Shape) {}

  /** A probe's point may lie a few rounding errors from the one asked for. */
  *score(level: LevelName, pairs: readonly { x: Point; y: Point }[]): Task<Probe[]> {
    const queries = pairs.map(({ x, y }): Query => ({ level, x, y }));
    if (level === "follower") this.followerCalls += queries.length;
    if (queries.length > 0) yield queries;
    const probes = queries as Probe[];
    const record = this.#records[level];
    for (let attempt = 1; attempt <= MAX_RETRIES; attempt++) {
      const again = probes.flatMap((probe, i) =>
        probe.score === FAILED && record.allows() ? [i] : []
      );
      if (again.length === 0) break;
      const retries = again.map((i) => this.#nudged(probes[i], attempt));
      yield retries;
      retries.forEach((retry, k) => {
        if (retry.score === FAILED) return;
        record.successes++;
        probes[again[k]] = retry as Probe;
      });
    }
    this.followerFails ||= level === "follower" && probes.some((probe) => probe.score === FAILED);
    return probes;
  }

  /** A simulator that fails at one point often works at the next representable ones. */
  #nudged({ level, x, y }: Probe, attempt: number): Query {
    const nearY = nudge(y, this.shape.follower, attempt);
    return { level, x: nearY ? x : nudge(x, this.shape.leader, attempt) ?? x, y: nearY ?? y };
  }
}

/** Where a whole region fails, retries never succeed, and dwindle to one failure in twenty. */
class RetryRecord {
  successes = 0;
  #failures = 0;
  #retries = 0;

  allows(): boolean {
    const earned = FREE_RETRIES + this.#failures++ / 20 + 10 * this.successes;
    return this.#retries < earned && ++this.#retries > 0;
  }
}

function nudge(point: Point, { low, high, integers }: Box, attempt: number): Point | undefined {
  const j = low.findIndex((end, j) => end < high[j] && !integers.includes(j));
  if (j < 0) return undefined;
  const step = attempt * Number.EPSILON * Math.max(-low[j], high[j]);
  return point.with(
    j,
    point[j] + step <= high[j] ? point[j] + step : Math.max(low[j], point[j] - step),
  );
}
