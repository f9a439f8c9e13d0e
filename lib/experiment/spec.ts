import { getProblem } from "../../problems/mod.ts";
import { broken, checkKeys, checkObject } from "../check.ts";
import { checkSolveOptions } from "../check_options.ts";
import { METHOD_VERSIONS } from "../method_versions.ts";
import type { SolveOptions } from "../options.ts";

/** The options of `solve` that are plain data and decide a run's course, the seed apart. */
export type SpecOptions = Omit<
  SolveOptions,
  "seed" | "signal" | "onProgress" | "journal" | "concurrency"
>;

/** All that it takes to repeat a run, as plain data. */
export interface RunSpec {
  /** The name of a test problem. */
  problem: string;
  /** The method and its settings. */
  options: SpecOptions;
  /** The seed. */
  seed: number | string;
}

const NOT_IN_A_SPEC = ["seed", "signal", "onProgress", "journal", "concurrency"] as const;
const KEY_BYTES = 10;

/** Checks a spec, and returns it with the problem's name in its proper spelling. */
export function checkSpec(spec: RunSpec): RunSpec {
  checkObject("a run", spec);
  checkKeys("a run", spec, ["problem", "options", "seed"]);
  const { problem, options, seed } = spec;
  checkObject("options", options);
  for (const field of NOT_IN_A_SPEC) {
    const value = (options as SolveOptions)[field];
    if (value !== undefined) throw new TypeError(broken(`options.${field}`, "be absent", value));
  }
  checkSolveOptions({ ...options, seed: seed ?? NaN });
  return { problem: getProblem(problem).name, options, seed };
}

/** The settings with defaults filled in, as text: equal for options that mean the same. */
export function settingsText(options: SpecOptions): string {
  const { leader = Infinity, follower = Infinity } = options.maxEvaluations ?? {};
  const settings = Object.entries(checkSolveOptions(options));
  return JSON.stringify([settings.sort(([a], [b]) => a < b ? -1 : 1), leader, follower]);
}

/** The version of the method that `options` names. */
export function methodVersion({ method = "adaptive" }: SpecOptions): number {
  return METHOD_VERSIONS[method];
}

/** A digest of the problem's name and box, every setting, the method's version and the seed. */
export async function runKey({ problem, options, seed }: RunSpec): Promise<string> {
  const { leader, follower, attitude = "optimistic" } = getProblem(problem);
  const levels = [leader, follower].map(({ bounds, sense = "min", integers = [] }) => {
    return [bounds, sense, integers];
  });
  const text = JSON.stringify(
    [problem, levels, attitude, settingsText(options), methodVersion(options), String(seed)],
  );
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest, 0, KEY_BYTES))
    .map((byte) => byte.toString(16).padStart(2, "0")).join("");
}
