// What a market says of star systems: where they lie, and that some have no port.
import type { Port, Waypoint } from "../../../model/instance.js";
import { foldName } from "../../../model/names.js";
import { NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { BLANK } from "../grid/column.js";
import { rowsWhere } from "../grid/grid.js";
import { COORDINATES } from "../headers.js";
import type { Register } from "./register.js";

/** Latitudes in several systems, or on several planets, are not those of one globe. */
export function dropSurfacePositions(table: Table): void {
  if (!table.has("lat") || table.reading.options.columns?.lat !== undefined) return;
  const worlds = [table.column("system"), table.columnCalled("planet"), table.columnCalled("body")];
  if (!worlds.some((column) => column && column.firstRows(table.frame.rows, 2).length > 1)) return;
  table.warn("its latitudes and longitudes are on different worlds, and are not used.");
  for (const field of ["lat", "lon"] as const) {
    table.accountedFor.add(table.columnOf.get(field) ?? -1);
    table.reassign(field);
  }
}

/** Takes out the rows that name neither a port nor a good. Returns those of them that place a system. */
export function setAsideSystems(table: Table, hasGood: (row: number) => boolean): Int32Array {
  const [ports, systems, xs] = [table.column("port"), table.column("system"), table.column("x")];
  const isBare = (row: number): boolean => ports.codeAt(row) === BLANK && !hasGood(row);
  const bare = table.rows.some(isBare) ? table.rows.filter(isBare) : new Int32Array();
  if (bare.length > 0) table.rows = rowsWhere(table.rows, (row) => !isBare(row));
  return bare.filter((row) => systems.codeAt(row) !== BLANK && xs.codeAt(row) !== BLANK);
}

/** A port without a position takes that of its system, or its own from a list that has been replaced, if all rows agree on it. */
export function placeByOtherRows(table: Table, ports: Register<Port>): void {
  const axes = COORDINATES.filter((axis) => table.has(axis));
  const unplaced = ports.items.filter((port) => axes.every((axis) => port[axis] === undefined));
  if (axes.length === 0 || unplaced.length === 0 || ports.list) return;
  const field = table.has("system") ? "system" : "port";
  const isAlike = (one: number, other: number) =>
    axes.every((axis) => table.column(axis).codeAt(one) === table.column(axis).codeAt(other));
  const nameAt = table.column(field).memoized((cell) => foldName(textOf(cell)));
  const rowOf = new Map<string, number | undefined>([["", undefined]]);
  for (const row of table.frame.rows) {
    if (table.column(axes[0]).codeAt(row) === BLANK) continue;
    const earlier = rowOf.has(nameAt(row)) ? rowOf.get(nameAt(row)) : row;
    rowOf.set(nameAt(row), earlier !== undefined && isAlike(earlier, row) ? earlier : undefined);
  }
  const sources = unplaced.map((port) => rowOf.get(foldName((field === "system" ? port.system : port.name) ?? "")));
  const numbers = new NumberReader(table).read(axes, Int32Array.from(sources.filter((row) => row !== undefined)));
  sources.forEach((row, index) => {
    for (const axis of row === undefined ? [] : axes) {
      const value = numberAt(table, row as number, axis, numbers[axis]);
      if (value !== undefined) unplaced[index][axis] = value;
    }
  });
}

/** Jumps may pass a system that has no port. */
export function takeWaypoints(
  table: Table,
  rows: Int32Array,
  ports: Register<Port>,
  waypoints: Register<Waypoint>,
): void {
  if (rows.length === 0 || waypoints.list) return;
  const settled = new Set(ports.items.map(({ system }) => system));
  const empty = rows.filter(
    (row) => !settled.has(table.textAt(row, "system")) && !ports.has(table.textAt(row, "system")),
  );
  waypoints.takeFields(table, new NumberReader(table), ["x", "y", "z"], waypoints.indexIn(table, "system"), empty);
}
