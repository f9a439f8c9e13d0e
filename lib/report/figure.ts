// Plots put together as one self-contained SVG. Plot's own titles and legends are HTML.
import { checkWholeNumber } from "../input/check.ts";
import { shown } from "./display.ts";
import { escapeMarkup } from "./escape.ts";
import { document, Plot } from "./plot.ts";

/** A picture. */
export interface Figure {
  /** What it shows, in a line. */
  title: string;
  /** A whole SVG document, with its own background. */
  svg: string;
}

/** One plot of a figure. */
export interface Panel {
  /** A heading. */
  title?: string;
  /** The options of `Plot.plot`. The size and the axis labels come from the figure. */
  plot: object;
}

/** One item of a legend. */
export interface LegendEntry {
  /** What the mark stands for. */
  label: string;
  /** A CSS colour. */
  colour: string;
  /**
   * The mark.
   * @default {"line"}
   */
  shape?: "line" | "dashes" | "band" | "dot" | "diamond" | "hollow diamond";
}

/** The parts of a figure. */
export interface FigureLayout {
  /** What it shows, in a line. */
  title: string;
  /** The label under the panels. */
  xLabel: string;
  /** The label beside the panels, or one for each row of them. */
  yLabel: string | readonly string[];
  /** The plots, row by row. Each has its own scales. */
  panels: readonly Panel[];
  /** The number of panels in a row; by default, up to 4. */
  columns?: number;
  /** What the marks stand for. */
  legend?: readonly LegendEntry[];
}

/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
export const COLOURS: Readonly<
  Record<"blue" | "vermilion" | "green" | "orange" | "purple" | "sky" | "grey", string>
> = {
  blue: "#0072b2",
  vermilion: "#d55e00",
  green: "#009e73",
  orange: "#e69f00",
  purple: "#cc79a7",
  sky: "#56b4e9",
  grey: "#666666",
};

const WIDTH = 880;
const EDGE = 14;
const LABEL_ROOM = 26;
const LINE = 20;
const MAX_PANEL_HEIGHT = 330;
/** No font can be measured here, so the legend assumes this width of a letter. */
const LETTER = 6.9;
const SWATCH = 24;
const COORDINATES = /^(d|c[xy]|[xy][12]?|transform)$/;

const SWATCHES = {
  "line": '<path d="M0,0h18" stroke-width="2"/>',
  "dashes": '<path d="M0,0h18" stroke-width="1.5" stroke-dasharray="4 3"/>',
  "band": '<path d="M0,-6h18v12h-18z" stroke="none"/>',
  "dot": '<circle cx="9" r="3"/>',
  "diamond": '<path d="M9,-5l5,5l-5,5l-5,-5z" stroke="none"/>',
  "hollow diamond": '<path d="M9,-5l5,5l-5,5l-5,-5z" fill="none" stroke-width="1.5"/>',
};

/**
 * Draws plots side by side, with a title, axis labels and a legend.
 *
 * @example
 * ```ts
 * import { COLOURS, figure, show } from "./mod.ts";
 * import { Plot } from "./plot.ts";
 *
 * const marks = [Plot.line([[0, 0], [1, 1], [2, 4]], { stroke: COLOURS.blue })];
 * await show(figure({ title: "Squares", xLabel: "x", yLabel: "x²", panels: [{ plot: { marks } }] }));
 * ```
 */
