import { own } from "../model/instance.js";
import type { Stop } from "../model/plan.js";
import { counted, listed, printable, quoted } from "../model/wording.js";

/** A price is old if it is more than this many days older than the newest. */
export const DAYS_UNTIL_OLD = 31;

/** Prices of one date at one port. */
export interface OldPrice {
  readonly goods: string[];
  readonly date: string;
  readonly days: number;
  /** For an order: the trade that takes it, and the units in better orders. */
  readonly order?: { readonly trade: "buy" | "sell"; readonly unitsBefore: number };
}

/** The old prices of a table. An instance has no dates, so these go beside it. */
export interface OldPrices {
  readonly newest: string;
  readonly ports: readonly { readonly port: string; readonly prices: readonly OldPrice[] }[];
}

/** One line on the old prices that a plan relies on, the oldest first; or none. */
export function oldPriceWarnings(old: OldPrices | undefined, stops: readonly Stop[]): string[] {
  const cases = (old?.ports ?? []).flatMap(({ port, prices }) => {
    const calls = stops.filter((stop) => stop.port === port);
    if (calls.length === 0) return [];
    const isUsed = (good: string, order: OldPrice["order"]): boolean =>
      (order ? [order.trade] : (["buy", "sell"] as const)).some(
        (trade) => calls.reduce((sum, stop) => sum + (own(stop[trade], good) ?? 0), 0) > (order?.unitsBefore ?? 0),
      );
    return prices.flatMap(({ goods, order, ...age }) =>
      goods.filter((good) => isUsed(good, order)).map((good) => ({ port, good, ...age })),
    );
  });
  if (!old || cases.length === 0) return [];
  cases.sort((a, b) => b.days - a.days);
  const named = new Set(cases.map(({ good, port, date }) => `${quoted(good)} at ${quoted(port)} (${printable(date)})`));
  const age = counted(Math.round(cases[0].days), "day");
  return [
    `the plan relies on prices up to ${age} older than the newest (${printable(old.newest)}): ${listed([...named], 3)}. ` +
      `To leave old prices out, pass --max-age ${DAYS_UNTIL_OLD}`,
  ];
}
