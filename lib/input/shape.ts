import type { Box } from "../numerics/box.ts";

export type LevelName = "leader" | "follower";

export const MAX_RESPONSE_LENGTH = 100_000;

/** The form of a problem. */
export interface Shape {
  readonly leader: Box;
  readonly follower: Box;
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
