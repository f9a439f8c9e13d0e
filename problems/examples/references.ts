// The optimum of each example, found without the solver.
import { enumerateOptimum } from "../generated/enumeration.ts";
import { amplitude } from "./damper_simulator.ts";
import { DAMAGE, MACHINE_HOURS, MAX_PERMITS, PROFIT, USE, WAGES } from "./permits_data.ts";
import { DEMAND, routeTimes } from "./tolls.ts";

export interface Reference {
  x: number[];
  /** The leader's value. */
  value: number;
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const SECTIONS = 40;

/** Where `f` is least, by golden sections. It must have one valley between the ends. */
function lowest(f: (t: number) => number, low: number, high: number): number {
  let [near, far] = [low, high];
  let inner = near + GOLDEN * (far - near);
  let least = f(inner);
  for (let i = 0; i < SECTIONS; i++) {
    const trial = near + GOLDEN * (inner - near);
    const value = f(trial);
    if (value < least) [far, inner, least] = [inner, trial, value];
    else [near, far] = [far, trial];
  }
  return inner;
}

/**
 * In equilibrium a toll is the time that its route saves over the free one. So revenue is a function
 * of the flows alone, and the problem has one level.
 */
export function tollsReference(): Reference {
  const at = (motorway: number, bridge: number) => {
    const [first, second, free] = routeTimes([motorway, bridge, DEMAND - motorway - bridge]);
    const x = [free - first, free - second];
    return { x, value: x[0] * motorway + x[1] * bridge };
  };
  const best = (motorway: number) =>
    at(motorway, lowest((bridge) => -at(motorway, bridge).value, 0, DEMAND - motorway));
  return best(lowest((motorway) => -best(motorway).value, 0, DEMAND));
}

/** Exact, by enumerating the bases of the plant's program. A row is over (y, x, 1). */
export function permitsReference(): Reference {
  const unit = (j: number, scale: number, constant = 0) =>
    Array.from({ length: 6 }, (_, k) => k === j ? scale : k === 5 ? constant : 0);
  const linear = (costs: number[]) => costs.map((cost) => unit(5, cost));
  const limits = [[-1, 0, 0], [0, -1, 0], [0, 0, -MACHINE_HOURS]];
  const costs = [...WAGES.map((wage) => -wage), ...DAMAGE];
  const pair = enumerateOptimum({
    leader: {
      gradient: linear(costs),
      constraints: [3, 4].flatMap((j) => [unit(j, -1), unit(j, 1, -MAX_PERMITS)]),
      equalities: [],
    },
    follower: {
      gradient: linear(PROFIT.map((profit) => -profit)),
      constraints: [
        ...USE.map((use, i) => [...use, ...limits[i]]),
        ...[0, 1, 2].map((j) => unit(j, -1)),
      ],
      equalities: [],
    },
  })!;
  return { x: pair.slice(3), value: -costs.reduce((sum, cost, j) => sum + cost * pair[j], 0) };
}

/** The response has at most two peaks, so each of eight short bands is searched for one. */
function worstAmplitude([tuning, damping]: readonly number[]): number {
  const at = (frequency: number) => amplitude(tuning, damping, frequency);
  const bands = Array.from({ length: 8 }, (_, k) => 0.6 + 0.1 * k);
  return Math.max(...bands.map((low) => at(lowest((t) => -at(t), low, low + 0.1))));
}

/** By nested golden sections on the simulator's formula. */
export function damperReference(): Reference {
  const best = (damping: number) => [
    lowest((tuning) => worstAmplitude([tuning, damping]), 0.7, 1.2),
    damping,
  ];
  const x = best(lowest((damping) => worstAmplitude(best(damping)), 0.05, 0.5));
  return { x, value: worstAmplitude(x) };
}
