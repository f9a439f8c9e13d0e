/** The queue's entry point. `deno run` would fetch BullMQ for all if it could read this path. */
export function loadQueue(): Promise<typeof import("../queue/mod.ts")> {
  return import(new URL("../queue/mod.ts", import.meta.url).href);
}
