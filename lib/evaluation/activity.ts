// Whether a run is in progress on this thread. A simulator keeps its processes only that long.

let runs = 0;
const tidiers = new Set<() => Promise<void>>();

export function isInRun(): boolean {
  return runs > 0;
}

/** Calls `tidy` once, when the last run in progress ends. That run waits for it. */
export function afterRuns(tidy: () => Promise<void>): void {
  tidiers.add(tidy);
}

/** Does `work` as a run. Runs may nest and overlap. */
export async function duringRun<T>(work: () => Promise<T>): Promise<T> {
  runs++;
  try {
    return await work();
  } finally {
    if (--runs === 0 && tidiers.size > 0) {
      const due = [...tidiers];
      tidiers.clear();
      await Promise.all(due.map((tidy) => tidy()));
    }
  }
}
