import { Redis } from "../../lib/queue/deps.ts";
import { serveQueue } from "../../lib/queue/mod.ts";
import { tempFolder } from "../experiment/support.ts";
import { needs } from "../needs.ts";
import { freePort, isInstalled, launch, launchTask, until } from "../processes.ts";

const hasRedis = isInstalled("redis-server") && Deno.build.os !== "windows";

/** A test that has a Redis server and a folder to itself. */
export function redisTest(name: string, body, serverOptions = {}) {
  // BullMQ leaves timers to run out after it is closed.
  const lax = { sanitizeOps: false, sanitizeResources: false };
  Deno.test({ ...needs("redis-server", hasRedis, name), ...lax }, async () => {
    using folder = tempFolder();
    await using server = await startRedis(folder.path, serverOptions);
    await body({ server, queue: server.url, folder });
  });
}

/** A server on loopback that keeps nothing on disk. */
export async function startRedis(dir: string, { password = "" } = {}) {
  const port = freePort();
  const settings = { port, dir, bind: "127.0.0.1", save: "", requirepass: password };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
  let process;
  const start = () => (process = launch("redis-server", args)).says("Ready to accept");
  await start();
  const client = new Redis({ host: "127.0.0.1", port, password }).on("error", () => {});
  const login = password && `:${encodeURIComponent(password)}@`;
  return {
    url: `redis://${login}127.0.0.1:${port}`,
    port,
    client,
    start,
    stop: () => process.kill(),
    /** The keys of jobs, and of lists of them. */
    jobKeys: async () =>
      (await client.keys("*")).filter((key) =>
        /-\d+(:lock)?$|:(wait|active|completed|failed)$/.test(key)
      ),
    async [Symbol.asyncDispose]() {
      client.disconnect();
      await process.kill();
    },
  };
}

/** A worker in this process. */
export async function serve(options) {
  const controller = new AbortController();
  const notices = [];
  const onNotice = (text) => notices.push(text);
  const serving = serveQueue({ workers: 2, ...options, signal: controller.signal, onNotice });
  await Promise.race([serving, until(() => notices.length > 0)]);
  return { notices, [Symbol.asyncDispose]: () => (controller.abort(), serving) };
}

/** `deno task worker`, once it is ready. */
export async function launchWorker(queue: string, ...args: string[]) {
  const worker = launchTask("worker", ["--queue", queue, "--workers", "1", ...args]);
  await worker.says("ready on");
  return worker;
}

/**
 * A module whose leader notes each call in a file, and then blocks its thread for as long as the
 * file `hold` exists.
 */
export function holdingModule(folder: string) {
  const [path, calls, hold] = ["holding.ts", "calls", "hold"].map((name) => `${folder}/${name}`);
  Deno.writeTextFileSync(calls, "");
  Deno.writeTextFileSync(hold, "");
  Deno.writeTextFileSync(
    path,
    `import { existsSync } from "node:fs";
    function objective([x], [y]) {
      Deno.writeTextFileSync(${JSON.stringify(calls)}, x + "\\n", { append: true });
      while (existsSync(${JSON.stringify(hold)})) {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      }
      return (x - 2) ** 2 + y ** 2;
    }
    export default {
      leader: { bounds: [[-3, 4]], objective },
      follower: { bounds: [[-5, 5]], objective: ([x], [y]) => (y - x) ** 2, respond: ([x]) => [x] },
    };`,
  );
  return {
    path,
    calls: () => Deno.readTextFileSync(calls).split("\n").slice(0, -1),
    release: () => Deno.removeSync(hold),
  };
}
