import type { Travel } from "../../../model/instance.js";
import { MOST_MATRIX_PORTS } from "../../../model/limits.js";
import { figure, quoted } from "../../../model/wording.js";
import { missingColumn } from "../columns/missing-column.js";
import { NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { BLANK } from "../grid/column.js";
import { rowsWhere } from "../grid/grid.js";
import type { Registers } from "./market-table.js";
import { LEFT_OUT } from "./register.js";

type Matrix = (number | null)[][];

/** A time if the table has one, and else a distance. */
export function lengthField(table: Table): "time" | "distance" {
  if (table.has("time")) table.reassign("distance");
  return table.has("distance") ? "distance" : "time";
}

/** Only the legs listed exist, each one way. An empty time is no leg, and an empty cost is free. */
export function readLegs(table: Table, { ports, currency }: Registers): Travel {
  const length = lengthField(table);
  if (!table.has(length)) throw missingColumn(table, length);
  const isMatrix = table.frame.fixed !== undefined;
  const [fromOf, toOf] = [ports.indexIn(table, "from"), ports.indexIn(table, "to")];
  table.rows = rowsWhere(table.rows, (row) => Math.min(fromOf(row), toOf(row)) !== LEFT_OUT);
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

  for (const row of table.rows) {
    const [from, to] = [fromOf(row), toOf(row)];
    if (isMatrix && from === to) continue;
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
  return cost ? { time, cost } : { time };
}
