import type { Port, Waypoint } from "../../../model/instance.js";
import { foldName } from "../../../model/names.js";
import { NumberReader } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { rowsWhere } from "../grid/grid.js";
import { COORDINATES, PORT_FIELDS } from "../headers.js";
import { LEFT_OUT, type Register } from "./register.js";

interface Station {
  readonly name: string;
  /** As `System/Station`. */
  readonly fullName: string;
  /** Another system has a station of this name. */
  readonly hasNamesake: boolean;
}

/** By row. Namesakes are looked for in all rows, so that no filter changes a name. */
function stationsIn(table: Table, ports: Register<Port>): (row: number) => Station {
  const [names, systems] = [table.column("port"), table.column("system")];
  const nameAt = ports.namesIn(table, "port");
  const [foldedName, foldedSystem] = [names, systems].map((column) =>
    column.memoized((cell) => foldName(textOf(cell))),
  );
  const systemOf = new Map<string, string>();
  const shared = new Set<string>();
  for (const row of table.has("system") ? table.frame.rows : []) {
    const [name, system] = [foldedName(row), foldedSystem(row)];
    if (system === "") continue;
    if ((systemOf.get(name) ?? system) !== system) shared.add(name);
    systemOf.set(name, system);
  }
  const inSystem = systems.memoized((cell) =>
    names.memoized((_, row): Station => {
      const [system, name] = [textOf(cell), nameAt(row)];
      const hasNamesake = shared.has(foldedName(row));
      if (hasNamesake && system === "")
        throw table.fault(row, "system", "is empty, and several systems have this station. Name one.");
      return { name, fullName: system === "" ? name : `${system}/${name}`, hasNamesake };
    }),
  );
  return (row) => inSystem(row)(row);
}

function declaredNames(table: Table, ports: Register<Port>): (row: number) => string {
  const stationAt = stationsIn(table, ports);
  return (row) => stationAt(row)[stationAt(row).hasNamesake ? "fullName" : "name"];
}

export function declarePorts(table: Table, market: Table, ports: Register<Port>): void {
  const nameAt = declaredNames(table, ports);
  ports.declare(table, new NumberReader(table), PORT_FIELDS, nameAt);
  ports.takeIds(table, market, nameAt);
  if (!table.has("system")) return;
  const stationAt = stationsIn(table, ports);
  for (const row of table.frame.rows) answerToBoth(stationAt(row), ports, ports.find(nameAt(row), table, row, "port"));
}

function answerToBoth({ name, fullName }: Station, ports: Register<Port>, index: number): void {
  ports.alias(name, index);
  ports.alias(fullName, index);
}

/** By row of the market: its port. Stations of one name in two systems stay apart. */
export function portsIn(table: Table, ports: Register<Port>): (row: number) => number {
  if (!table.has("system")) return ports.indexIn(table, "port");
  const stationAt = stationsIn(table, ports);
  const indexOf = new Map<Station, number>();
  return (row) => {
    const station = stationAt(row);
    let index = indexOf.get(station);
    if (index === undefined) {
      const goesInFull = station.hasNamesake || (ports.list ? ports.has(station.fullName) : table.known?.namesSystems);
      index = ports.find(goesInFull ? station.fullName : station.name, table, row, "port");
      if (!ports.list) answerToBoth(station, ports, index);
      indexOf.set(station, index);
    }
    return index;
  };
}

/** Lanes and jumps still pass the ports that a filter leaves out. */
export function keepAsWaypoints(table: Table, ports: Register<Port>, waypoints: Register<Waypoint>): void {
  if (table.rows.length === table.frame.rows.length) return;
  const kept = new Set(table.rows);
  const nameAt = declaredNames(table, ports);
  const rows = rowsWhere(
    table.frame.rows,
    (row) => !kept.has(row) && ports.find(nameAt(row), table, row, "port") === LEFT_OUT,
  );
  const indexOf = (row: number): number =>
    waypoints.hasExactly(nameAt(row))
      ? waypoints.find(nameAt(row), table, row, "port")
      : waypoints.add(nameAt(row), table, row);
  rows.forEach(indexOf);
  waypoints.takeFields(table, new NumberReader(table), COORDINATES, indexOf, rows);
}
