import type { FleetShip, Travel } from "../../../model/instance.js";
import type { Table } from "../columns/table.js";
import { BLANK } from "../grid/column.js";
import { rowsWhere } from "../grid/grid.js";
import { readLanes } from "./lanes-table.js";
import { readLegs } from "./legs-table.js";
import type { Registers } from "./market-table.js";
import { LEFT_OUT, type Register } from "./register.js";

/** The travel that a table of legs or lanes gives. The rows that name a ship are the whole of its own. */
export function readLinks(table: Table, registers: Registers, ships: Register<FleetShip>): Travel {
  const read = (): Travel =>
    table.name === "legs" ? readLegs(table, registers) : { lanes: readLanes(table, registers) };
  if (!ships.list) table.reassign("ship");
  if (!table.has("ship")) return read();

  const { rows } = table;
  // Every matrix has all ports, whichever rows name them.
  for (const field of table.name === "legs" ? (["from", "to"] as const) : [])
    rows.forEach(registers.ports.indexIn(table, field));
  const [names, shipOf] = [table.column("ship"), ships.indexIn(table, "ship")];
  const rowsOf = new Map<number, number[]>();
  for (const row of rows) {
    if (names.codeAt(row) !== BLANK && !rowsOf.get(shipOf(row))?.push(row)) rowsOf.set(shipOf(row), [row]);
  }
  rowsOf.delete(LEFT_OUT);
  table.rows = rowsWhere(rows, (row) => names.codeAt(row) === BLANK);
  const shared = read();
  for (const [index, own] of rowsOf) {
    table.rows = Int32Array.from(own);
    const differing = Object.entries(read()).filter(
      ([field, value]) => JSON.stringify(value) !== JSON.stringify(shared[field as keyof Travel]),
    );
    const ship = ships.items[index];
    if (differing.length > 0) ship.travel = { ...ship.travel, ...Object.fromEntries(differing) };
  }
  return shared;
}
