import { foldName } from "../../../model/names.js";
import { quoted } from "../../../model/wording.js";
import { numberIn } from "../../numerals.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";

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

function unitInHeader(header: string): Unit | undefined {
  const [, bracketed, after] = /[([]([^)\]]+)[)\]]\s*$|(?:\/|[\s_]per[\s_])([^/]+)$/i.exec(header.slice(-80)) ?? [];
  const unit = unitIn((bracketed ?? after ?? "").replaceAll("_", " "));
  return unit.grams === undefined ? undefined : unit;
}

/** By row: the unit of its prices, from its own cell or else from their headers. Nothing if the table tells none. */
export function unitsOf(table: Table): ((row: number) => Unit) | undefined {
  const inPack = table
    .column("pack")
    .memoized((size) => table.column("unit").memoized((cell) => unitIn(`${textOf(size)} ${textOf(cell)}`.trim())));
  const inCell = (row: number): Unit => inPack(row)(row);
  if (table.has("unit") || table.has("pack")) return inCell;
  const inHeader = new Map(table.frame.writtenHeaders.map((header) => [header, unitInHeader(header)]));
  const masses = new Set([...inHeader.values()].flatMap((unit) => unit?.grams ?? []));
  if (masses.size < 2) return undefined;
  const sides = (["ask", "bid", "price"] as const).filter((field) => table.has(field));
  return (row) => {
    const [unit, other = unit] = sides.flatMap((field) => inHeader.get(table.headerAbove(row, field)) ?? []);
    if (unit?.grams === other?.grams) return unit ?? inCell(row);
    const problem = `is for ${quoted(other.text)}, and the ask for ${quoted(unit.text)}. Give both for one unit.`;
    throw table.fault(row, "bid", problem);
  };
}
