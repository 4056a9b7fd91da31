// Checks of untrusted values. A schema library would drop keys such as `__proto__`, which are legal names here.
import { InputError } from "./input-error.js";
import { quoted, unknownName } from "./wording.js";

/** A piece of JSON Schema. */
export type Schema = Readonly<Record<string, unknown>>;

/** Returns a checked copy of a value, or throws. */
export interface Expectation<T> {
  (value: unknown, place: string): T;
  /** What it accepts, as far as a schema can say. */
  readonly schema?: Schema;
  readonly isOptional?: boolean;
}

export function described<T>(schema: Schema | undefined, expect: Expectation<T>): Expectation<T> {
  return Object.assign(expect, { schema });
}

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

export const finite = described({ type: "number" }, (value, place): number => {
  if (typeof value !== "number") {
    const isQuotedNumber = typeof value === "string" && value.trim() !== "" && Number.isFinite(Number(value));
    throw mismatch(place, "a number", value, isQuotedNumber ? " Remove the quotes." : "");
  }
  if (!Number.isFinite(value)) throw mismatch(place, "a finite number", value, " For no limit, leave it out.");
  if (Math.abs(value) > LARGEST) throw mismatch(place, `a number up to ${LARGEST}`, value, " Use larger units.");
  return value;
});

export function isAmount(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value <= LARGEST;
}

export const amount = described({ type: "number", minimum: 0 }, (value, place): number => {
  const number = finite(value, place);
  if (number < 0) throw mismatch(place, "a number of 0 or more", value);
  return number;
});

export const positive = described({ type: "number", exclusiveMinimum: 0 }, (value, place): number => {
  const number = finite(value, place);
  if (number <= 0) throw mismatch(place, "a number above 0", value);
  return number;
});

/** A share such as 0.05. People often write the percentage, so the message tells how. */
export function share(below?: 1): Expectation<number> {
  return described({ ...amount.schema, exclusiveMaximum: below }, (value, place) => {
    const number = finite(value, place);
    if (number >= 0 && number < (below ?? Infinity)) return number;
    const range = below ? "from 0 to below 1 (100%)" : "of 0 or more";
    const hint =
      number >= 1 && number < 100 ? ` If you mean ${number}%, write ${Number((number / 100).toPrecision(12))}.` : "";
    throw new InputError(place, `expected a share ${range}, found ${number}.${hint}`);
  });
}

export function wholeFrom(least: number): Expectation<number> {
  return described({ type: "integer", minimum: least }, (value, place) => {
    const number = finite(value, place);
    if (!Number.isInteger(number) || number < least) throw mismatch(place, `a whole number of ${least} or more`, value);
    return number;
  });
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
  return described({ type: "number", minimum: least, maximum: most }, (value, place) => {
    const number = finite(value, place);
    if (number < least || number > most) throw mismatch(place, `a number from ${least} to ${most}`, value);
    return number;
  });
}

export const text = described({ type: "string" }, (value, place): string => {
  if (typeof value !== "string") throw mismatch(place, "text in quotes", value);
  return value;
});

export const name = described({ type: "string", minLength: 1 }, (value, place): string => {
  const checked = text(value, place);
  if (checked === "") throw new InputError(place, "is empty. Give a name.");
  return checked;
});

export const truth = described({ type: "boolean" }, (value, place): boolean => {
  if (typeof value !== "boolean") throw mismatch(place, "true or false", value);
  return value;
});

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
  return described({ type: "array", items: item.schema }, (value, place) => {
    if (!Array.isArray(value)) throw mismatch(place, "a list […]", value);
    const items: T[] = [];
    for (let index = 0; index < value.length; index++) items.push(inside(item, value[index], place, index));
    return items;
  });
}

/** An object whose keys are the user's names. */
export function recordOf<T>(item: Expectation<T>): Expectation<Record<string, T>> {
  return described({ type: "object", additionalProperties: item.schema }, (value, place) => {
    const source = object(value, place);
    const copy: Record<string, T> = {};
    for (const key of Object.keys(source)) {
      // Assignment alone would take this name for the prototype.
      if (key === "__proto__")
        Object.defineProperty(copy, key, { enumerable: true, writable: true, configurable: true });
      copy[key] = inside(item, source[key], place, key);
    }
    return copy;
  });
}

export function orNull(schema: Schema = {}): Schema {
  return schema.type ? { ...schema, type: [schema.type, "null"] } : { anyOf: [schema, { type: "null" }] };
}

export function optional<T>(expect: Expectation<T>): Expectation<T | undefined> {
  const check: Expectation<T | undefined> = (value, place) =>
    value === undefined || value === null ? undefined : expect(value, place);
  return Object.assign(check, { schema: orNull(expect.schema), isOptional: true });
}

export type Fields<T> = { [Key in keyof T]-?: Expectation<T[Key]> };

/** An object with known fields, copied in the order given. Any other field is an error, unless `open`. */
export function shape<T>(fields: Fields<T>, { open = false } = {}): Expectation<T> {
  const keys = Object.keys(fields);
  const expectations = Object.values(fields) as Expectation<unknown>[];
  const schema = {
    type: "object",
    required: keys.filter((_, index) => !expectations[index].isOptional),
    additionalProperties: open,
    properties: Object.fromEntries(keys.map((key, index) => [key, expectations[index].schema])),
  };
  return described(schema, (value, place) => {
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
  });
}
