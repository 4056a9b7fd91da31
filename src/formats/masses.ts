import { foldName } from "../model/names.js";
import { numberIn } from "./numerals.js";

const GRAMS: [RegExp, number][] = [
  [/^(g|gr|gm|grams?|grammes?)$/, 1],
  [/^(kgs?|kilos?|kilograms?|kilogrammes?)$/, 1000],
  [/^(qtl|quintals?)$/, 100_000],
  [/^(t|mt|tonnes?|metric tons?|metric tonnes?)$/, 1_000_000],
  [/^(oz|ounces?)$/, 28.349523125],
  [/^(lbs?|pounds?)$/, 453.59237],
];
const PACKING = /\b(bags?|sacks?|box|crates?|cartons?|packs?|packets?|nets?|tins?|of)\b|[()]/g;

/** What a price is for. */
export interface Unit {
  readonly text: string;
  /** Equal for units that convert. */
  readonly kind: string;
  readonly grams?: number;
}

/** `KG`, `90 KG`, `50kg bag`, `per lb` or `USD/MT` as a mass; anything else as a unit of its own. */
export function unitIn(text: string): Unit {
  const plain = foldName(text)
    .replace(/^.*(\bper |(?<!\d)\/)/, "")
    .replace(PACKING, " ")
    .trim();
  const [, count, name] = /^([\d.,]*)[\s-]*(.*)$/s.exec(plain) as string[];
  const each = GRAMS.find(([pattern]) => pattern.test(name))?.[1];
  const number = count === "" ? 1 : numberIn(count, "point");
  if (each && typeof number === "number" && number > 0) return { text, kind: " mass", grams: each * number };
  return { text, kind: foldName(text).replace(/\s|^1 ?(?=\p{L})/gu, "") };
}
