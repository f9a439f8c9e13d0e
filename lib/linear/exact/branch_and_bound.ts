// Branch and bound on the high-point relaxation. A node is closed only by its bound or by being
// infeasible, and a pair counts only after a solve of the follower. See docs/linear.md.
import { BudgetSpent } from "../../evaluation/budget.ts";
import { clamp } from "../../numerics/box.ts";
import type { Random } from "../../numerics/random.ts";
import { axis } from "../../numerics/vector.ts";
import type { Point } from "../../problem.ts";
import { activity } from "../program.ts";
import type { Account } from "./account.ts";
import { Follower } from "./follower.ts";
import { fractionalColumns, Incumbent } from "./incumbent.ts";
import { atLeast, type Inequality, negation, Region, shortfall } from "./inequality.ts";
import { Pseudocosts } from "./pseudocosts.ts";
import { Relaxation } from "./relaxation.ts";
import { type Branching, isStrong, Separator } from "./separation.ts";
import type { Structure } from "./structure.ts";
import { inequalitiesOf, type Node, Tree } from "./tree.ts";

/** The share of the work that goes into looking for good pairs outside the tree. */
const HEURISTIC_SHARE = 0.25;
/** The share of the work allowed that may go into finding the ranges of unbounded columns. */
const RANGING_SHARE = 0.05;
/** A cut leaves the relaxation after this many solves in which it was slack. */
const CUT_LIFE = 10;
/** The most cuts in a row at a fractional point, after which branching gains more. */
const CUT_ROUNDS = 3;

export class BranchAndBound implements Disposable {
  readonly incumbent: Incumbent;
  nodes = 0;
  readonly #structure: Structure;
  readonly #account: Account;
  readonly #random: Random;
  readonly #onProgress: (changed: boolean) => void;
  readonly #owned = new DisposableStack();
  readonly #relaxation: Relaxation;
  readonly #separator: Separator;
  readonly #tree = new Tree();
  readonly #pseudocosts = new Pseudocosts();
  /** Inequalities that always hold, each with the solves since it was last tight. */
  readonly #cuts = new Map<Inequality, number>();
  #current?: Node;
  /** The least bound of the nodes that were dropped without proof that they hold nothing better. */
  #unproved = Infinity;
  #heuristicWork = 0;

