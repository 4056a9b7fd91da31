import { type Good, own, type Port, type Quote, type Waypoint } from "../../../model/instance.js";
import type { OldPrices } from "../../old-prices.js";
import { dateColumnOf } from "../columns/loose-headers.js";
import { NumberReader } from "../columns/numbers.js";
import { settleSides } from "../columns/sides.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { BLANK, memoizedBy } from "../grid/column.js";
import { rowsWhere } from "../grid/grid.js";
import { type Field, PORT_FIELDS } from "../headers.js";
import { agesOf, type Dated } from "../rows/age.js";
import { Calendar } from "../rows/calendar.js";
import type { OneCurrency } from "../rows/currency.js";
import { checkOnePriceType, checkQuantity, dropMinimums, dropServices } from "../rows/kinds.js";
import { Repeats } from "../rows/repeats.js";
import { goodsIn } from "./goods.js";
import { MarketBuilder } from "./market-builder.js";
import { portsIn } from "./ports.js";
import { QuoteReader } from "./quotes.js";
import { LEFT_OUT, type Register } from "./register.js";
import { dropSurfacePositions, placeByOtherRows, setAsideSystems, takeWaypoints } from "./systems.js";
import { readWindows } from "./windows-table.js";

export interface Registers {
  readonly ports: Register<Port>;
  readonly goods: Register<Good>;
  readonly waypoints: Register<Waypoint>;
  readonly currency: OneCurrency;
}

/** Fills the ports' markets, and any fields of ports and goods that the table carries. */
export function readMarket(
  table: Table,
  { ports, goods, waypoints, currency }: Registers,
  zeroPrice: "free" | "none" | undefined,
): OldPrices | undefined {
  const numbers = new NumberReader(table);
  checkQuantity(table);
  settleSides(table, numbers);
  dropSurfacePositions(table);
  const hasGood = namesGood(table);
  const passed = setAsideSystems(table, hasGood);
  const [portOf, namedAt] = [portsIn(table, ports), goods.indexIn(table, "good")];
  table.keepRows((row) => portOf(row) !== LEFT_OUT, "their port is left out");
  // A port whose prices are all too old, or that has none, still has its position and its hours.
  const rowsOfPorts = table.rows;
  table.rows = rowsWhere(table.rows, hasGood);
  dropMinimums(table);
  if (!goods.list) dropServices(table);
  const sides = datedSides(table);
  const ages = agesOf(table, sides);
  for (const side of sides) side.table.keepRows((row) => namedAt(row) !== LEFT_OUT, "their good is left out");
  if (sides.length > 1) table.rows = Int32Array.from(new Set(sides.flatMap((side) => [...side.table.rows]))).sort();
  checkOnePriceType(table);
  const { goodOf, sizeOf } = goodsIn(table, numbers, goods, namedAt);
  const readers = sides.map(
    (side) =>
      new QuoteReader(
        side.table,
        sides.length > 1 ? new NumberReader(side.table) : numbers,
        sizeOf,
        currency,
        zeroPrice,
      ),
  );
  ports.takeFields(table, numbers, PORT_FIELDS, portOf, rowsOfPorts);
  placeByOtherRows(table, ports);
  takeWaypoints(table, passed, ports, waypoints);
  if (table.has("opens") || table.has("closes")) {
    const hours = table.view(table.columnOf);
    const firstWith = memoizedBy([table.column("opens"), table.column("closes")], () => new Set<number>());
    hours.rows = rowsWhere(rowsOfPorts, (row) => firstWith(row).size < firstWith(row).add(portOf(row)).size);
    readWindows(hours, ports.items, portOf);
  }

  sides.forEach(({ table: side, calendar }, index) => {
    const quotes = readers[index];
    const repeats = new Repeats(side, calendar, quotes.disagreement);
    const builder = new MarketBuilder(side, goods.items, goodOf, { quotes, repeats, calendar, ages });
    const { starts, rows } = groupedBy(side.rows, portOf, ports.items.length);
    ports.items.forEach((port, at) => {
      const market = builder.marketOf(port.name, rows.subarray(starts[at], starts[at + 1]));
      port.market = index === 0 ? market : merged(port.market ?? {}, market);
    });
    repeats.report();
    quotes.report();
  });
  return ages?.oldPrices();
}

/** A row with neither a good nor a figure only names its port. */
function namesGood(table: Table): (row: number) => boolean {
  const columns = (["good", "ask", "bid", "price", "supply", "demand", "units"] as const).map((field) =>
    table.column(field),
  );
  return (row) => columns.some((column) => column.codeAt(row) !== BLANK);
}

/** The table itself, or if its asks and bids have dates of their own, a view of each. */
function datedSides(table: Table): Dated[] {
  const names = ["ask", "bid"] as const;
  const dates = names.map((side) => (table.has("side") ? undefined : dateColumnOf(table, side)));
  if (dates[0] === dates[1] || (dates.includes(undefined) && !table.has("date")))
    return [{ table, calendar: Calendar.of(table) }];
  return names.map((side, index) => {
    const others: Field[] = side === "ask" ? ["bid", "demand"] : ["ask", "supply"];
    const view = table.view([...table.columnOf].filter(([field]) => !others.includes(field)));
    view.columnOf.set("date", dates[index] ?? (table.columnOf.get("date") as number));
    table.accountedFor.add(view.columnOf.get("date") as number);
    // A side that was never seen has no date, or the first of the year 1.
    const isUnseen = view.column("date").memoized((cell) => /^(0001-|$)/.test(textOf(cell)));
    view.rows = rowsWhere(view.rows, (row) => !(isUnseen(row) && (view.column(side).at(row) ?? 0) === 0));
    return { table: view, calendar: Calendar.of(view) };
  });
}

function merged(asks: Record<string, Quote>, bids: Record<string, Quote>): Record<string, Quote> {
  const both = Object.entries(bids).map(([good, quote]) => [good, { ...own(asks, good), ...quote }]);
  return { ...asks, ...Object.fromEntries(both) };
}

/** A counting sort, which keeps each group's rows in their order. */
function groupedBy(unsorted: Int32Array, groupOf: (row: number) => number, groupCount: number) {
  const starts = new Int32Array(groupCount + 1);
  let [isSorted, last] = [true, 0];
  for (let index = 0; index < unsorted.length; index++) {
    const group = groupOf(unsorted[index]);
    starts[group + 1]++;
    isSorted &&= group >= last;
    last = group;
  }
  for (let group = 0; group < groupCount; group++) starts[group + 1] += starts[group];
  if (isSorted) return { starts, rows: unsorted };
  const [next, rows] = [starts.slice(), new Int32Array(unsorted.length)];
  for (const row of unsorted) rows[next[groupOf(row)]++] = row;
  return { starts, rows };
}
