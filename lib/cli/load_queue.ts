/** The queue's entry point. Deno would fetch BullMQ for every user if it could read this path. */
export function loadQueue(): Promise<typeof import("../queue/mod.ts")> {
  return import(new URL("../queue/mod.ts", import.meta.url).href);
}
