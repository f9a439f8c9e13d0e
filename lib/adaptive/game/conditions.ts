// The optimality conditions of all followers together, over their continuous variables, and a linear
// model of them (Dreves, Facchinei, Kanzow and Sagratella, 2011). Each follower has its own multiplier
// for a shared row, but in a variational equilibrium all have the same.
import { type Task, together } from "../../evaluation/request.ts";
import type { BoxComplementarity } from "../../numerics/box_complementarity.ts";
import { filled, maxNorm, scaled, type Vector } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { Stencil } from "../../search/models/finite_differences.ts";
import { isDefined, outputs } from "../../search/space/sample.ts";
import { DIFFERENCE_STEP } from "../../search/space/tolerances.ts";
import type { Scored } from "../context.ts";
import type { Player } from "./player.ts";

/** The rows in a model are the nearest: this many, and as many again for each variable. */
const MOST_ROWS = { least: 20, each: 3 };
/** A slope is rounding if it changes the value over one step by less than this many roundings. */
const ROUNDINGS = 2;
/** The model is solved no more exactly than this, so a variable this near to a bound is at it. */
const AT_BOUND = 1e-13;

/** A row has a kink where its slopes at two probes differ by this share of its steepest. */
const KINK = 1e-3;

/** By the row's key, in the user's units. */
export type Multipliers = ReadonlyMap<string, number>;

/** For each follower, how its conditions depend on every continuous variable. Unscaled. */
export type Couplings = readonly {
  /** Of its Lagrangian, a row for each of its own variables. */
  readonly hessian: readonly Vector[];
  /** Of its outputs. */
  readonly jacobian: readonly Vector[];
}[];

interface Row {
  readonly key: string;
  readonly value: number;
  readonly isEquality: boolean;
  /** Its slopes in all variables, and in those of the followers that it has a multiplier for. */
  readonly normal: number[];
  readonly force: number[];
}

/** Each follower's slopes in its own variables, at one profile. */
export class Slopes {
  private constructor(
    readonly players: readonly Player[],
    readonly x: Point,
    readonly profile: Vector,
    readonly scale: Vector,
    readonly stencils: readonly Stencil<Scored>[],
  ) {}

  /** Undefined where some follower's objective is. */
  static *measure(players: readonly Player[], x: Point, profile: Vector): Task<Slopes | undefined> {
    const scale = players[0].joined.spaces.follower.scale(profile);
    const stencils = yield* together(players.map(function* (player) {
      const here = yield* player.sample(x, profile);
      const steps = filled(player.space.continuous.length, DIFFERENCE_STEP);
      const shape = { scale: player.own(scale), steps, centralFrom: 0 };
      const stencil = isDefined(here)
        ? yield* Stencil.measure(player.overOwn(x, profile), here, shape)
        : undefined;
      return stencil?.centre === here ? stencil : undefined;
    }));
    return stencils.every((stencil) => !!stencil)
      ? new Slopes(players, x, profile, scale, stencils)
      : undefined;
  }

  get isFeasible(): boolean {
    return this.stencils.every(({ centre }) => centre.feasible);
  }

  /** The keys of a follower's constraints and equalities. */
  keys(k: number): string[] {
    const { centre, centre: { constraints: { length }, score: { sharedRows = 0 } } } =
      this.stencils[k];
    const isCommon = (i: number) =>
      this.players[k].joined.shape.game!.equilibrium === "variational" &&
      i >= length - sharedRows && i < length;
    return outputs(centre).slice(1).map((_, i) =>
      isCommon(i) ? `shared ${length - i}` : `${k} ${i}`
    );
  }

  /** Whether a shared row that has a price has a kink within the probes. Its slopes then say nothing of that price. */
  pricesKink(multipliers: Multipliers): boolean {
    const priced = [...multipliers].filter(([key, price]) => price && key.startsWith("shared"));
    return priced.some(([key]) => {
      const slopes = this.stencils.flatMap(
        ({ arms, landscape: { space }, shape: { scale } }, k) => {
          const r = this.keys(k).indexOf(key) + 1;
          return arms.map((probes, i) =>
            probes.map(({ rise, offset }) => rise[r] / offset * scale[space.continuous[i]])
          );
        },
      );
      const steepest = maxNorm(slopes.flat());
      return slopes.some(([a, b]) => Math.abs(a - b) > KINK * steepest);
    });
  }

  /** The place of a follower's first continuous variable among all of them. */
  first(k: number): number {
    return this.players.slice(0, k).reduce((sum, { space }) => sum + space.continuous.length, 0);
  }

  *couplings(multipliers: Multipliers): Task<Couplings> {
    const { x, profile, scale, players, stencils } = this;
    const size = this.first(players.length);
    const weights = players.map((_, k) => this.keys(k).map((key) => multipliers.get(key) ?? 0));
    const firsts = players.map((_, k) => this.first(k));
    return yield* together(players.map(function* (player, k) {
      const { landscape, point, order } = player.overAll(x, profile);
      const rest = size - player.space.continuous.length;
      const shape = {
        scale: order.map((j) => scale[j]),
        steps: filled(size, DIFFERENCE_STEP),
        centralFrom: rest,
      };
      const stencil = yield* Stencil.measure(landscape, { ...stencils[k].centre, point }, shape);
      const inOrder = (row: Vector) =>
        row.slice(0, rest).toSpliced(firsts[k], 0, ...row.slice(rest));
      return {
        hessian: (yield* stencil.hessian(weights[k])).slice(rest).map(inOrder),
        jacobian: stencil.jacobian.map(inOrder),
      };
    }));
  }

