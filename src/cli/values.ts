import { InvalidArgumentError } from "commander";
import { ANY_NUMBER } from "../model/instance.js";
import { shortenedAmount } from "../model/names.js";

const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A flag's number. Its range is for the library to check. */
export function toNumber(text: string): number {
  if (PLAIN_NUMBER.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Give a plain number, such as 1500 or 2.5.");
}

/** Money, units or a count, which may be shortened: 2.5k, 20m, 1b. */
export function toAmount(text: string): number {
  const amount = PLAIN_NUMBER.test(text.trim()) ? Number(text) : shortenedAmount(text);
  if (amount !== undefined) return amount;
  throw new InvalidArgumentError("Give a plain number, such as 1500 or 2.5, or a short one, such as 2.5k or 20m.");
}

/** A time, or hours and minutes. */
export function toTime(text: string): number {
  const [, hours, minutes] = /^(\d+):([0-5]\d)$/.exec(text.trim()) ?? [];
  if (hours !== undefined) return Number(hours) + Number(minutes) / 60;
  if (PLAIN_NUMBER.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Give a plain number, such as 6.5, or hours and minutes, such as 06:30.");
}

/** A share such as 0.05, or its percentage with the sign. */
export function toShare(text: string): number {
  const digits = text.trim().replace(/\s*%$/, "");
  if (!PLAIN_NUMBER.test(digits)) throw new InvalidArgumentError("Give a share, such as 0.05 or 5%.");
  return text.includes("%") ? Number((Number(digits) / 100).toPrecision(15)) : Number(digits);
}

export function toNumberOrAny(text: string): number | "*" {
  if (text === ANY_NUMBER) return text;
  if (PLAIN_NUMBER.test(text.trim())) return Number(text);
  throw new InvalidArgumentError('Give a whole number, or "*" for any number, with the quotes.');
}

/** Gathers a flag that may be given several times. */
export function gather(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}
