import { assert, assertEquals } from "./deps.ts";
import { exists, filesIn, linkTarget, readText } from "./tree.ts";

const manual = filesIn("docs").filter((file) => file.endsWith(".md"));
const notebooks = filesIn("notebooks").filter((file) => /^notebooks\/[^/]+\.ipynb$/.test(file));

/** A page's Markdown, without its blocks of code. */
function proseOf(page) {
  const text = readText(page);
  if (page.endsWith(".md")) return text.replace(/^```[^]*?^```/gm, "");
  const cells = JSON.parse(text).cells.filter((cell) => cell.cell_type === "markdown");
  return cells.map((cell) => [cell.source].flat().join("")).join("\n");
}

/** The anchors that git hosts give to a page's headings. */
function anchorsOf(page) {
  return Array.from(
    proseOf(page).matchAll(/^#+ (.*)/gm),
    ([, title]) => title.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"),
  );
}

function relativeLinksOf(page) {
  return Array.from(proseOf(page).matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g), ([, link]) => {
    const anchor = link.split("#")[1];
    const target = linkTarget(page, link);
    // Jupyter keeps a heading's capitals in its anchor.
    return { page, target, anchor: target.endsWith(".ipynb") ? anchor?.toLowerCase() : anchor };
  });
}

Deno.test("every relative link of the README, the docs and the notebooks resolves", () => {
  const links = ["README.md", ...manual, ...notebooks].flatMap(relativeLinksOf);
  assert(links.some(({ anchor }) => anchor));
  const broken = links.filter(({ target, anchor }) =>
    !exists(target) || (anchor && !anchorsOf(target).includes(decodeURIComponent(anchor)))
  );
  assertEquals(broken, []);
});

Deno.test("the docs name every task, and no task that does not exist", () => {
  const tasks = Object.keys(JSON.parse(readText("deno.json")).tasks);
  const namedIn = (page) =>
    Array.from(readText(page).matchAll(/deno task ([a-z][\w:]*)/g), ([, task]) => task);
  assertEquals(tasks.filter((task) => !namedIn("docs/command-line.md").includes(task)), []);
  assertEquals(["README.md", ...manual].flatMap(namedIn).filter((t) => !tasks.includes(t)), []);
});
