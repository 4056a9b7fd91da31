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

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
