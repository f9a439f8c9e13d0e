// A search asks for the responses to many x, and only then for their ties, so first solves are kept.
import type { Point } from "../../problem.ts";
import type { Program } from "../program.ts";
import { Instance } from "./best_response.ts";
import type { LinearSolver } from "./linear_solver.ts";

/** The most instances that are kept, and the most numbers in their programs. */
const CAPACITY = { instances: 256, numbers: 400_000 };

export class RecentInstances {
  readonly #kept = new Map<string, { numbers: Float64Array; instance: Instance }>();

  constructor(readonly solver: LinearSolver) {}

  /** The numbers are compared too, since a user's function may read more than `x`. */
  at(x: Point, program: Program): Instance {
    const [key, numbers] = [x.join(), numbersOf(program)];
    const known = this.#kept.get(key);
    if (
      known?.numbers.length === numbers.length && known.instance.solution.status !== "limit" &&
      known.numbers.every((value, k) => value === numbers[k])
    ) return known.instance;
    const room = Math.min(CAPACITY.instances, CAPACITY.numbers / numbers.length);
    if (this.#kept.size >= room) this.#kept.delete(this.#kept.keys().next().value!);
    const instance = new Instance(this.solver, program);
    this.#kept.set(key, { numbers, instance });
    return instance;
  }
}

function numbersOf({ columns, rows, hessian = [] }: Program): Float64Array {
  const numbers: number[] = [];
  for (const { cost } of columns) numbers.push(cost);
  for (const { lower, upper } of [...columns, ...rows]) numbers.push(lower, upper);
  for (const { values } of [...rows, ...hessian]) for (const value of values) numbers.push(value);
  return Float64Array.from(numbers);
}
