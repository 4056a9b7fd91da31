// Checks of untrusted values. A schema library would drop keys such as `__proto__`, which are legal names here.
import { InputError } from "./input-error.js";
import { quoted, unknownName } from "./wording.js";

export type Expectation<T> = (value: unknown, place: string) => T;

/** Above this, whole numbers lose digits and products of a few of them overflow. */
const LARGEST = 1e30;

function describe(value: unknown): string {
  if (typeof value === "string") return `the text ${quoted(value)}`;
  if (Array.isArray(value)) return "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

function mismatch(place: string, expected: string, value: unknown, remedy = ""): InputError {
  if (value === undefined) return new InputError(place, `is missing. Give ${expected}.`);
  return new InputError(place, `expected ${expected}, found ${describe(value)}.${remedy}`);
}

export function finite(value: unknown, place: string): number {
  if (typeof value !== "number") {
    const isQuotedNumber = typeof value === "string" && value.trim() !== "" && Number.isFinite(Number(value));
    throw mismatch(place, "a number", value, isQuotedNumber ? " Remove the quotes." : "");
  }
  if (!Number.isFinite(value)) throw mismatch(place, "a finite number", value, " For no limit, leave it out.");
  if (Math.abs(value) > LARGEST) throw mismatch(place, `a number up to ${LARGEST}`, value, " Use larger units.");
  return value;
}

export function isAmount(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value <= LARGEST;
}

export function amount(value: unknown, place: string): number {
  const number = finite(value, place);
  if (number < 0) throw mismatch(place, "a number of 0 or more", value);
  return number;
}

export function positive(value: unknown, place: string): number {
  const number = finite(value, place);
  if (number <= 0) throw mismatch(place, "a number above 0", value);
  return number;
}

export function wholeFrom(least: number): Expectation<number> {
  return (value, place) => {
    const number = finite(value, place);
    if (!Number.isInteger(number) || number < least) throw mismatch(place, `a whole number of ${least} or more`, value);
    return number;
  };
}

export const whole = wholeFrom(0);

export function wholeBetween(least: number, most: number): Expectation<number> {
  return (value, place) => between(least, most)(wholeFrom(least)(value, place), place);
}

export function oneOf<const Word extends string>(kind: string, words: readonly Word[]): Expectation<Word> {
  return (value, place) => {
    const word = words.find((known) => known === value);
    if (word === undefined) throw new InputError(place, unknownName(kind, text(value, place), words));
    return word;
  };
}

export function between(least: number, most: number): Expectation<number> {
  return (value, place) => {
    const number = finite(value, place);
    if (number < least || number > most) throw mismatch(place, `a number from ${least} to ${most}`, value);
    return number;
  };
}

export function text(value: unknown, place: string): string {
  if (typeof value !== "string") throw mismatch(place, "text in quotes", value);
  return value;
}

export function name(value: unknown, place: string): string {
  const checked = text(value, place);
  if (checked === "") throw new InputError(place, "is empty. Give a name.");
  return checked;
}

export function truth(value: unknown, place: string): boolean {
  if (typeof value !== "boolean") throw mismatch(place, "true or false", value);
  return value;
}

export function object(value: unknown, place: string): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw mismatch(place, "an object {…}", value);
  return value as Record<string, unknown>;
}

/** Runs a check, and spells out the place only if it fails: a large market has millions of places. */
function inside<T>(expect: Expectation<T>, value: unknown, place: string, key: string | number): T {
  try {
    return expect(value, "");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isWord = typeof key === "string" && /^[A-Za-z_]\w*$/.test(key);
    const name = typeof key === "string" ? quoted(key) : key;
    const step = isWord ? `${place === "" ? "" : "."}${key}` : `[${name}]`;
    const joint = error.place === "" || /^[[ ]/.test(error.place) ? "" : ".";
    throw new InputError(`${place}${step}${joint}${error.place}`, error.problem);
  }
}

export function listOf<T>(item: Expectation<T>): Expectation<T[]> {
  return (value, place) => {
    if (!Array.isArray(value)) throw mismatch(place, "a list […]", value);
    const items: T[] = [];
    for (let index = 0; index < value.length; index++) items.push(inside(item, value[index], place, index));
    return items;
  };
}

/** An object whose keys are the user's names. */
export function recordOf<T>(item: Expectation<T>): Expectation<Record<string, T>> {
  return (value, place) => {
    const source = object(value, place);
    const copy: Record<string, T> = {};
    for (const key of Object.keys(source)) {
      // Assignment alone would take this name for the prototype.
      if (key === "__proto__")
        Object.defineProperty(copy, key, { enumerable: true, writable: true, configurable: true });
      copy[key] = inside(item, source[key], place, key);
    }
    return copy;
  };
}

export function optional<T>(expect: Expectation<T>): Expectation<T | undefined> {
  return (value, place) => (value === undefined || value === null ? undefined : expect(value, place));
}

export type Fields<T> = { [Key in keyof T]-?: Expectation<T[Key]> };

/** An object with known fields, copied in the order given. Any other field is an error, unless `open`. */
export function shape<T>(fields: Fields<T>, { open = false } = {}): Expectation<T> {
  const keys = Object.keys(fields);
  const expectations = Object.values(fields) as Expectation<unknown>[];
  return (value, place) => {
    const source = object(value, place);
    for (const key in source) {
      if (open || Object.hasOwn(fields, key)) continue;
      throw new InputError(place, unknownName("field", key, keys));
    }
    const copy: Record<string, unknown> = {};
    for (let index = 0; index < keys.length; index++) {
      const field = inside(expectations[index], source[keys[index]], place, keys[index]);
      if (field !== undefined) copy[keys[index]] = field;
    }
    return copy as T;
  };
}
