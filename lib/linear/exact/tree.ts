// The open nodes of a branch and bound.
import { BinaryHeap } from "../../std.ts";
import type { Inequality } from "./inequality.ts";

/** The part of its parent's region that meets `inequalities`. */
export interface Node {
  parent?: Node;
  inequalities: Inequality[];
  /** No pair in it is better for the leader than this. */
  bound: number;
  /** For a branch on a fractional column: which, and how far it was moved up or down. */
  rounding?: { column: number; distance: number };
}

/** With this many nodes waiting the search goes depth first, so that memory stops growing. */
const MAX_WAITING = 20_000;
/** Over wide ranges of whole numbers a dive need not end by itself. */
const MAX_DIVE = 100;

export function inequalitiesOf(node: Node): Inequality[] {
  const all: Inequality[] = [];
  for (let at: Node | undefined = node; at; at = at.parent) {
    for (const own of at.inequalities) all.push(own);
  }
  return all;
}

/** Dives along first children, and then goes on from the least bound. */
export class Tree {
  readonly #waiting = new BinaryHeap<Node>((a: Node, b: Node) =>
    a.bound < b.bound ? -1 : a.bound > b.bound ? 1 : 0
  );
  readonly #stack: Node[] = [];
  #dived = 0;

  /** The first of `nodes` is the next, unless its bound is nearer to `cutoff` than to the least. */
  add(nodes: Node[], cutoff: number): void {
    const least = this.#waiting.peek()?.bound ?? Infinity;
    const dives = this.#dived++ < MAX_DIVE && !(nodes[0]?.bound > (least + cutoff) / 2);
    if (!dives || nodes.length === 0) this.#dived = 0;
    for (let k = nodes.length - 1; k >= 0; k--) {
      ((k > 0 || !dives) && this.#waiting.length < MAX_WAITING ? this.#waiting : this.#stack).push(
        nodes[k],
      );
    }
  }

  next(): Node | undefined {
    return this.#stack.pop() ?? this.#waiting.pop();
  }

  get bound(): number {
    return this.#stack.reduce(
      (least, { bound }) => Math.min(least, bound),
      this.#waiting.peek()?.bound ?? Infinity,
    );
  }
}
