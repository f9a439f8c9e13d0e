import { tempFolder } from "../experiment/support.ts";
import { needs } from "../needs.ts";

/** A test that starts in an empty folder with empty caches, and so downloads packages. */
export function installTest(name: string, body) {
  Deno.test(needs("downloads; run deno task test:install", false, name), async () => {
    using folder = tempFolder();
    const cwd = `${folder.path}/work`;
    Deno.mkdirSync(cwd);
    const write = (file, text) => Deno.writeTextFileSync(`${cwd}/${file}`, text);
    await body({ write, options: { cwd, env: { DENO_DIR: `${folder.path}/cache` } } });
  });
}

/** A program that prints "1.000 1.000 verified". */
export function solving(library: string): string {
  return `import { type Result, solve } from "${library}";
    const result: Result = await solve({
      leader: { bounds: [[-3, 4]], objective: ([x], [y]) => (x - 2) ** 2 + y ** 2 },
      follower: { bounds: [[-5, 5]], objective: ([x], [y]) => (y - x) ** 2 },
    }, { seed: 1 });
    // @ts-expect-error: were the types lost, this line would pass.
    result.noSuchField;
    console.log(result.x[0].toFixed(3), result.y[0].toFixed(3), result.follower.response);`;
}

export const SOLVED = "1.000 1.000 verified\n";
