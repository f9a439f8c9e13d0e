import { tempFolder } from "../experiment/support.ts";
import { needs } from "../needs.ts";
import { isInstalled } from "../processes.ts";

const hasPython = isInstalled("python3") && Deno.build.os !== "windows";

/** A test with a folder, in which `program(body)` writes a simulator and gives its command. */
export function pythonTest(name: string, body) {
  Deno.test(needs("python3", hasPython, name), async () => {
    using folder = tempFolder();
    await body({ folder, ...pythonIn(folder.path) });
  });
}

export function pythonIn(path: string) {
  Deno.writeTextFileSync(`${path}/pids`, "");
  return {
    /** `body` runs for each question, with `x` and `y`. `first(name)` is true once in a test. */
    program(body: string, head = "") {
      Deno.writeTextFileSync(
        `${path}/model.py`,
        `import json, os, sys, time
def note(pid):
    with open("${path}/pids", "a") as file: file.write(f"{pid}\\n")
def first(name):
    try: os.mkdir("${path}/" + name); return True
    except FileExistsError: return False
def say(answer): print(json.dumps(answer))
note(os.getpid())
${head}
for line in sys.stdin:
    x, y = (json.loads(line).get(name) for name in "xy")
    ${body.replace(/\n */g, "\n    ")}\n`,
      );
      return ["python3", "-S", `${path}/model.py`];
    },
    pids: () => Deno.readTextFileSync(`${path}/pids`).split("\n").slice(0, -1).map(Number),
  };
}
