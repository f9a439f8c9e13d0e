// The problem that most solver tests vary, and ways to watch its calls.

export const F = ([x], [y]) => (x - 2) ** 2 + y ** 2;
export const f = ([x], [y]) => (y - x) ** 2;

/** The follower copies x, so the answer is x = y = 1, where the leader's value is 2. */
export function basic(leader = {}, follower = {}, rest = {}) {
  return {
    leader: { bounds: [[-3, 4]], objective: F, ...leader },
    follower: { bounds: [[-5, 5]], objective: f, ...follower },
    ...rest,
  };
}

/** Options for each method under which a run of `basic()` takes a few thousand evaluations. */
export const BRIEF = [
  { method: "adaptive", seed: 1 },
  {
    method: "nested-de",
    seed: 1,
    leaderPopulation: 8,
    followerPopulation: 8,
    leaderGenerations: 8,
    followerGenerations: 8,
  },
];

/** The problem with each objective called through `around(call, level, x, y)`. */
export function wrapped(problem, around) {
  const wrap = (level) => ({
    ...problem[level],
    objective: (x, y) => around(() => problem[level].objective(x, y), level, x, y),
  });
  return { ...problem, leader: wrap("leader"), follower: wrap("follower") };
}

/** The problem, and a list that grows by `{ level, x, y }` at each call of an objective. */
export function watched(problem) {
  const calls = [];
  const log = (call, level, x, y) => {
    calls.push({ level, x: [...x], y: [...y] });
    return call();
  };
  return { problem: wrapped(problem, log), calls };
}

export function countsOf(calls) {
  const leader = calls.filter(({ level }) => level === "leader").length;
  return [leader, calls.length - leader];
}

export function evaluationsOf({ leader, follower }) {
  return [leader.evaluations, follower.evaluations];
}

export function totalOf({ leader, follower }) {
  return leader.evaluations + follower.evaluations;
}

/** Lets `count` rounds of promises pass: a delay that reorders calls and takes no time. */
export async function ticks(count) {
  for (let i = 0; i < count; i++) await undefined;
}

/** The URL of a file of the project, as a string literal for generated code. */
export function specifier(path) {
  return JSON.stringify(new URL(`../${path}`, import.meta.url).href);
}