export function figure(layout: FigureLayout): Figure {
  const { title, xLabel, yLabel, panels, legend = [] } = layout;
  checkWholeNumber("the number of panels", panels.length, 1, 400);
  const columns = checkWholeNumber("columns", layout.columns ?? Math.min(4, panels.length), 1, 8);
  const width = Math.floor((WIDTH - LABEL_ROOM - EDGE) / columns);
  const height = Math.min(MAX_PANEL_HEIGHT, Math.round(0.6 * width) + 2 * LINE);
  const { markup, bottom: top } = drawLegend(legend, EDGE + LINE);
  const bottom = top + Math.ceil(panels.length / columns) * height;
  const plots = panels.map((panel, i) => {
    const [x, y] = [LABEL_ROOM + i % columns * width, top + Math.floor(i / columns) * height];
    return `<g transform="translate(${x},${y})">${drawPanel(panel, width, height)}</g>`;
  });
  const total = bottom + LABEL_ROOM;
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${total}" ` +
    `viewBox="0 0 ${WIDTH} ${total}" role="img" font-family="system-ui,sans-serif" ` +
    `font-size="12" color="#222" fill="#222"><title>${escapeMarkup(title)}</title>`,
    // Its own background keeps a figure legible on a dark page.
    `<rect width="${WIDTH}" height="${total}" rx="6" fill="#fff"/>`,
    text(title, `x="${EDGE}" y="${EDGE + 10}" font-size="15" font-weight="600"`),
    markup,
    ...plots,
    text(xLabel, `x="${(WIDTH + LABEL_ROOM) / 2}" y="${bottom + 14}" text-anchor="middle"`),
    ...[yLabel].flat().map((label, i, { length }) => {
      const middle = top + (bottom - top) * (i + 0.5) / length;
      return text(label, `transform="translate(18,${middle}) rotate(-90)" text-anchor="middle"`);
    }),
    "</svg>",
  ];
  return shown({ title, svg: svg.join("\n") });
}

function text(content: string, attributes: string): string {
  return `<text ${attributes}>${escapeMarkup(content)}</text>`;
}

function drawLegend(entries: readonly LegendEntry[], top: number) {
  let [x, y] = [EDGE, top + LINE / 2];
  const items = entries.map(({ label, colour, shape = "line" }) => {
    const width = SWATCH + LETTER * label.length + EDGE;
    if (x > EDGE && x + width > WIDTH) [x, y] = [EDGE, y + LINE];
    const paint = `fill="${escapeMarkup(colour)}" stroke="${escapeMarkup(colour)}"`;
    const item = `<g transform="translate(${Math.round(x)},${y})"><g ${paint}>${SWATCHES[shape]}` +
      `</g>${text(label, `x="${SWATCH}" y="4"`)}</g>`;
    x += width;
    return item;
  });
  return { markup: items.join(""), bottom: entries.length > 0 ? y + LINE / 2 : top };
}

function drawPanel({ title, plot }: Panel, width: number, height: number): string {
  const { x, y, ...rest } = plot as Plot.PlotOptions;
  const margins = { marginTop: LINE + 6, marginRight: 12, marginBottom: 22, marginLeft: 46 };
  const svg = Plot.plot({
    ...margins,
    ...rest,
    ...{ document, width, height, figure: false },
    x: { ...x, label: null },
    y: { grid: true, ...y, label: null },
  });
  // Plot's style sheet would stretch a nested SVG, and reach into the page around it.
  svg.querySelector("style")?.remove();
  svg.removeAttribute("class");
  svg.setAttribute("overflow", "visible");
  svg.setAttribute("font-size", "11");
  const left = rest.marginLeft ?? margins.marginLeft;
  const heading = title ? text(title, `x="${left}" y="${LINE - 3}" font-weight="600"`) : "";
  return heading + serialise(svg);
}

/** What `serialise` reads of an element or a text node. */
interface SvgNode {
  localName: string;
  attributes?: Iterable<{ name: string; value: string }>;
  childNodes: Iterable<SvgNode>;
  textContent: string;
}

/** linkedom's own `outerHTML` leaves & and < in an attribute as they are, which breaks XML. */
function serialise({ localName, attributes, childNodes, textContent }: SvgNode): string {
  if (!attributes) return escapeMarkup(textContent);
  const written = [...attributes].map(({ name, value }) => {
    // A hundredth of a pixel is enough, and halves the size.
    const short = COORDINATES.test(name) ? value.replace(/(\.\d\d)\d+(?![\de])/g, "$1") : value;
    return ` ${name}="${escapeMarkup(short)}"`;
  });
  const content = [...childNodes].map(serialise).join("");
  return `<${localName}${written.join("")}${content ? `>${content}</${localName}>` : "/>"}`;
}
