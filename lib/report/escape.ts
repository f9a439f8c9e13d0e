// Users' text, made safe to print.
import { escapeHtml } from "../std.ts";

/** With a space for control characters, which a terminal would obey and XML does not allow. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\ufffe\uffff]+/gu, " ");
}

/** For the content or a quoted attribute of HTML or SVG. */
export function escapeMarkup(text: string): string {
  return escapeHtml(oneLine(text));
}
