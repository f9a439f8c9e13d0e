// A run in a notebook on Deno's Jupyter kernel, where the stop button would otherwise kill the kernel.
import type { FrontProgress, Progress } from "../result.ts";
import { isInRun } from "./activity.ts";

/** What `lib/report/live.ts` exports. */
export interface NotebookView {
  /** Makes `item` show properly as a cell's last value. */
  displayable<T extends object>(item: T): T;
  /** A display of a run's progress, which appears once the run has taken a while. */
  watchRun(): { update(progress: Progress | FrontProgress): void; end(): Promise<void> };
}

export function inNotebook(): boolean {
  try {
    return (globalThis as { Deno?: { jupyter?: unknown } }).Deno?.jupyter !== undefined;
  } catch {
    // Outside the kernel, merely reading the property throws.
    return false;
  }
}

let stop: AbortController | undefined;

/** A signal that the next press of the stop button aborts. */
export function stopButton(): AbortSignal {
  if (!stop) {
    Deno.addSignalListener("SIGINT", () => {
      stop!.abort(new Error("stopped by the notebook's stop button"));
      stop = new AbortController();
    });
  }
  return (stop ??= new AbortController()).signal;
}

/** By a computed path, so that no other program loads or bundles the plotting code. A bundle lacks the file. */
function loadView(): Promise<NotebookView | undefined> {
  return import(import.meta.url.replace(/evaluation\/notebook(?=\.\w+$)/, "report/live")).then(
    (module) => module.watchRun && module,
    () => undefined,
  );
}

/** Does `work` with the given options. In a notebook it heeds the stop button, and shows its progress and its result. */
export async function attended<T extends object, Options extends { signal?: AbortSignal }>(
  options: Options,
  work: (options: Options) => Promise<T>,
  tellsProgress = false,
): Promise<T> {
  const { signal, onProgress } = (options ?? {}) as Options & {
    onProgress?: (progress: Progress) => void;
  };
  const areSound = options?.constructor === Object && (!signal || signal instanceof AbortSignal) &&
    (!onProgress || typeof onProgress === "function");
  // Options that are not are left for the usual checks to refuse.
  if (!inNotebook() || !areSound) return await work(options);
  const [isInner, pressed] = [isInRun(), stopButton()];
  const view = await loadView();
  const live = tellsProgress && !isInner ? view?.watchRun() : undefined;
  try {
    const result = await work({
      ...options,
      signal: signal ? AbortSignal.any([signal, pressed]) : pressed,
      ...live && {
        onProgress(progress: Progress) {
          live.update(progress);
          onProgress?.(progress);
        },
      },
    });
    return view?.displayable(result) ?? result;
  } finally {
    await live?.end();
  }
}
