import type { Box } from "../numerics/box.ts";
import type { Names } from "./names.ts";

export type LevelName = "leader" | "follower";

export const MAX_RESPONSE_LENGTH = 100_000;
export const OBJECTIVES = { least: 2, most: 4 };

/** One of several followers. */
export interface Player {
  readonly box: Box;
  /** The place in `y` of its first variable. */
  readonly offset: number;
  readonly maximises: boolean;
  readonly hasDomain: boolean;
}

/** The form of a problem. */
export interface Shape {
  readonly leader: Box;
  /** Of several followers, their boxes joined. */
  readonly follower: Box;
  readonly game?: {
    readonly players: readonly Player[];
    readonly equilibrium?: "variational" | "any";
  };
  /** Present where the leader has several objectives. Without `senses`, all are minimised. */
  readonly front?: { readonly senses?: readonly ("min" | "max")[] };
  /** For messages and results. No method reads them. */
  readonly names?: Names;
  readonly pessimistic: boolean;
  /** Whether the leader wants its value large. */
  readonly maximises: boolean;
  /** Whether the follower has a solver of its own. */
  readonly responds: boolean;
  /** Whether that solver can be asked for another of the responses that tie. */
  readonly breaksTies: boolean;
  readonly hasDomain: Readonly<Record<LevelName, boolean>>;
  /** What a follower evaluation costs, in leader evaluations. */
  readonly costRatio: number;
}
