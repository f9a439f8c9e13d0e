// A report as Chromium lays it out.
import { reportPage } from "../../lib/report/mod.ts";
import { defineProblem, explain, solve } from "../../mod.ts";
import { assert, assertEquals, assertStringIncludes } from "../deps.ts";
import { tempFolder } from "../experiment/support.ts";
import { needs } from "../needs.ts";
import { isInstalled, succeed } from "../processes.ts";

const MARKUP = '<img src="/fetched"></svg><h1>&amp;';
/** Chromium otherwise calls on its maker's servers. */
const FLAGS = [
  ...["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"],
  ...["--disable-background-networking", "--disable-component-update"],
];

/** As root, it starts only without its sandbox. */
async function sandboxFlags() {
  return (await succeed("id", ["-u"])).out.trim() === "0" ? ["--no-sandbox"] : [];
}

/** The report allows no script, so a page around it does the measuring. */
const PROBE =
  `<iframe src="/report" width="1000" height="800" onload="measure(this.contentDocument)"></iframe>
  <script>function measure(page) {
    const all = (selector) => [...page.querySelectorAll(selector)];
    document.title = encodeURIComponent(JSON.stringify({
      headings: all("h1").map((heading) => heading.textContent),
      foreign: all("img, script, link").length,
      widths: all("section > svg").map((figure) => figure.getBoundingClientRect().width),
      dots: all("svg circle").length,
      overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      text: page.body.innerText,
    }));
  }</script>`;

Deno.test(
  needs(
    "chromium",
    isInstalled("chromium"),
    "a report shows its figures in a browser, keeps names as text and fetches nothing",
  ),
  async () => {
    using folder = tempFolder();
    const problem = defineProblem({
      leader: {
        variables: { [MARKUP]: [0, 10], kind: { choices: ["plain", MARKUP] } },
        sense: "max",
        objective: (x, { bought }) => x[MARKUP] * bought + Number(x.kind === MARKUP),
      },
      follower: {
        variables: { bought: [0, 2] },
        objective: (x, { bought }) => (x[MARKUP] - 6) * bought,
      },
    });
    const result = await solve(problem, { seed: 1 });
    const report = reportPage(result, {
      title: MARKUP,
      explanation: await explain(problem, result),
    });
    const requests = [];
    await using server = Deno.serve(
      { hostname: "127.0.0.1", port: 0, onListen() {} },
      ({ url }) => {
        const { pathname } = new URL(url);
        requests.push(pathname);
        return new Response(pathname === "/report" ? report : PROBE, {
          headers: { "content-type": "text/html" },
        });
      },
    );
    const { out } = await succeed("chromium", [
      ...FLAGS,
      ...await sandboxFlags(),
      `--user-data-dir=${folder.path}`,
      "--dump-dom",
      `http://127.0.0.1:${server.addr.port}/`,
    ]);
    const page = JSON.parse(decodeURIComponent(/<title>(.*)<\/title>/.exec(out)[1]));
    assertEquals([page.headings, page.foreign, page.overflow], [[MARKUP], 0, 0]);
    assertEquals(page.widths.map((width) => width > 800), [true, true, true]);
    assert(page.dots > 30);
    for (
      const text of [
        `kind = ${MARKUP}`,
        "The answer rests on a tie",
        "which is 12 worse",
        "beside a jump",
      ]
    ) assertStringIncludes(page.text, text);
    assertEquals(requests.filter((path) => path !== "/favicon.ico"), ["/", "/report"]);
  },
);
