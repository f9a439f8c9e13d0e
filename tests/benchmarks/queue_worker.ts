/** A worker in a process of its own, as on another machine. */
export function startWorker(queue: string, threads: number, modules: string[]): AsyncDisposable {
  const script = import.meta.resolve("../../lib/cli/worker.ts");
  const args = ["run", "-RNE", script, "--queue", queue, "--workers", `${threads}`, ...modules];
  return new Deno.Command(Deno.execPath(), { args, stderr: "null" }).spawn();
}
