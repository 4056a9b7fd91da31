import { type Contract, contractsOf, type Instance, own, portIndexOf } from "../model/instance.js";
import { orderBook, type Side } from "../model/order-book.js";
import type { LoggedStop, Loop, Stop } from "../model/plan.js";
import { fillsOf } from "../model/replay.js";
import { lapFillsOf } from "../model/replay-loop.js";
import { UsedStock } from "../model/used-stock.js";

/** Units bought at one stop and sold at another, matched first in, first out. */
export interface HaulProfit {
  good: string;
  units: number;
  /** Indexes into the stops; `null` is the starting cargo. In a loop, the sale may be on the next lap. */
  fromStop: number | null;
  toStop: number;
  from: string | null;
  to: string;
  profit: number;
  /** After tax. */
  cost: number;
  revenue: number;
  /** What one more unit would cost and fetch, after tax; `null` where there is no more. */
  nextUnit: { cost: number | null; revenue: number | null };
}

export interface CarriedContract extends Pick<Contract, "name" | "from" | "to" | "reward"> {
  /** Indexes into the stops. */
  fromStop: number;
  toStop: number;
  collateral: number;
  /** How much later it might have been unloaded; `null` without a deadline. */
  spare: number | null;
}

/** Given for the stops of a loop, and not for those of a voyage. */
export type LapCargo = Pick<Loop, "cargo">;

/** Units of one purchase, which follow the first `gone` of its book. */
interface Batch {
  stop: number | null;
  units: number;
  gone: number;
}

/** The hauls' profits and the contracts' rewards less the legs' costs are the plan's profit. */
export function haulsOf(instance: Instance, stops: readonly LoggedStop[], lap?: LapCargo): HaulProfit[] {
  const fills = (lap ? lapFillsOf(instance, { ...lap, stops }) : fillsOf(instance, stops)).flatMap((atStop, stop) =>
    atStop.map((fill) => ({ ...fill, stop })),
  );
  const queues = new Map<string, Batch[]>();
  for (const [good, units] of Object.entries(instance.voyage.cargo ?? {}))
    queues.set(good, [{ stop: null, units, gone: 0 }]);
  for (const { side, good, stop, units, gone } of fills)
    if (side === "buy")
      queues
        .set(good, queues.get(good) ?? [])
        .get(good)
        ?.push({ stop, units, gone });
  for (const [good, queue] of lap ? queues : []) {
    // A lap first sells what the one before it bought last.
    const bought = queue.reduce((sum, { units }) => sum + units, 0);
    queue.push(...dequeue(queue, (bought - ((own(lap?.cargo, good) ?? 0) % bought)) % bought));
  }

  const nextPrice = nextPricesOf(instance, stops, lap);
  const worth = (good: string, side: Side, { stop, units, gone }: Batch): number =>
    stop === null ? 0 : (bookAt(instance, stops[stop], good, side)?.worth(units, gone) ?? 0);
  return fills.flatMap(({ side, good, stop: toStop, units: sold, gone }) =>
    dequeue(queues.get(good) ?? [], side === "sell" ? sold : 0).map((batch) => {
      const { stop: fromStop, units } = batch;
      const [cost, revenue] = [worth(good, "buy", batch), worth(good, "sell", { stop: toStop, units, gone })];
      gone += units;
      const [from, to] = [fromStop === null ? null : stops[fromStop].port, stops[toStop].port];
      const nextUnit = {
        cost: fromStop === null ? null : nextPrice(fromStop, good, "buy"),
        revenue: nextPrice(toStop, good, "sell"),
      };
      return { good, units, fromStop, toStop, from, to, profit: revenue - cost, cost, revenue, nextUnit };
    }),
  );
}

export function contractsCarried(instance: Instance, stops: readonly LoggedStop[]): CarriedContract[] {
  const loadedAt = new Map<string, number>();
  return stops.flatMap(({ contracts: steps = [] }, toStop) =>
    steps.flatMap(({ load, unload, spare }) => {
      if (load !== undefined) loadedAt.set(load, toStop);
      if (unload === undefined) return [];
      const { name, from, to, reward, collateral = 0 } = contractsOf(instance).get(unload) as Contract;
      return {
        name,
        fromStop: loadedAt.get(name) as number,
        toStop,
        from,
        to,
        reward,
        collateral,
        spare: spare ?? null,
      };
    }),
  );
}

function dequeue(queue: Batch[], wanted: number): Batch[] {
  const taken: Batch[] = [];
  for (let left = wanted; left > 0 && queue.length > 0; ) {
    const [first] = queue;
    const units = Math.min(left, first.units);
    if (units > 0) taken.push({ ...first, units });
    queue[0] = { ...first, units: first.units - units, gone: first.gone + units };
    if (queue[0].units === 0) queue.shift();
    left -= units;
  }
  return taken;
}

/** What one more unit at a stop adds to the plan's purchases or sales. Where stops share a book, it comes after them all. */
export function nextPricesOf(instance: Instance, stops: readonly LoggedStop[], lap?: LapCargo) {
  const shared = UsedStock.after(instance, stops);
  if (lap) shared.addStop({ port: stops[0].port, sell: stops[0].sell });
  return (stop: number, good: string, side: Side): number | null => {
    const isOwnStock = instance.voyage.restock || (!lap && stop === 0 && side === "sell");
    const gone = isOwnStock ? (own(stops[stop][side], good) ?? 0) : shared.gone(stops[stop].port, good, side);
    const book = bookAt(instance, stops[stop], good, side);
    return book && gone + 1 <= book.depth ? book.priceAfter(gone) : null;
  };
}

function bookAt(instance: Instance, { port }: Stop, good: string, side: Side) {
  return orderBook(instance.voyage, instance.ports[portIndexOf(instance).get(port) as number], good, side);
}
