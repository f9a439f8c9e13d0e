// A black-box solver for problems of two or three continuous variables, to confirm stated optima.
// It searches one variable at a time, nested: a grid, then bisection around the best grid minima.

import { assert } from "../deps.ts";
import { assertClose, violation } from "./assertions.ts";

/** The weight of the leader's wishes in the follower's objective: enough to break ties only. */
const TIE_BREAK = 1e-6;
const FOLLOWER = { slack: 1e-11, precision: 1e-13 };
const LEADER = { slack: 2e-6, precision: 1e-7 };

const compare = (a, b) => a.excess - b.excess || a.value - b.value;
const better = (a, b) => compare(b, a) < 0 ? b : a;
const cost = (level, x, y) => (level.sense === "max" ? -1 : 1) * level.objective(x, y);

function searchLine(score, [low, high], isWhole, { cells, basins, precision }) {
  if (low === high) return score(low);
  if (isWhole) cells = high - low;
  const placeOf = (i) => isWhole ? low + i : low + (high - low) * (i / cells);
  const grid = [];
  for (let i = 0; i <= cells; i++) grid.push(score(placeOf(i)));
  if (isWhole) return grid.reduce(better);

  const isMinimum = (i) => [i - 1, i + 1].every((j) => !grid[j] || compare(grid[i], grid[j]) <= 0);
  const minima = [...grid.keys()].filter(isMinimum).sort((i, j) => compare(grid[i], grid[j]));
  return minima.slice(0, basins).map((i) => {
    let [place, best] = [placeOf(i), grid[i]];
    for (let step = (high - low) / cells / 2; step > precision; step /= 2) {
      for (let side = -1; side <= 1; side += 2) {
        const next = place + side * step;
        const trial = next < low || next > high ? best : score(next);
        if (compare(trial, best) >= 0) continue;
        [place, best] = [next, trial];
        break;
      }
    }
    return best;
  }).reduce(better);
}

function searchBox(level, score, effort, point = [], i = 0) {
  if (i === level.bounds.length) return score(point.slice());
  const along = (value) => {
    point[i] = value;
    return searchBox(level, score, effort, point, i + 1);
  };
  return searchLine(along, level.bounds[i], level.integers?.includes(i), effort);
}

/** The follower's response to x, and what it is worth to the leader. */
function outcomeAt({ leader, follower, attitude }, x, effort) {
  const respond = (preference) =>
    searchBox(follower, (y) => {
      const excess = Math.max(0, violation(follower, x, y) - FOLLOWER.slack);
      return { y, excess, value: excess ? 0 : cost(follower, x, y) + TIE_BREAK * preference(y) };
    }, { ...effort, ...FOLLOWER });
  const isPessimistic = attitude === "pessimistic";
  const breach = (y) => leader.constraints ? Math.max(...leader.constraints(x, y)) : 0;
  const { y, excess } = respond((y) =>
    isPessimistic ? -cost(leader, x, y) : cost(leader, x, y) + 10 * Math.max(0, breach(y))
  );
  const riskiest = isPessimistic && leader.constraints ? respond((y) => -breach(y)).y : y;
  const leaderExcess = Math.max(0, violation(leader, x, riskiest) - LEADER.slack);
  return { x, y, excess: excess + leaderExcess, value: cost(leader, x, y) };
}

/** Set BRUTE_FORCE_DENSITY to 10 or more for a dense search. */
function effortFor({ leader, follower }) {
  const density = Number(Deno.env.get("BRUTE_FORCE_DENSITY") ?? 1);
  const continuous = (level) => level.bounds.length - (level.integers?.length ?? 0);
  const cells = (continuous(leader) + continuous(follower) > 2 ? 20 : 100) * density;
  return { cells, basins: density > 1 ? 6 : 3 };
}

/** The leader's optimal value, found without looking at `problem.optimum`. */
export function bruteForce(problem) {
  const effort = effortFor(problem);
  const score = (x) => outcomeAt(problem, x, effort);
  const { x, y, excess } = searchBox(problem.leader, score, { ...effort, ...LEADER });
  assert(excess === 0, `${problem.name}: no feasible pair`);
  return problem.leader.objective(x, y);
}

/** The stated optimum is attained at its x, and the search reaches the same value and no better. */
export function assertOptimal(problem) {
  const { name, leader, follower, optimum } = problem;
  const { x, y, excess } = outcomeAt(problem, optimum.x, effortFor(problem));
  assert(excess === 0, `${name}: infeasible at the optimal x`);
  assertClose(follower.objective(x, y), optimum.follower, 1e-4, `${name}, follower at x`);
  assertClose(leader.objective(x, y), optimum.leader, 1e-4, `${name}, leader at x`);
  assertClose(bruteForce(problem), optimum.leader, 1e-4, `${name}, search`);
}
