import type { Good, Port, Waypoint } from "../../../model/instance.js";
import type { OldPrices } from "../../old-prices.js";
import { NumberReader } from "../columns/numbers.js";
import { settleSides } from "../columns/sides.js";
import type { Table } from "../columns/table.js";
import { PORT_FIELDS } from "../headers.js";
import { agesOf } from "../rows/age.js";
import { Calendar } from "../rows/calendar.js";
import type { OneCurrency } from "../rows/currency.js";
import { Repeats } from "../rows/repeats.js";
import { goodsIn } from "./goods.js";
import { MarketBuilder } from "./market-builder.js";
import { portsIn } from "./ports.js";
import { QuoteReader } from "./quotes.js";
import { LEFT_OUT, type Register } from "./register.js";

export interface Registers {
  readonly ports: Register<Port>;
  readonly goods: Register<Good>;
  readonly waypoints: Register<Waypoint>;
  readonly currency: OneCurrency;
}

/** Fills the ports' markets, and any fields of ports and goods that the table carries. */
export function readMarket(
  table: Table,
  { ports, goods, currency }: Registers,
  zeroPrice: "free" | "none" | undefined,
): OldPrices | undefined {
  const numbers = new NumberReader(table);
  settleSides(table, numbers);
  const [portOf, namedAt] = [portsIn(table, ports), goods.indexIn(table, "good")];
  table.keepRows((row) => portOf(row) !== LEFT_OUT, "their port is left out");
  const rowsOfAnyAge = table.rows;
  const calendar = Calendar.of(table);
  const ages = agesOf(table, calendar);
  table.keepRows((row) => namedAt(row) !== LEFT_OUT, "their good is left out");
  const { goodOf, sizeOf } = goodsIn(table, numbers, goods, namedAt);
  const quotes = new QuoteReader(table, numbers, sizeOf, currency, zeroPrice);
  // A port whose prices are all too old still has its position.
  ports.takeFields(table, numbers, PORT_FIELDS, portOf, rowsOfAnyAge);

  const repeats = new Repeats(table, calendar, quotes.disagreement);
  const builder = new MarketBuilder(table, goods.items, goodOf, { quotes, repeats, calendar, ages });
  const { starts, rows } = groupedBy(table.rows, portOf, ports.items.length);
  ports.items.forEach((port, index) => {
    port.market = builder.marketOf(port.name, rows.subarray(starts[index], starts[index + 1]));
  });
  repeats.report();
  quotes.report();
  return ages?.oldPrices();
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
