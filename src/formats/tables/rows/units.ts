import { quoted } from "../../../model/wording.js";
import { type Unit, unitIn } from "../../masses.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";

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