  constructor(
    structure: Structure,
    account: Account,
    random: Random,
    onProgress: (changed: boolean) => void,
  ) {
    this.#structure = structure;
    this.#account = account;
    this.#random = random;
    this.#onProgress = onProgress;
    const follower = this.#owned.use(new Follower(structure, account));
    this.incumbent = this.#owned.use(
      new Incumbent(structure, follower, account, () => onProgress(true)),
    );
    this.#relaxation = this.#owned.use(new Relaxation(structure, "linear", account));
    this.#separator = this.#owned.use(new Separator(structure, follower, account));
  }

  /** No pair is better for the leader than this. */
  get bound(): number {
    const { best, cutoff } = this.incumbent;
    const least = Math.min(this.#unproved, this.#tree.bound, this.#current?.bound ?? Infinity);
    return least >= cutoff && best?.feasible ? best.value : least;
  }

  run(): "converged" | "budget" {
    try {
      this.#current = { inequalities: this.#separator.certainties, bound: -Infinity };
      this.#start(this.#current);
      for (; this.#current; this.#current = this.#tree.next()) {
        if (this.#current.bound < this.incumbent.cutoff) {
          this.#tree.add(this.#process(this.#current), this.incumbent.cutoff);
        }
        this.#onProgress(false);
      }
      return "converged";
    } catch (error) {
      if (error instanceof BudgetSpent) return "budget";
      throw error;
    }
  }

  /** Finds a first bound, a first pair, and finite ranges for the leader's unbounded columns. */
  #start(root: Node): void {
    const { columnForms, n } = this.#structure;
    const account = this.#account;
    const region = new Region(columnForms, root.inequalities);
    const point = this.#solve(root, region);
    if (!point) return;
    this.#onProgress(false);
    this.incumbent.visit(point);
    if (fractionalColumns(this.#structure, point).length > 0) this.incumbent.visitRelaxation();
    const end = account.work + RANGING_SHARE * account.workLeft;
    for (const [j, form] of columnForms.slice(0, n).entries()) {
      for (const sign of [1, -1]) {
        if (
          Number.isFinite(sign > 0 ? form.lower : form.upper) || account.work > end ||
          root.bound >= this.incumbent.cutoff
        ) continue;
        account.charge("leader");
        const extreme = this.#relaxation.minimise(axis(columnForms.length, j, sign), region)?.[j];
        // Widened, so that the solver's tolerance cannot cut off a point.
        if (extreme !== undefined) {
          root.inequalities.push(
            atLeast(form, sign, sign * extreme - 1e-3 * (1 + Math.abs(extreme))),
          );
        }
      }
    }
  }

  /** Returns the node's children. */
  #process(node: Node): Node[] {
    const structure = this.#structure;
    const separator = this.#separator;
    this.nodes++;
    for (let round = 0;; round++) {
      const region = new Region(structure.columnForms, [
        ...inequalitiesOf(node),
        ...this.#cuts.keys(),
      ]);
      const point = this.#solve(node, region);
      if (!point) return [];
      this.#explore(point);
      const fractional = fractionalColumns(structure, point);
      const fractionalX = fractional.filter((j) => j < structure.n);
      // An interdiction cut settles y as soon as x is whole.
      const isWhole = (separator.isInterdiction ? fractionalX : fractional).length === 0;
      let branching = separator.anywhere(point, region, isWhole);
      if (!branching && isWhole) {
        const response = this.incumbent.visit(point);
        if (this.#closes(node, point)) return [];
        if (response && node.bound === -Infinity) this.#checkRunaway(point);
        branching = response && separator.from(response, point, region);
      }
      if (branching?.whole.length === 1 && branching.open.length === 1) {
        const isNew = !this.#cuts.has(branching.whole[0]);
        this.#cuts.set(branching.whole[0], 0);
        if (isNew && (isWhole || round < CUT_ROUNDS || !node.parent)) continue;
      } else if (branching && (fractional.length === 0 || isStrong(branching))) {
        return this.#branch(node, branching);
      }
      if (fractional.length === 0) return this.#split(node, point, region);
      return this.#round(
        node,
        this.#pseudocosts.choose(fractionalX.length > 0 ? fractionalX : fractional, point),
        point,
      );
    }
  }

  /** The optimum of the node's linear program, unless that closes the node. */
  #solve(node: Node, region: Region): number[] | undefined {
    const relaxation = this.#relaxation;
    this.#account.charge("leader");
    this.#account.work += region.sides.size;
    const status = relaxation.solve(region);
    if (status === "unbounded") return this.#solveInBox(node, region);
    if (status === "limit") this.#giveUp(node);
    if (status !== "optimal") return undefined;
    const point = relaxation.model.point();
    const bound = activity(this.#structure.leaderObjective, point) -
      relaxation.costOfMargins(region);
    // A whole number just outside its range would be branched on for ever.
    for (const j of this.#structure.integers) {
      const { lower, upper } = region.range(this.#structure.columnForms[j]);
      point[j] = clamp(point[j], lower, upper);
    }
    if (node.rounding) {
      this.#pseudocosts.record(node.rounding.column, node.rounding.distance, bound - node.bound);
    }
    node.rounding = undefined;
    node.bound = Math.max(node.bound, bound);
    for (const [cut, age] of this.#cuts) {
      const isSlack = shortfall({ ...cut, sign: -cut.sign, limit: -cut.limit }, point) > 0;
      if (isSlack && age >= CUT_LIFE) this.#cuts.delete(cut);
      else this.#cuts.set(cut, isSlack ? age + 1 : 0);
    }
    return this.#closes(node, point) ? undefined : point;
  }

  /** An unbounded relaxation gives no bound, but a far point of it can still be branched on. */
  #solveInBox(node: Node, region: Region): number[] | undefined {
    const { columnForms, reach } = this.#structure;
    const boxed = new Region(columnForms, region.inequalities);
    for (const form of columnForms) {
      for (const sign of [1, -1]) boxed.add(atLeast(form, sign, -reach));
    }
    this.#account.charge("leader");
    if (this.#relaxation.solve(boxed) === "optimal") return this.#relaxation.model.point();
    this.#giveUp(node);
  }

  /** Throws if the far point of an unbounded node is as good a pair as the best. */
  #checkRunaway(point: Point): void {
    const { reach } = this.#structure;
    const { best, cutoff } = this.incumbent;
    if (
      activity(this.#structure.leaderObjective, point) < cutoff ||
      !best!.point.some((value) => Math.abs(value) > reach / 2)
    ) return;
    throw new Error(
      `unbounded: the leader's objective still improves where columns reach ${reach.toExponential()}; give them bounds`,
    );
  }

  #closes(node: Node, point: Point): boolean {
    const { cutoff } = this.incumbent;
    if (node.bound >= cutoff) return true;
    if (node.bound === -Infinity || activity(this.#structure.leaderObjective, point) < cutoff) {
      return false;
    }
    // What is left is within a margin of a jump in the response, where there may be no best x.
    this.#giveUp(node);
    return true;
  }

  #giveUp({ bound }: Node): void {
    this.#unproved = Math.min(this.#unproved, bound);
  }

  #explore(point: Point): void {
    const account = this.#account;
    if (this.#heuristicWork > HEURISTIC_SHARE * account.work) return;
    const start = account.work;
    this.incumbent.explore(point, this.#random);
    this.#heuristicWork += account.work - start + point.length / 4;
  }

  /** Each child meets one member of the disjunction, and none of those before it. */
  #branch(node: Node, { open }: Branching): Node[] {
    let parent = node;
    return open.map((member) => {
      const child = { parent, inequalities: [member], bound: node.bound };
      parent = { parent, inequalities: [negation(member)], bound: node.bound };
      return child;
    });
  }

  #round(node: Node, column: number, point: Point): Node[] {
    const form = this.#structure.columnForms[column];
    const value = point[column];
    const signs = Math.round(value) > value ? [1, -1] : [-1, 1];
    return signs.map((sign) => ({
      parent: node,
      inequalities: [atLeast(form, sign, Math.ceil(sign * value))],
      bound: node.bound,
      rounding: { column, distance: sign * Math.ceil(sign * value) - value },
    }));
  }

  /** Where no disjunction cuts a whole point off, fixing the columns one by one still ends. */
  #split(node: Node, point: Point, region: Region): Node[] {
    const { linking, integers, columns, columnForms } = this.#structure;
    for (const j of [...linking.filter((j) => columns[j].integer), ...integers]) {
      const { lower, upper } = region.range(columnForms[j]);
      if (lower === upper || node.bound === -Infinity) continue;
      const value = Math.min(upper, Math.max(lower, Math.round(point[j])));
      const half = value < upper
        ? atLeast(columnForms[j], -1, -value)
        : atLeast(columnForms[j], 1, value);
      return [half, negation(half)].map((side) => ({
        parent: node,
        inequalities: [side],
        bound: node.bound,
      }));
    }
    this.#giveUp(node);
    return [];
  }

  [Symbol.dispose](): void {
    this.#owned.dispose();
  }
}
