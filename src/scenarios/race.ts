import { type Instance, own, type Quote } from "../model/instance.js";
import type { LoggedStop, Stop } from "../model/plan.js";
import { keyOf } from "./chance.js";
import { atTheStart, type Fate, type Order, ordersOf, Ship } from "./ship.js";
import type { Chart, World } from "./world.js";

export interface Entrant {
  readonly chart: Chart;
  readonly stops: readonly Stop[];
}

export interface Finish {
  readonly profit: number;
  readonly fate: Fate;
  readonly stops: LoggedStop[];
}

/** One merchant's call at a port. */
export interface Call {
  readonly merchant: number;
  readonly stop: number;
  readonly port: number;
  readonly time: number;
  /** Its place among those that arrive at the same moment. */
  readonly lot: number;
}

/** Units taken off the ports' supply and demand. */
export class Takings {
  private readonly units = new Map<string, number>();

  addCall(chart: Chart, done: Stop): void {
    const [order] = ordersOf(chart, [done]);
    for (const side of ["sell", "buy"] as const) {
      for (const [good, units] of order[side])
        this.units.set(`${order.port} ${good} ${side}`, this.taken(order.port, good, side) + units);
    }
  }

  /** `ownSales` are those that do not count against this merchant. */
  left(quote: Quote, port: number, good: number, ownSales = 0): Quote {
    const less = (limit: number | undefined, units: number) => limit && Math.max(0, limit - units);
    return {
      ...quote,
      supply: less(quote.supply, this.taken(port, good, "buy")),
      demand: less(quote.demand, this.taken(port, good, "sell") - ownSales),
    };
  }

  private taken(port: number, good: number, side: "sell" | "buy"): number {
    return this.units.get(`${port} ${good} ${side}`) ?? 0;
  }

  /** A merchant's instance with what is left. Its one figure for home's demand is that of the return. */
  applyTo({ instance, goods }: Chart): Instance {
    const ports = instance.ports.map((port, index) => {
      const quotes = Object.entries(port.market ?? {}).map(([good, quote]) => [
        good,
        this.left(quote, index, goods.get(good) as number),
      ]);
      return { ...port, market: Object.fromEntries(quotes) };
    });
    return { ...instance, ports };
  }
}

/** Every planned call, first come first. Ties go by a lot that the seed draws for each port and merchant. */
export function timetable(entrants: readonly Entrant[], seed: number): Call[] {
  const calls = entrants.flatMap(({ chart, stops }, merchant) => {
    const route = stops.map(({ port }) => chart.ports.get(port) as number);
    let time = 0;
    return (route[0] === route[1] ? route.slice(0, 1) : route).map((port, stop) => {
      if (stop > 0)
        time +=
          (stop > 1 ? (chart.instance.ports[route[stop - 1]].stay ?? 0) : 0) + chart.legTime(route[stop - 1], port);
      return { merchant, stop, port, time: Number(time.toPrecision(12)), lot: keyOf(keyOf(seed | 0, port), merchant) };
    });
  });
  // Over a leg that takes no time, a merchant's later call must still come later.
  const hops = (call: Call): number =>
    calls.filter(({ merchant, time, stop }) => merchant === call.merchant && time === call.time && stop < call.stop)
      .length;
  return calls.sort((a, b) => a.time - b.time || hops(a) - hops(b) || a.lot - b.lot);
}

/** Sails all plans at once, each as far as what the others have left allows. */
export function race(entrants: readonly Entrant[], seed: number): Finish[] {
  const takings = new Takings();
  const ships = entrants.map(({ chart, stops }) => {
    const quote = (port: number, good: number): Quote | undefined => {
      const listed = chart.quote(port, good);
      // As for a trader alone, cargo sold on leaving home does not use up its own demand on return.
      const isBackHome = chart.instance.ports[port].name === ship.log[0]?.port;
      const ownSales = isBackHome ? own(ship.log[0].sell, chart.instance.goods[good].name) : 0;
      return listed && takings.left(listed, port, good, ownSales);
    };
    const world: World = {
      quote,
      report: quote,
      isOpen: (from, to) => chart.isOpen(from, to),
      legTime: (from, to) => chart.legTime(from, to),
    };
    const ship: Ship = new Ship(chart, world, atTheStart(chart, stops[0].port), true);
    const voyage: Generator<readonly Order[]> = ship.sail(ordersOf(chart, stops));
    voyage.next();
    return { ship, voyage };
  });
  for (const call of timetable(entrants, seed)) {
    const { ship, voyage } = ships[call.merchant];
    voyage.next();
    if (ship.log[call.stop]) takings.addCall(entrants[call.merchant].chart, ship.log[call.stop]);
  }
  return ships.map(({ ship }, merchant) => {
    const staysHome = ship.log.length === 1 && ship.fate === "home";
    const stops = staysHome ? [...ship.log, { ...ship.log[0], sell: {} }] : ship.log;
    return { profit: ship.cash - entrants[merchant].chart.instance.voyage.capital, fate: ship.fate, stops };
  });
}
