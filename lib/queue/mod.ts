/**
 * Runs and evaluations across machines, through BullMQ on Redis, with exactly the local results.
 *
 * Each machine calls {@linkcode serveQueue}, as `deno task worker` does. One coordinator then
 * spreads whole runs with {@linkcode runQueuedExperiment}, or a slow simulator's evaluations with
 * {@linkcode queuedProblem}. All need permission for the network, the environment and reading.
 *
 * @module
 */
export type { CoordinatorOptions, QueueOptions } from "./options.ts";
export { type QueuedExperimentOptions, runQueuedExperiment } from "./queued_experiment.ts";
export { type QueuedProblem, queuedProblem, type QueuedProblemOptions } from "./queued_problem.ts";
export { type ServeOptions, serveQueue } from "./serve_queue.ts";
