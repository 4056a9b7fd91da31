import { InvalidArgumentError } from "commander";

/** A flag's number. Its range is for the library to check. */
export function toNumber(text: string): number {
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Give a plain number, such as 1500 or 2.5.");
}

/** Gathers a flag that may be given several times. */
export function gather(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** Splits a list at its commas, except where the parts together are a known name, such as "Portland, Oregon". */
export function splitList(text: string, isKnown: (item: string) => boolean): string[] {
  const parts = text.trim() === "" ? [] : text.split(",");
  const items: string[] = [];
  for (let first = 0; first < parts.length; ) {
    const joined = (after: number): string => parts.slice(first, after).join(",");
    let after = parts.length;
    while (after > first + 1 && !isKnown(joined(after)) && !isKnown(joined(after).trim())) after--;
    items.push(isKnown(joined(after)) ? joined(after) : joined(after).trim());
    first = after;
  }
  return items;
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
