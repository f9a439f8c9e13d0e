// Keeps workers busy. A search often waits for one evaluation, and a second search, which is never in
// a hurry, takes the places that this leaves in each round.
import type { Budget } from "./budget.ts";
import type { Query, Task } from "./request.ts";

function isFollowerWork({ level, domainOnly }: Query): boolean {
  return level === "follower" && !domainOnly;
}

/**
 * Runs `main`, and fills its requests of the follower up to a multiple of `batch`. `filler` is given
 * the number of idle places, and is started again whenever it has ended. It may be left unfinished.
 */
export function* inFullRounds<T>(
  main: Task<T>,
  filler: (places: number) => Task<unknown>,
  batch: number,
  budget: Budget,
): Task<T> {
  let spare: Task<unknown> | undefined;
  let waiting: Query[] = [];
  /** Serves the filler until it waits for the follower, or ends. */
  function* advance(): Task<void> {
    while (spare && !(waiting = waiting.filter(({ score }) => !score)).some(isFollowerWork)) {
      if (waiting.length > 0) yield waiting;
      const step = spare.next();
      [spare, waiting] = step.done ? [undefined, []] : [spare, step.value];
    }
  }
  for (let step = main.next();;) {
    if (step.done) return step.value;
    const asked = step.value;
    const busy = asked.filter(isFollowerWork).length;
    // Each solve needs a leader's evaluation too.
    const affordable = Math.min(budget.left("follower"), budget.left("leader")) - busy;
    const places = Math.min((batch - busy % batch) % batch, affordable);
    try {
      if (places > 0) {
        spare ??= filler(places);
        yield* advance();
      }
      yield [...new Set([...asked, ...waiting.slice(0, Math.max(0, places))])];
      yield* advance();
    } catch (error) {
      [spare, waiting] = [undefined, []];
      step = main.throw(error);
      continue;
    }
    step = main.next();
  }
}
