import { type Instance, portIndexOf } from "./instance.js";
import type { Side } from "./order-book.js";
import type { Stop } from "./plan.js";
import { BOTH_SIDES, withUnitsTaken } from "./quotes.js";

type UnitsByGood = Map<string, Record<Side, number>>;

/** The units that have been taken from the ports' books. */
export class UsedStock {
  private readonly byPort = new Map<string, UnitsByGood>();

  /** What later stops miss after these, the first stops of one or more voyages: nothing under `restock`, and never the first stop's sales. */
  static after({ voyage }: Instance, ...voyages: (readonly Stop[])[]): UsedStock {
    const stock = new UsedStock();
    if (voyage.restock) return stock;
    for (const stops of voyages)
      for (const [index, stop] of stops.entries()) stock.addStop(index === 0 ? { ...stop, sell: {} } : stop);
    return stock;
  }

  gone(port: string, good: string, side: Side): number {
    return this.byPort.get(port)?.get(good)?.[side] ?? 0;
  }

  add(port: string, good: string, side: Side, units: number): void {
    const byGood: UnitsByGood = this.byPort.get(port) ?? new Map();
    const sides = byGood.get(good) ?? { sell: 0, buy: 0 };
    sides[side] += units;
    this.byPort.set(port, byGood.set(good, sides));
  }

  addStop(stop: Stop): void {
    for (const side of BOTH_SIDES) {
      for (const [good, units] of Object.entries(stop[side] ?? {})) this.add(stop.port, good, side, units);
    }
  }

  /** The instance with what is left in its books. */
  takenFrom(instance: Instance): Instance {
    if (this.byPort.size === 0) return instance;
    const ports = [...instance.ports];
    for (const [name, byGood] of this.byPort) {
      const index = portIndexOf(instance).get(name);
      if (index === undefined) continue;
      const market = new Map(Object.entries(ports[index].market ?? {}));
      for (const [good, sides] of byGood) {
        for (const side of BOTH_SIDES) {
          const quote = market.get(good);
          if (quote) market.set(good, withUnitsTaken(instance, good, quote, side, sides[side]));
        }
      }
      ports[index] = { ...ports[index], market: Object.fromEntries(market) };
    }
    return { ...instance, ports };
  }
}
