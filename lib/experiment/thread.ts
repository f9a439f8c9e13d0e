// Both ends of a thread that runs users' code, whose every end is noticed. A Web Worker would not
// do: it closes without a word, and takes the whole process with it when it runs out of memory.
import { getHeapStatistics } from "node:v8";
import { parentPort, Worker, workerData } from "node:worker_threads";

const MEMORY_WATCH_MS = 500;
const OUT_OF_MEMORY = "ran out of memory";

/** The thread ended, or was ended, before it had done its work. */
export class ThreadLost extends Error {}

type Message<T> = { data: T } | { lost: string };

export interface Thread<In> {
  post(message: In): void;
  /** No message and no loss is told after this. */
  terminate(): void;
}

/** Starts the module at `url`, which calls {@linkcode enterThread}. */
export function startThread<In, Out>(
  url: string,
  onMessage: (message: Out) => void,
  onLost: (error: ThreadLost) => void,
): Thread<In> {
  // Such a thread starts only from a file or from data.
  const entry = url.startsWith("file:")
    ? url
    : `data:text/javascript,${encodeURIComponent(`import ${JSON.stringify(url)};`)}`;
  const maxOldGenerationSizeMb = Math.floor(getHeapStatistics().heap_size_limit / 2 ** 20);
  const worker = new Worker(new URL(entry), {
    workerData: { url },
    resourceLimits: { maxOldGenerationSizeMb },
  });
  let isOver = false;
  const terminate = () => {
    isOver = true;
    worker.terminate();
  };
  const lose = (how: string) => {
    if (isOver) return;
    terminate();
    onLost(new ThreadLost(`its thread ${how}`));
  };
  worker
    .on("message", (message: Message<Out>) => {
      if ("lost" in message) lose(message.lost);
      else if (!isOver) onMessage(message.data);
    })
    .on("error", ({ code, message }: Error & { code?: string }) => {
      lose(code === "ERR_WORKER_OUT_OF_MEMORY" ? OUT_OF_MEMORY : `failed: ${message}`);
    })
    .on(
      "exit",
      (code) => lose(`ended: the module called ${code ? `exit(${code})` : "close or exit"}`),
    );
  return { post: (message) => worker.postMessage(message), terminate };
}

/** Whether this thread was started for the module. By URL, `import.meta.main` cannot tell. */
export function isThreadOf({ url }: ImportMeta): boolean {
  return workerData?.url === url;
}

/** Hears this thread's owner, and returns the way to answer. */
export function enterThread<In, Out>(onMessage: (message: In) => void): (message: Out) => void {
  const post = (message: Message<Out>) => parentPort!.postMessage(message);
  // Modules that were written for Deno or a browser expect it.
  Object.assign(globalThis, { self: globalThis });
  const fail = (event: Event, error: unknown) => {
    event.preventDefault();
    post({ lost: `failed: ${error instanceof Error ? error.message : error}` });
  };
  addEventListener("error", (event) => fail(event, event.error));
  addEventListener("unhandledrejection", (event) => fail(event, event.reason));
  // Out of memory in a promise's callback, Deno drops that work in silence and raises the limit.
  const limit = getHeapStatistics().heap_size_limit;
  setInterval(() => {
    if (getHeapStatistics().heap_size_limit > limit) post({ lost: OUT_OF_MEMORY });
  }, MEMORY_WATCH_MS);
  parentPort!.on("message", onMessage);
  return (data) => post({ data });
}

/** Keeps what a module logs out of the results on standard output. */
export function logToStandardError(): void {
  console.log = console.info = console.debug = console.error;
}
