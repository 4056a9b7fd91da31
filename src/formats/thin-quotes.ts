import { amount, optional } from "../model/expect.js";
import { counted, figure } from "../model/wording.js";
import type { Draft } from "./draft.js";
import { isRecord } from "./json-records.js";
import type { Reading } from "./tables/reading.js";

const SIDES = [
  { option: "minSupply", flag: "--min-supply", price: "ask", limit: "supply", book: "asks" },
  { option: "minDemand", flag: "--min-demand", price: "bid", limit: "demand", book: "bids" },
] as const;

/** Takes out each side of a quote that has fewer units than asked for. The other side stays. The draft is not yet checked. */
export function dropThinQuotes({ data }: Draft, reading: Reading): void {
  for (const { option, flag, price, limit, book } of SIDES) {
    const least = optional(amount)(reading.options[option], flag);
    if (!least || !isRecord(data) || !Array.isArray(data.ports)) continue;
    let count = 0;
    for (const port of data.ports) {
      for (const quote of isRecord(port?.market) ? Object.values(port.market).filter(isRecord) : []) {
        const orders = quote[book];
        const sizes = Array.isArray(orders)
          ? orders.map((order) => order?.units)
          : quote[price] === undefined
            ? []
            : [quote[limit]];
        const units = sizes.reduce((sum, size) => sum + (typeof size === "number" && size >= 0 ? size : Infinity), 0);
        if (sizes.length === 0 || units >= least) continue;
        for (const field of [price, limit, book]) delete quote[field];
        count++;
      }
    }
    if (count > 0) reading.omit(counted(count, price), `their ${limit} is below ${figure(least)}`);
  }
}
