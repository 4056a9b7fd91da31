import { InputError } from "./input-error.js";
import type { Units } from "./instance.js";
import { figure, printable, quoted, unknownName } from "./wording.js";

const QUANTITIES = ["money", "weight", "volume", "time", "distance"] as const satisfies (keyof Units)[];

/** What a figure measures. A rate is money for a unit of time. */
export type Quantity = keyof Units | "rate";

function labelOf(quantity: Quantity, units: Units = {}): string {
  if (quantity !== "rate") return printable(units[quantity] ?? "");
  const singular = units.time?.replace(/(?<=^[a-z]{3,})s$/i, "");
  return singular ? printable(`${units.money ?? ""} per ${singular}`.trim()) : "";
}

/** A figure with its unit, if the instance names one: "1,200 cr". */
export function measured(value: number, quantity: Quantity, units: Units | undefined): string {
  const label = labelOf(quantity, units);
  if (quantity === "rate" && label === "") return `${measured(value, "money", units)} per unit of time`;
  return `${figure(value)} ${label}`.trimEnd();
}

/** A column's or an axis's title with its unit, if the instance names one: "Cash (cr)". */
export function titled(title: string, quantity: Quantity, units: Units | undefined): string {
  const label = labelOf(quantity, units);
  return label === "" ? title : `${title} (${label})`;
}

/** Reads `money=cr,weight=t`. */
export function parseUnits(text: string, place: string): Units {
  const units: Units = {};
  for (const item of text.split(",").filter((part) => part.trim() !== "")) {
    const [, name, label] = /^([^=]*)=(.*)$/s.exec(item) ?? [];
    if (name === undefined)
      throw new InputError(place, `cannot read ${quoted(item)}. Write QUANTITY=LABEL, such as weight=t.`);
    const quantity = QUANTITIES.find((known) => known === name.trim().toLowerCase());
    if (!quantity) throw new InputError(place, unknownName("quantity", name.trim(), QUANTITIES));
    units[quantity] = label.trim();
  }
  return units;
}
