import type { Instance, Quote } from "../model/instance.js";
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

  /** Sales of starting cargo at a first stop have a demand to themselves, since home's is fresh on return. */
  private add(port: number, good: number, side: "sell" | "buy", isFirstStop: boolean, units: number): void {
    const key = `${port} ${good} ${side === "sell" && isFirstStop ? "first" : side}`;
    this.units.set(key, (this.units.get(key) ?? 0) + units);
  }

  addCall(chart: Chart, { port, stop }: Call, done: Stop): void {
    const [{ sell, buy }] = ordersOf(chart, [done]);
    for (const [good, units] of sell) this.add(port, good, "sell", stop === 0, units);
    for (const [good, units] of buy) this.add(port, good, "buy", stop === 0, units);
  }

  left(quote: Quote, port: number, good: number, isFirstStop: boolean): Quote {
    const less = (limit: number | undefined, side: string) =>
      limit && Math.max(0, limit - (this.units.get(`${port} ${good} ${side}`) ?? 0));
    return { ...quote, supply: less(quote.supply, "buy"), demand: less(quote.demand, isFirstStop ? "first" : "sell") };
  }

  /** A merchant's instance with what is left. Its one figure for home's demand is that of the return. */
  applyTo({ instance, goods }: Chart): Instance {
    const ports = instance.ports.map((port, index) => {
      const quotes = Object.entries(port.market ?? {}).map(([good, quote]) => [
        good,
        this.left(quote, index, goods.get(good) as number, false),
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
  let call: Call;
  const ships = entrants.map(({ chart, stops }) => {
    const quote = (port: number, good: number): Quote | undefined => {
      const listed = chart.quote(port, good);
      return listed && takings.left(listed, port, good, call.stop === 0);
    };
    const world: World = {
      quote,
      report: quote,
      isOpen: (from, to) => chart.isOpen(from, to),
      legTime: (from, to) => chart.legTime(from, to),
    };
    const ship = new Ship(chart, world, atTheStart(chart, stops[0].port), true);
    const voyage: Generator<readonly Order[]> = ship.sail(ordersOf(chart, stops));
    voyage.next();
    return { ship, voyage };
  });
  for (call of timetable(entrants, seed)) {
    const { ship, voyage } = ships[call.merchant];
    voyage.next();
    if (ship.log[call.stop]) takings.addCall(entrants[call.merchant].chart, call, ship.log[call.stop]);
  }
  return ships.map(({ ship }, merchant) => {
    const staysHome = ship.log.length === 1 && ship.fate === "home";
    const stops = staysHome ? [...ship.log, { ...ship.log[0], sell: {} }] : ship.log;
    return { profit: ship.cash - entrants[merchant].chart.instance.voyage.capital, fate: ship.fate, stops };
  });
}
