// The short form of `deno task test:soak`: a round of each command.
import { assert } from "../deps.ts";
import { needs } from "../needs.ts";
import { isInstalled } from "../processes.ts";
import { COMMANDS, playRound } from "./round.ts";

const hasTools = ["python3", "redis-server"].every(isInstalled) && Deno.build.os !== "windows";

COMMANDS.forEach((command, seed) => {
  const name = `${command} ends as an unbroken run after kills, hangs and restarts`;
  // The client of Redis leaves timers to run out after it is closed.
  const lax = { sanitizeOps: false, sanitizeResources: false };
  Deno.test({ ...needs("python3 and redis-server", hasTools, name), ...lax }, async () => {
    assert((await playRound(seed)).length >= 2);
  });
});
