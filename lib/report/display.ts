// Tables and figures in the forms that Jupyter may choose from.
import { Buffer } from "node:buffer";
import { inNotebook } from "../evaluation/notebook.ts";
import { escapeMarkup, oneLine } from "./escape.ts";
import type { Figure } from "./figure.ts";
import { type Table, toHtml, toText } from "./table.ts";

export type Part = Table | Figure;

// nbconvert 6.5 strips SVG from its HTML, and JupyterLab hides it in a notebook that is not
// trusted. Both prefer HTML, and keep an image in it.
export function imageHtml({ title, svg }: Figure): string {
  const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
  return `<img alt="${escapeMarkup(title)}" style="max-width:100%" src="${source}">`;
}

export function displayData(...parts: Part[]): Record<string, string> {
  const [first] = parts;
  return {
    "text/plain": parts.map((part) =>
      "svg" in part ? `Figure: ${oneLine(part.title)}` : toText(part)
    ).join("\n\n"),
    "text/html": parts.map((part) => "svg" in part ? imageHtml(part) : toHtml(part)).join("\n"),
    ...parts.length === 1 && "svg" in first && { "image/svg+xml": first.svg },
  };
}

/** Makes `item` show as `parts` when it is a cell's last value. Outside a notebook it stays plain data. */
export function shownAs<T extends object>(item: T, parts: () => Part[]): T {
  const value = () => displayData(...parts());
  return inNotebook()
    ? Object.defineProperty(item, Symbol.for("Jupyter.display"), { value, configurable: true })
    : item;
}

export function shown<T extends Part>(part: T): T {
  return shownAs(part, () => [part]);
}
