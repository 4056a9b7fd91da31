import type { Lane } from "../../../model/instance.js";
import { foldName } from "../../../model/names.js";
import { listed, quoted } from "../../../model/wording.js";
import { NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { lengthField } from "./legs-table.js";
import type { Registers } from "./market-table.js";
import { LEFT_OUT } from "./register.js";

/** Lanes run both ways unless `one way` says so. Without a table of waypoints, every place that is no port is one. */
export function readLanes(table: Table, { ports, waypoints, currency }: Registers): Lane[] {
  const length = lengthField(table);
  const columns = new NumberReader(table).read([length, "cost"]);
  const checkCurrency = currency.watch(table, "cost");
  const waypointsBefore = waypoints.items.length;
  const [fromOf, toOf] = (["from", "to"] as const).map((field) => {
    const nameAt = ports.namesIn(table, field);
    return table.column(field).memoized((_, row) => {
      const name = nameAt(row);
      const port = ports.has(name) && !waypoints.hasExactly(name) ? ports.find(name, table, row, field) : LEFT_OUT;
      return port === LEFT_OUT
        ? waypoints.items[waypoints.find(name, table, row, field)]?.name
        : ports.items[port].name;
    });
  });
  const oneWayAt = table.truths("oneWay");
  // A full matrix lists each direction for itself.
  const listedPairs = new Set(table.frame.fixed ? Array.from(table.rows, (row) => `${fromOf(row)}\n${toOf(row)}`) : []);

  const lanes: Lane[] = [];
  for (const row of table.rows) {
    const [from, to] = [fromOf(row), toOf(row)];
    const time = table.has(length) ? numberAt(table, row, length, columns[length]) : 1;
    if (from === undefined || to === undefined || (table.frame.fixed && (from === to || !time))) continue;
    if (time === undefined) throw table.fault(row, length, "is empty. Give each lane its time, or remove its row.");
    const cost = numberAt(table, row, "cost", columns.cost);
    const oneWay = listedPairs.size > 0 && listedPairs.has(`${to}\n${from}`) ? true : oneWayAt(row);
    checkCurrency(row);
    lanes.push({ from, to, time, ...(cost !== undefined && { cost }), ...(oneWay !== undefined && { oneWay }) });
  }
  // Lanes may name systems, and a port in one then lies no way from it.
  const names = new Set<string>();
  if (ports.items.some(({ system, region }) => system ?? region))
    for (const { from, to } of lanes) names.add(from).add(to);
  const ends = new Map([...names].map((end) => [foldName(end), end]));
  const systems = new Set<string>();
  for (const { name, system, region } of ports.items) {
    const area = ends.has(foldName(name))
      ? undefined
      : (ends.get(foldName(system ?? "")) ?? ends.get(foldName(region ?? "")));
    if (area === undefined) continue;
    lanes.push({ from: name, to: area, time: 0 });
    systems.add(area);
  }
  if (systems.size > 0)
    table.warn("its lanes join systems or regions, and going between the ports of one takes no time.");
  if (!table.has(length)) table.warn("no column gives a time or a distance, so each lane takes 1.");
  const added = waypoints.items.slice(waypointsBefore).flatMap(({ name }) => (systems.has(name) ? [] : quoted(name)));
  if (added.length > 0) table.warn(`these are no ports, and were taken for waypoints: ${listed(added)}.`);
  return lanes;
}
