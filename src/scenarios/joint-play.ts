import type { Instance } from "../model/instance.js";
import type { LoggedStop, Stop } from "../model/plan.js";
import { UsedStock } from "../model/used-stock.js";
import { Commons, VoyageReplay } from "../model/voyage-replay.js";
import { keyOf } from "./counter-random.js";
import { atTheStart, indexedStops } from "./position.js";
import { type Fate, Trader } from "./trader.js";
import type { NominalWorld } from "./world.js";

/** One merchant's plan, and the instance with its own settings. */
export interface Strategy {
  readonly nominal: NominalWorld;
  readonly stops: readonly Stop[];
}

export interface Payoff {
  readonly profit: number;
  readonly fate: Fate;
  readonly stops: LoggedStop[];
}

/** One merchant's call at a port. */
export interface Call {
  readonly merchant: number;
  readonly stop: number;
  readonly port: number;
  /** Its place in the timetable. */
  readonly rank: number;
}

/** Every planned call, in the order in which they begin. Ties are broken by a number that the seed draws for each port and merchant. */
export function timetable(strategies: readonly Strategy[], seed: number): Call[] {
  const calls = strategies.flatMap(({ nominal, stops }, merchant) => {
    const route = stops.map(({ port }) => nominal.ports.get(port) as number);
    const { instance } = nominal;
    const voyage = new VoyageReplay(instance, { stops: stops.map(({ port }) => ({ port })) }, new Commons(instance));
    let [time, earlierAtThisTime] = [-1, 0];
    return (route[0] === route[1] ? route.slice(0, 1) : route).map((port, stop) => {
      if (stop > 0) voyage.makeStop();
      // Over a leg that takes no time, a merchant's later call must still come later.
      const rounded = Number(voyage.nextBegin.toPrecision(12));
      [time, earlierAtThisTime] = [rounded, rounded === time ? earlierAtThisTime + 1 : 0];
      return { merchant, stop, port, time, earlierAtThisTime, tieBreak: keyOf(keyOf(seed | 0, port), merchant) };
    });
  });
  return calls
    .sort((a, b) => a.time - b.time || a.earlierAtThisTime - b.earlierAtThisTime || a.tieBreak - b.tieBreak)
    .map(({ merchant, stop, port }, rank) => ({ merchant, stop, port, rank }));
}

/** Sails all plans at once, each as far as what the others have left allows. */
export function payoffsOf(strategies: readonly Strategy[], seed: number): Payoff[] {
  const stock = new UsedStock();
  const traders = strategies.map(({ nominal, stops }) =>
    new Trader(nominal, nominal, atTheStart(nominal, stops[0].port), true, stock).adopt(indexedStops(nominal, stops)),
  );
  for (const { merchant } of timetable(strategies, seed)) if (!traders[merchant].fate) traders[merchant].makeStop();
  return traders.map((trader) => trader.sailToEnd()).map(({ profit, fate, stops }) => ({ profit, fate, stops }));
}

/** By stop: the instance as the rivals had left it for one merchant, given the stops as they turned out. */
export function marketsMet(strategies: readonly Strategy[], me: number, seed: number): Instance[] {
  const { instance } = strategies[me].nominal;
  const stock = new UsedStock();
  return timetable(strategies, seed).flatMap(({ merchant, stop }) => {
    if (merchant === me) return instance.voyage.restock ? instance : stock.takenFrom(instance);
    stock.addStop(strategies[merchant].stops[stop]);
    return [];
  });
}
