import { printable } from "../model/wording.js";

/** HTML or SVG that is safe to put in a page. Only `markup` makes it. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** A template in which every string is escaped, so that users' names stay text. Numbers are cut to two decimals. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.reduce((text, part, index) => text + render(values[index - 1]) + part));
}

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === "string") return printable(content).replace(/[&<>"']/g, (character) => ENTITIES[character]);
  if (typeof content === "number") return String(Math.round(content * 100) / 100);
  return content ? content.map(render).join("") : "";
}
