import { csvOf } from "../formats/tables/csv.js";
import type { Cell } from "../formats/tables/grid/cell.js";
import { hasVolumes, type Instance, someQuote } from "../model/instance.js";
import type { LoggedStop } from "../model/plan.js";
import { printable } from "../model/wording.js";
import { type TradeLine, tradeLines } from "./itinerary.js";
import type { Report } from "./report.js";

interface Row {
  rank: number;
  index: number;
  stop: LoggedStop;
  trade?: TradeLine;
}

interface Column {
  cell(row: Row): Cell | undefined;
  /** Default: always. It depends on the instance alone, so that all its results have the same columns. */
  applies?(instance: Instance): boolean;
}

const COLUMNS: Record<string, Column> = {
  plan: { cell: ({ rank }) => rank + 1 },
  stop: { cell: ({ index }) => index },
  port: { cell: ({ stop }) => printable(stop.port) },
  action: { cell: ({ trade }) => trade?.side },
  good: { cell: ({ trade }) => trade && printable(trade.good) },
  units: { cell: ({ trade }) => trade?.units },
  price: { cell: ({ trade }) => trade?.price },
  cash: { cell: ({ stop }) => stop.cash },
  load: { cell: ({ stop }) => stop.load },
  time: { cell: ({ stop }) => stop.time },
  volume: { cell: ({ stop }) => stop.volume, applies: hasVolumes },
  "worst price": {
    cell: ({ trade }) => trade?.worstPrice,
    applies: (instance) =>
      Boolean(instance.voyage.impact) ||
      someQuote(instance, ({ asks, bids, impact }) => Boolean(asks ?? bids ?? impact)),
  },
  tax: {
    cell: ({ trade }) => trade?.tax,
    applies: ({ voyage, ports }) => [voyage, ...ports].some(({ salesTax, purchaseTax }) => salesTax || purchaseTax),
  },
  through: {
    cell: ({ stop }) => stop.through?.map(printable).join(" > "),
    applies: ({ travel }) => travel.lanes !== undefined || travel.jumpRange !== undefined,
  },
};

/** One row for each trade, or for a stop without any. Cash, load, volume and time are those on leaving the stop. */
export function resultCsv({ instance, result }: Report): string {
  const columns = Object.entries(COLUMNS).filter(([, { applies }]) => applies?.(instance) ?? true);
  const plans = result.profit === null ? [] : [result, ...(result.alternatives ?? [])];
  const rows = plans.flatMap((plan, rank) =>
    tradeLines(instance, plan.stops, "cargo" in plan ? plan : undefined).flatMap((trades, index) =>
      (trades.length > 0 ? trades : [undefined]).map((trade) =>
        columns.map(([, { cell }]) => cell({ rank, index, stop: plan.stops[index], trade }) ?? ""),
      ),
    ),
  );
  return csvOf([columns.map(([header]) => header), ...rows]);
}
