import type { Port, Waypoint } from "../../../model/instance.js";
import { foldName } from "../../../model/names.js";
import { listed, quoted } from "../../../model/wording.js";
import { areaColumns } from "../columns/areas.js";
import { NumberReader } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { memoizedBy } from "../grid/column.js";
import { rowsWhere } from "../grid/grid.js";
import { COORDINATES, PORT_FIELDS } from "../headers.js";
import { LEFT_OUT, type Register } from "./register.js";
import { readWindows } from "./windows-table.js";

interface Station {
  readonly name: string;
  /** As `System/Station`, or with whatever tells it from its namesakes. */
  fullName: string;
  hasNamesake: boolean;
  /** Its cells in the columns of areas, and a row that has them. */
  readonly areas: readonly string[];
  readonly row: number;
  port?: number;
}

const stationReaders = new WeakMap<Table, (row: number) => Station>();

/** By row. Namesakes are looked for in all rows, so that no filter changes a name. */
function stationsIn(table: Table, ports: Register<Port>): (row: number) => Station {
  const known = stationReaders.get(table);
  if (known) return known;
  const columns = areaColumns(table);
  const nameAt = ports.namesIn(table, "port");
  const byName = new Map<string, Station[]>();
  const stationAt = memoizedBy([...columns, table.column("port")], (row) => {
    const [name, system] = [nameAt(row), table.textAt(row, "system")];
    const areas = columns.map((column) => textOf(column.at(row)));
    const station = { name, fullName: system === "" ? name : `${system}/${name}`, hasNamesake: false, areas, row };
    if (!byName.get(foldName(name))?.push(station)) byName.set(foldName(name), [station]);
    return station;
  });
  const isNamed = table.column("port").memoized((cell) => textOf(cell) !== "");
  for (const row of columns.length > 0 ? table.frame.rows : []) if (isNamed(row)) stationAt(row);
  for (const stations of byName.values()) if (stations.length > 1) tellApart(table, stations);
  const renamed = [...byName.values()].flat().filter(({ hasNamesake }) => hasNamesake);
  if (renamed.length > 0 && !table.has("system"))
    table.warn(
      `ports of one name in several areas stay apart: ${listed([...new Set(renamed.map(({ fullName }) => quoted(fullName)))], 4)}.`,
    );
  stationReaders.set(table, stationAt);
  return stationAt;
}

/** Puts as many of their areas before the name as it takes. */
function tellApart(table: Table, stations: readonly Station[]): void {
  const countBy = (columns: readonly number[]): number =>
    new Set(stations.map(({ areas }) => foldName(columns.map((column) => areas[column]).join("\n"))).filter(Boolean))
      .size;
  const differing = [...stations[0].areas.keys()].filter((column) => countBy([column]) > 1);
  if (differing.length === 0) return;
  const enough = differing.find((column) => countBy([column]) === countBy(differing));
  for (const station of stations) {
    const parts = (enough === undefined ? differing : [enough]).map((column) => station.areas[column]).filter(Boolean);
    if (parts.length === 0) {
      const field = table.has("system") ? "system" : "region";
      throw table.fault(station.row, field, `is empty, and several ${field}s have this station. Name one.`);
    }
    Object.assign(station, { hasNamesake: true, fullName: [...parts, station.name].join("/") });
  }
}

function declaredNames(table: Table, ports: Register<Port>): (row: number) => string {
  const stationAt = stationsIn(table, ports);
  return (row) => stationAt(row)[stationAt(row).hasNamesake ? "fullName" : "name"];
}

/** `headers` are those under which other tables name the ports. */
export function declarePorts(table: Table, headers: readonly (string | undefined)[], ports: Register<Port>): void {
  const [nameAt, stationAt] = [declaredNames(table, ports), stationsIn(table, ports)];
  ports.declare(table, new NumberReader(table), PORT_FIELDS, nameAt);
  ports.takeIds(table, headers, nameAt);
  const portOf = (row: number): number => ports.find(nameAt(row), table, row, "port");
  for (const row of table.has("system") || table.has("region") ? table.frame.rows : []) {
    answerToBoth(stationAt(row), ports, portOf(row));
    takeAreas(table, row, ports.items[portOf(row)]);
  }
  if (table.has("opens") || table.has("closes")) readWindows(table, ports.items, portOf);
  else table.reassign("every");
}

function answerToBoth({ name, fullName }: Station, ports: Register<Port>, index: number): void {
  ports.alias(name, index);
  ports.alias(fullName, index);
}

function takeAreas(table: Table, row: number, port: Port | undefined): void {
  for (const field of ["system", "region"] as const) {
    const area = table.textAt(row, field);
    if (port && area !== "") port[field] ??= area;
  }
}

/** By row of the market: its port. Ports of one name in two systems or regions stay apart. */
export function portsIn(table: Table, ports: Register<Port>): (row: number) => number {
  const stationAt = stationsIn(table, ports);
  return (row) => {
    const station = stationAt(row);
    if (station.port === undefined) {
      const goesInFull = station.hasNamesake || (ports.list ? ports.has(station.fullName) : table.known?.namesSystems);
      station.port = ports.find(goesInFull ? station.fullName : station.name, table, row, "port");
      if (!ports.list) answerToBoth(station, ports, station.port);
      takeAreas(table, row, ports.items[station.port]);
    }
    return station.port;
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
