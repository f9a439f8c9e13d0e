// The queue, for a command that needs it. `deno run` would fetch BullMQ for all if it could read
// these paths.

export function loadQueue(): Promise<typeof import("../queue/mod.ts")> {
  return import(new URL("../queue/mod.ts", import.meta.url).href);
}

export function loadQueuedProblem(): Promise<typeof import("../queue/queued_problem.ts")> {
  return import(new URL("../queue/queued_problem.ts", import.meta.url).href);
}
