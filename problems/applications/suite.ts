import { checkChoice, checkKeys, checkObject } from "../../lib/input/check.ts";
import { type Application, composedValue, type SuiteApplication } from "./application.ts";
import { BEST_KNOWN } from "./best_known.ts";
import { strategicBidding } from "./bidding.ts";
import { pathInterdiction, roadWidening } from "./grid_roads.ts";
import { harkerFriesz, harkerFrieszLanes } from "./harker_friesz.ts";
import { featureSelection, ridgeTuning } from "./ridge.ts";
import { productLine, stationSizing } from "./services.ts";
import { siouxFalls } from "./sioux_falls.ts";
import { worstCaseDesign } from "./worst_case.ts";

/** Options of {@linkcode loadApplication}. */
export interface ApplicationOptions {
  /** The folder of `sioux_cndp_net.txt` and `sioux_cndp_demand.txt`. Only `"sioux-falls"` reads it. */
  folder?: string;
}

/** Best known values have eight digits. */
const AGREEMENT = 1e-6;

/** Data that parse well may still be another instance's, for which the best known value is wrong. */
async function checkedSiouxFalls(folder: string): Promise<Application> {
  const problem = await siouxFalls(folder);
  const { x, value } = BEST_KNOWN[problem.name];
  const size = problem.leader.bounds.length;
  const found = size === x.length ? composedValue(problem, x) : NaN;
  if (Math.abs(found / value - 1) <= AGREEMENT) return problem;
  const sign = size === x.length
    ? `the best known design must cost ${value}, and costs ${found}`
    : `${x.length} links must have a d, and ${size} do`;
  throw new RangeError(`the files in ${folder} are not the Sioux Falls design instance: ${sign}`);
}

const BUILDERS: Record<string, (folder: string) => Application | Promise<Application>> = {
  "harker-friesz-low": () => harkerFriesz("low"),
  "harker-friesz-high": () => harkerFriesz("high"),
  "sioux-falls": checkedSiouxFalls,
  "ridge-10": () => ridgeTuning(10),
  "ridge-20": () => ridgeTuning(20),
  "ridge-30": () => ridgeTuning(30),
  "bidding-3": () => strategicBidding(3),
  "bidding-4": () => strategicBidding(4),
  "bidding-6": () => strategicBidding(6),
  "worst-case-10": () => worstCaseDesign(10),
  "worst-case-20": () => worstCaseDesign(20),
};

const DISCRETE_BUILDERS: typeof BUILDERS = {
  "harker-friesz-lanes": harkerFrieszLanes,
  "widening-20": () => roadWidening(20),
  "widening-40": () => roadWidening(40),
  "interdiction-34": () => pathInterdiction(34),
  "interdiction-80": () => pathInterdiction(80),
  "features-20": () => featureSelection(20),
  "features-30": () => featureSelection(30),
  "sizing-5": () => stationSizing(5),
  "sizing-8": () => stationSizing(8),
  "products-6": () => productLine(6),
};

/** The names of the applications with whole or categorical variables that have a best known value. */
export const DISCRETE_APPLICATIONS: readonly string[] = Object.keys(DISCRETE_BUILDERS);

/** The names of the continuous applications that have a best known value. */
export const APPLICATIONS: readonly string[] = Object.keys(BUILDERS);

/**
 * The application with this name, and its best known value.
 *
 * ```ts
 * import { loadApplication } from "../mod.ts";
 *
 * const { leader, follower, bestKnown: { x } } = await loadApplication("harker-friesz-low");
 * leader.objective(x, follower.respond(x)); // 199.625
 * ```
 */
export async function loadApplication(
  name: string,
  options: ApplicationOptions = {},
): Promise<SuiteApplication> {
  checkChoice("name", name, [...APPLICATIONS, ...DISCRETE_APPLICATIONS]);
  checkObject("options", options);
  checkKeys("options", options, ["folder"]);
  const problem = await (BUILDERS[name] ?? DISCRETE_BUILDERS[name])(options.folder!);
  return { ...problem, bestKnown: structuredClone(BEST_KNOWN[name]) };
}
