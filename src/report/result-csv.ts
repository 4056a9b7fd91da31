import { csvOf } from "../formats/tables/csv.js";
import type { Cell } from "../formats/tables/table.js";
import { type Report, tradeLines } from "./sections.js";

/** One row for each trade, or for a stop without any. Cash, load and time are those on leaving the stop. */
export function resultCsv({ instance, result }: Report): string {
  const plans = result.profit === null ? [] : [result, ...(result.alternatives ?? [])];
  const rows = plans.flatMap(({ stops }, rank) =>
    tradeLines(instance, stops).flatMap((trades, index): Cell[][] => {
      const { port, cash, load, time } = stops[index];
      const lines =
        trades.length > 0
          ? trades.map(({ side, good, units, price }) => [side, good, units, price])
          : [["", "", "", ""]];
      return lines.map((line) => [
        rank + 1,
        index,
        port,
        ...line,
        ...[cash, load, time].map((value) => Number(value.toPrecision(12))),
      ]);
    }),
  );
  return csvOf([["plan", "stop", "port", "action", "good", "units", "price", "cash", "load", "time"], ...rows]);
}
