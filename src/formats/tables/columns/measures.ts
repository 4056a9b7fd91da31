// Brings times of day, and columns that name their unit, to the units that the voyage declares.
import type { Units } from "../../../model/instance.js";
import { quoted } from "../../../model/wording.js";
import { unitIn } from "../../masses.js";
import { bareHeader, CONTRACT_TIMES, unitInHeader } from "../headers.js";
import type { Reading } from "../reading.js";
import type { Table } from "./table.js";

const HOURS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/i, 1 / 3600],
  [/^(m|mins?|minutes?)\.?$/i, 1 / 60],
  [/^(h|hrs?|hours?)\.?$/i, 1],
  [/^(d|days?)$/i, 24],
  [/^(wks?|weeks?)$/i, 168],
];
export const TIME_FIELDS: readonly string[] = [
  ...["time", "stay", "from", "to", "opens", "closes", "every", "startTime", "maxTime", "jumpTime"],
  ...CONTRACT_TIMES,
];
const QUANTITIES: [keyof Units, readonly string[]][] = [
  ["time", TIME_FIELDS],
  ["weight", ["weight", "capacity"]],
  ["volume", ["volume", "maxVolume"]],
  ["distance", ["distance"]],
];

/** In hours or grams. */
function sizeOf(quantity: keyof Units, unit: string): number | undefined {
  if (quantity === "time") return HOURS.find(([pattern]) => pattern.test(unit))?.[1];
  return quantity === "weight" ? unitIn(unit).grams : undefined;
}

/** Without the stray last digits that converting leaves. */
export function scaled(value: number, factor: number): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(14));
}

/** Hours on the voyage's clock. */
export function fromHours({ reading }: Table, hours: number): number {
  const { time } = reading.units;
  const size = sizeOf("time", time || "h");
  if (size === undefined)
    reading.warnOnce(`times such as 06:30 were read as 6.5 ${quoted(time ?? "")}. If that is no hour, write numbers.`);
  return scaled(hours, 1 / (size ?? 1));
}

export function toHours({ units }: Reading, time: number): number {
  return time * (sizeOf("time", units.time ?? "") ?? 1);
}

/** What a number under this header is multiplied by. A unit that cannot be converted gets a warning. */
export function factorUnder(table: Table, field: string, header: string): number {
  const quantity = QUANTITIES.find(([, fields]) => fields.includes(field))?.[0];
  if (!quantity) return 1;
  const unit = unitInHeader(header) ?? (sizeOf(quantity, bareHeader(header)) && bareHeader(header));
  const declared = table.reading.units[quantity];
  if (!unit || unit === declared?.toLowerCase()) return 1;
  const [size, wanted] = [unit, declared ?? ""].map((one) => sizeOf(quantity, one));
  if (size && wanted) return size / wanted;
  const warn = (text: string) => table.reading.warnOnce(`${table.source}: ${quoted(header)} was not converted${text}`);
  if (declared) warn(` to ${quoted(declared)}. If that is another unit, convert its numbers.`);
  else if (size && (quantity === "time" ? size !== 1 : ["contracts", "fleet"].includes(table.name)))
    warn(`. If any other ${quantity} is not in ${quoted(unit)}, name its unit with --units ${quantity}=UNIT.`);
  return 1;
}
