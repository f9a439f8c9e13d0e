/**
 * A program in any language as a level's `evaluate` or a follower's `respond`.
 *
 * {@linkcode simulator} keeps a pool of processes that answer one line of JSON with one. It needs
 * `--allow-run`, and works on Node too.
 *
 * @module
 */
export type { SimulatorOptions } from "./options.ts";
export { type Simulator, simulator } from "./simulator.ts";
