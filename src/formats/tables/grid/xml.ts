/// <reference path="./saxen.d.ts" />
import { decode, Parser } from "saxen";
import { decodeText } from "../../decode.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

interface Listener {
  /** Values are as written: `decode` those that are text. */
  open?(tag: string, attributes: () => Attributes): void;
  close?(tag: string): void;
  text?(text: string): void;
}

/** Goes through XML, naming tags without their prefix: writers differ in it. */
export function walkXml(bytes: Uint8Array | undefined, listener: Listener): void {
  if (bytes === undefined) return;
  const local = (tag: string): string => tag.slice(tag.indexOf(":") + 1);
  const parser = new Parser();
  parser.on("openTag", (tag, attributes) => listener.open?.(local(tag), attributes));
  parser.on("closeTag", (tag) => listener.close?.(local(tag)));
  parser.on("text", (text) => listener.text?.(decodeXml(text)));
  parser.on("cdata", (text) => listener.text?.(text));
  parser.parse(decodeText(bytes, () => {}).trim());
}

/** The parser's own decoding cuts a character reference beyond U+FFFF short. */
export function decodeXml(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:#(x?)(\w+)|\w+);/g, (entity, hex, digits) =>
    digits ? String.fromCodePoint(Number.parseInt(digits, hex ? 16 : 10)) : decode(entity),
  );
}

/** The attributes of each element with this tag. */
export function elementsOf(bytes: Uint8Array | undefined, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  walkXml(bytes, { open: (tag, attributes) => void (tag === wanted && found.push(attributes())) });
  return found;
}
