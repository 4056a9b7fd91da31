import type { Instance } from "../../model/instance.js";
import { SIDES, type Side } from "../../model/order-book.js";
import type { Loop } from "../../model/plan.js";

/** Units of a good, by its index, traded at one stop of a route. */
export interface Trade {
  readonly stop: number;
  readonly side: Side;
  readonly good: number;
  readonly units: number;
}

/**
 * The plan that makes these trades on a route of port indices. A lap's route ends at its first port again, with the sales
 * made there. The loop lists that stop once, and carries the least cargo that its sales need.
 */
export function planOf(
  { ports, goods }: Instance,
  route: readonly number[],
  trades: readonly Trade[],
  isLoop: boolean,
): Loop {
  const cargo = new Map<string, number>();
  const gained = new Map<string, number>();
  const stopCount = route.length - Number(isLoop);
  const stops = route.slice(0, stopCount).map((port, index) => {
    const [sell, buy] = (["sell", "buy"] as const).map((side) => {
      const made = trades.filter((trade) => trade.stop % stopCount === index && trade.side === side && trade.units > 0);
      const entries = made.map(({ good, units }) => [goods[good].name, units] as const);
      for (const [name, units] of entries) {
        const balance = (gained.get(name) ?? 0) + SIDES[side].sign * units;
        gained.set(name, balance);
        if (-balance > (cargo.get(name) ?? 0)) cargo.set(name, -balance);
      }
      return Object.fromEntries(entries);
    });
    return { port: ports[port].name, sell, buy };
  });
  return isLoop ? { stops, cargo: Object.fromEntries(cargo) } : { stops };
}
