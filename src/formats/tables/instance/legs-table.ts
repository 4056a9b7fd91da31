import type { Port, Travel } from "../../../model/instance.js";
import { MOST_MATRIX_PORTS } from "../../../model/limits.js";
import { foldName } from "../../../model/names.js";
import { figure, quoted } from "../../../model/wording.js";
import { missingColumn } from "../columns/missing-column.js";
import { NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { BLANK } from "../grid/column.js";
import { rowsWhere } from "../grid/grid.js";
import type { Registers } from "./market-table.js";
import { LEFT_OUT, type Register } from "./register.js";

type Matrix = (number | null)[][];

/** A time if the table has one, and else a distance. */
export function lengthField(table: Table): "time" | "distance" {
  if (table.has("time")) table.reassign("distance");
  return table.has("distance") ? "distance" : "time";
}

/** By row: the port at one end of its leg, or all ports of the system or region that it names. */
function portsAt(table: Table, field: "from" | "to", ports: Register<Port>): (row: number) => readonly number[] {
  const areas = new Map<string, number[]>();
  ports.items.forEach(({ system, region }, port) => {
    for (const area of new Set([system, region].flatMap((name) => (name ? foldName(name) : []))))
      if (!areas.get(area)?.push(port)) areas.set(area, [port]);
  });
  const portOf = ports.indexIn(table, field);
  return table.column(field).memoized((cell, row) => {
    const area = ports.has(textOf(cell)) ? undefined : areas.get(foldName(textOf(cell)));
    return area ?? [portOf(row)].filter((port) => port !== LEFT_OUT);
  });
}

/** Only the legs listed exist, each one way. An empty time is no leg, and an empty cost is free. */
export function readLegs(table: Table, { ports, currency }: Registers): Travel {
  const length = lengthField(table);
  if (!table.has(length)) throw missingColumn(table, length);
  const isMatrix = table.frame.fixed !== undefined;
  const [fromOf, toOf] = [portsAt(table, "from", ports), portsAt(table, "to", ports)];
  table.rows = rowsWhere(table.rows, (row) => fromOf(row).length * toOf(row).length > 0);
  const size = ports.items.length;
  if (size > MOST_MATRIX_PORTS) {
    const problem = `the limit is ${figure(MOST_MATRIX_PORTS)} ports with legs, and there are ${figure(size)}. Give lanes instead.`;
    throw table.fault(undefined, undefined, problem);
  }
  const columns = new NumberReader(table).read([length, "cost"]);
  // Where ships have legs of their own, the costs may be those of some alone.
  const hasCosts =
    table.has("cost") && (!table.has("ship") || table.column("cost").firstRows(table.rows, 1).length > 0);
  const emptyMatrix = (): Matrix =>
    ports.items.map((_, from) => new Array<number | null>(size).fill(null).fill(0, from, from + 1));
  const [time, cost] = [emptyMatrix(), hasCosts ? emptyMatrix() : undefined];
  const [costs, checkCurrency] = [table.column("cost"), currency.watch(table, "cost")];
  /** By leg: the row that gives it, from 1. */
  const givenBy = new Int32Array(size * size);

  const take = (row: number, from: number, to: number): void => {
    const legTime = numberAt(table, row, length, columns[length]) ?? null;
    const legCost =
      numberAt(table, row, "cost", columns.cost) ?? (costs.codeAt(row) === BLANK && legTime !== null ? 0 : null);
    const earlier = givenBy[from * size + to] - 1;
    if (earlier >= 0 && (time[from][to] !== legTime || (cost && cost[from][to] !== legCost))) {
      const leg = `${quoted(ports.items[from].name)} to ${quoted(ports.items[to].name)}`;
      const problem = `disagrees with ${table.otherRow(earlier, row)} about the leg from ${leg}. Remove one.`;
      throw table.fault(row, time[from][to] === legTime ? "cost" : length, problem);
    }
    checkCurrency(row);
    givenBy[from * size + to] = row + 1;
    time[from][to] = legTime;
    if (cost) cost[from][to] = legCost;
  };
  const groups = new Set<readonly number[]>();
  for (const row of table.rows) {
    const [froms, tos] = [fromOf(row), toOf(row)];
    for (const group of [froms, tos]) if (group.length > 1) groups.add(group);
    for (const from of froms)
      for (const to of tos) if (from !== to || !(isMatrix || froms.length > 1)) take(row, from, to);
  }

  const isTriangle =
    isMatrix && size > 1 && time.every((legs, from) => legs.every((leg, to) => !leg || !time[to][from]));
  if (isTriangle) table.warn("the matrix is triangular, so each leg runs both ways.");
  const isOpen = (from: number, to: number): boolean =>
    isTriangle ? !time[from][to] && time[to][from] !== null : givenBy[from * size + to] === 0;
  for (let from = 0; from < size && (isTriangle || table.reading.options.twoWay); from++) {
    for (let to = 0; to < size; to++) {
      if (!isOpen(from, to)) continue;
      time[from][to] = time[to][from];
      if (cost) cost[from][to] = cost[to][from];
    }
  }
  const runsOneWay = (legs: Matrix[number], from: number) =>
    legs.every((leg, to) => from === to || leg === null || time[to][from] === null);
  if (table.rows.length > 0 && time.every(runsOneWay))
    table.warn("no leg is listed in both directions. If each runs both ways, pass --two-way.");
  // Between the ports of one system there is no way to go, unless a row says so.
  for (const group of groups) {
    for (const from of group) {
      for (const to of group.filter((to) => givenBy[from * size + to] === 0)) {
        time[from][to] = 0;
        if (cost) cost[from][to] = 0;
      }
    }
  }
  return cost ? { time, cost } : { time };
}