  /** The slopes of the objectives, each in its follower's own variables. */
  get gradient(): number[] {
    return this.stencils.flatMap((stencil) =>
      stencil.jacobian[0].map((slope, k) =>
        Math.abs(slope * (stencil.arms[k][0]?.offset ?? 0)) > ROUNDINGS * stencil.noise()
          ? slope
          : 0
      )
    );
  }

  rows(couplings: Couplings): Map<string, Row> {
    const rows = new Map<string, Row>();
    this.stencils.forEach(({ centre, jacobian }, k) => {
      const [values, first] = [outputs(centre), this.first(k)];
      this.keys(k).forEach((key, i) => {
        const normal = couplings[k].jacobian[i + 1].slice();
        const isEquality = i >= centre.constraints.length;
        const row = rows.get(key) ??
          { key, value: values[i + 1], isEquality, normal, force: filled(normal.length, 0) };
        jacobian[i + 1].forEach((slope, j) => row.normal[first + j] = row.force[first + j] = slope);
        rows.set(key, row);
      });
    });
    return rows;
  }
}

/**
 * The conditions near some slopes, in a scaled step and then the multipliers. Every equation is divided
 * by its own size, so that a follower's units do not matter.
 */
export class Conditions {
  readonly lengths: Vector;
  readonly #weights: Vector;
  readonly #hessian: readonly Vector[];
  /** With what each row and its multiplier are divided by. */
  readonly #rows: readonly { key: string; slope: number; unit: number }[];

  constructor(readonly here: Slopes, readonly couplings: Couplings) {
    const lengths = this.lengths = here.players[0].joined.spaces.follower.continuous.map((j) =>
      here.scale[j]
    );
    const hessian = couplings.flatMap((own) => own.hessian).map((row) =>
      row.map((entry, j) => entry * lengths[j])
    );
    const weights = this.#weights = here.gradient.map((slope, k) =>
      Math.max(Math.abs(slope), maxNorm(hessian[k])) || 1
    );
    this.#hessian = hessian.map((row, k) => scaled(row, 1 / weights[k]));
    this.#rows = [...here.rows(couplings).values()].map(
      ({ key, value, isEquality, normal, force }) => {
        const slope = maxNorm(normal.map((entry, j) => entry * lengths[j]));
        const unit = 1 / (maxNorm(force.map((entry, j) => entry / weights[j])) || 1);
        return { key, slope, unit, room: isEquality ? -Infinity : -value / slope };
      },
    ).filter(({ slope }) => slope > 0).sort((a, b) => a.room - b.room || 0).slice(
      0,
      MOST_ROWS.least + MOST_ROWS.each * lengths.length,
    );
  }

  /** The model with the values of `slopes`, which may have been measured a step away. */
  at(slopes = this.here): BoxComplementarity {
    const { lengths } = this;
    const { continuous, axes } = slopes.players[0].joined.spaces.follower;
    const all = slopes.rows(this.couplings);
    const rows = this.#rows.map((scales) => ({ ...scales, ...all.get(scales.key)! }));
    const room = (end: "low" | "high") =>
      continuous.map((j, k) => (axes[j][end] - slopes.profile[j]) / lengths[k]);
    return {
      matrix: [
        ...this.#hessian.map((
          row,
          k,
        ) => [...row, ...rows.map(({ force, unit }) => force[k] * unit / this.#weights[k])]),
        ...rows.map((
          { normal, slope },
        ) => [...normal.map((entry, k) => -entry * lengths[k] / slope), ...filled(rows.length, 0)]),
      ],
      offset: [
        ...slopes.gradient.map((slope, k) => slope / this.#weights[k]),
        ...rows.map(({ value, slope }) => -value / slope),
      ],
      low: [...room("low"), ...rows.map(({ isEquality }) => isEquality ? -Infinity : 0)],
      high: [...room("high"), ...filled(rows.length, Infinity)],
    };
  }

  /** The model's variables for no step, with these multipliers. */
  standing(multipliers: Multipliers): number[] {
    return [
      ...filled(this.lengths.length, 0),
      ...this.#rows.map(({ key, unit }) => (multipliers.get(key) ?? 0) / unit),
    ];
  }

  /** What the model's variables stand for. */
  read(z: Vector): { profile: Vector; multipliers: Multipliers; length: number } {
    const { here: { players, profile, scale }, lengths: { length: size } } = this;
    const space = players[0].joined.spaces.follower;
    const moved = space.moved(profile, z, scale).map((value, j) =>
      [space.axes[j].low, space.axes[j].high].find((end) =>
        Math.abs(value - end) < AT_BOUND * scale[j]
      ) ?? value
    );
    return {
      profile: moved,
      multipliers: new Map(this.#rows.map(({ key, unit }, i) => [key, z[size + i] * unit])),
      length: maxNorm(z.slice(0, size)),
    };
  }
}
