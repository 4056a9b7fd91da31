// A disjunction of ordinary instances whose plans, together, are those that sell at least one unit of a good.
import { ANYWHERE, type Instance, own, type Port, requiredPorts, startOf } from "../../model/instance.js";
import { orderBook, type Side } from "../../model/order-book.js";
import type { Loop, Stop } from "../../model/plan.js";
import { UsedStock } from "../../model/used-stock.js";
import { lapOf } from "../../solvers/interface/result-kinds.js";
import type { AnySolved } from "../solved.js";
import { dummyName, type LegChange, NO_LEG, submap, usablePorts } from "../submap.js";
import { cheapestInsertion, shortened, withCall } from "./insertion.js";

/** On a larger map only the ports nearest to the route are tried, and nothing is proved. */
const MOST_PORTS = 100;
const NEAREST_TRADERS = 10;

/** The plans whose first sale of the good is at one place. */
export interface Subproblem {
  instance: Instance;
  /** A route to start from. */
  route: string[];
  /** The original profit less this instance's. */
  offset: number;
  /** The original's plan. It has to be replayed: where a subproblem is a relaxation, it may break a rule. */
  restore(found: Loop): Loop;
}

/** The allowed ports that have a unit of the good to sell, or that take one. */
export function portsTrading(instance: Instance, good: string, side: Side): Port[] {
  return usablePorts(instance).filter((port) => (orderBook(instance.voyage, port, good, side)?.depth ?? 0) >= 1);
}

export class ForcedSale {
  /** Whether the subproblems cover every plan that sells the good. */
  readonly isComplete: boolean;
  private readonly isLoop: boolean;
  /** The best plan's, and for a loop with its first port again at the end. */
  private readonly route: string[];
  private readonly ports: Port[];
  /** Those nearest to the route first. */
  private readonly sellers: string[];
  private readonly buyers: Port[];
  private readonly onBoard: number;

  constructor(
    private readonly instance: Instance,
    private readonly best: AnySolved,
    private readonly good: string,
  ) {
    this.isLoop = lapOf(best) !== undefined;
    this.route = [...best.stops, ...(this.isLoop ? [best.stops[0]] : [])].map(({ port }) => port);
    this.onBoard = own(instance.voyage.cargo, good) ?? 0;
    const allowed = usablePorts(instance);
    const detours = new Map(allowed.map((port) => [port, cheapestInsertion(instance, this.route, port.name).detour]));
    const byDetour = (a: Port, b: Port): number => (detours.get(a) ?? 0) - (detours.get(b) ?? 0) || 0;
    const [sellers, buyers] = (["buy", "sell"] as const).map((side) =>
      portsTrading(instance, good, side).sort(byDetour),
    );
    const needed = new Set([...this.route, ...requiredPorts(instance)]);
    const near = new Set([
      ...allowed.toSorted(byDetour).slice(0, MOST_PORTS),
      ...[sellers, buyers].flatMap((ports) => ports.slice(0, NEAREST_TRADERS)),
      ...allowed.filter(({ name }) => needed.has(name)),
    ]);
    this.ports = allowed.filter((port) => near.has(port));
    this.isComplete = this.ports.length === allowed.length;
    this.sellers = sellers.filter((port) => near.has(port)).map(({ name }) => name);
    // Of the buyers on the route, those that come after a seller need no detour at all.
    const firstSeller =
      this.onBoard > 0 || this.isLoop ? -1 : this.route.findIndex((port) => this.sellers.includes(port));
    const isEarly = ({ name }: Port): number => Number(this.route.lastIndexOf(name) <= Math.max(0, firstSeller));
    this.buyers = buyers
      .filter((port) => near.has(port))
      .sort((a, b) => isEarly(a) - isEarly(b) || byDetour(a, b) || this.bidAt(b) - this.bidAt(a));
  }

  /** The most promising come first. A free start or end is tried port by port, from the best plan's own. */
  *subproblems(): Generator<Subproblem> {
    const { instance, route, isLoop } = this;
    const anyPort = (first: string): string[] => [...new Set([first, ...this.ports.map(({ name }) => name)])];
    const { end } = instance.voyage;
    for (const start of !isLoop && startOf(instance) === ANYWHERE ? anyPort(route[0]) : [route[0]]) {
      const home = this.buyers.find(({ name }) => name === start);
      if (home && this.onBoard > 0) yield this.saleAtFirstStop(home);
      for (const last of end === ANYWHERE ? anyPort(route[route.length - 1]) : [end ?? start])
        for (const buyer of this.buyers) yield this.saleOnArrival(buyer, start, last);
    }
  }

  /** One unit of the starting cargo is turned into capital. Its book stays whole, since the return shares it. */
  private saleAtFirstStop(home: Port): Subproblem {
    const { instance, good } = this;
    const { capital, cargo } = instance.voyage;
    const offset = this.bidAt(home);
    const voyage = {
      ...instance.voyage,
      start: home.name,
      capital: capital + offset,
      cargo: { ...cargo, [good]: this.onBoard - 1 },
    };
    return {
      instance: { ...instance, voyage },
      route: this.route,
      offset,
      restore: ({ stops }) => ({ stops: stops.with(0, { ...stops[0], sell: plusOne(stops[0].sell, good) }) }),
    };
  }

  /**
   * A required dummy port takes the buyer's best unit, for its price plus a big M. Its only leg leads on to the buyer and
   * costs M. So a plan has to make that sale, and has the same cash afterwards as in the original.
   */
  private saleOnArrival(buyer: Port, start: string, end: string): Subproblem {
    const { instance, good, best, isLoop } = this;
    const { capital, maxStops, restock } = instance.voyage;
    const { name, fee = 0 } = buyer;
    const bigM = 1 + fee + capital + 2 * Math.abs((!isLoop && best.upperBound) || best.profit);
    const market = { [good]: { bid: this.bidAt(buyer) + bigM, demand: 1 } };
    const dummy = {
      name: dummyName(instance, `${name} (one unit)`),
      beside: name,
      fee,
      salesTax: 0,
      maxVisits: 1,
      market,
    };
    const change: LegChange = (from, to, leg) => (from !== dummy.name ? leg : to === name ? [0, bigM - fee] : NO_LEG);
    const voyage = {
      ...instance.voyage,
      ...(isLoop ? { start: undefined } : { start, end }),
      maxStops: maxStops === undefined ? undefined : maxStops + 1,
      via: [...requiredPorts(instance), dummy.name],
      visitAll: false,
    };
    const sold = new UsedStock();
    if (!restock) sold.add(name, good, "sell", 1);
    return {
      instance: sold.takenFrom(submap(instance, [...this.ports, dummy], voyage, change)),
      route: this.routeThrough(name, dummy.name, start, end),
      offset: 0,
      restore: ({ stops, cargo }) => {
        const at = stops.findIndex(({ port }) => port === dummy.name);
        const next = (at + 1) % stops.length;
        const merged: Stop = { ...stops[next], sell: plusOne(stops[next].sell, good) };
        return { stops: stops.with(next, merged).toSpliced(at, 1), cargo: next === 0 ? plusOne(cargo, good) : cargo };
      },
    };
  }

  /** The best route with a seller, the dummy and the buyer in that order, and cut down to the limits. */
  private routeThrough(buyer: string, dummy: string, start: string, end: string): string[] {
    const { instance, sellers } = this;
    let route = [start, ...this.route.slice(1, -1), end];
    if (route.lastIndexOf(buyer) < 1) route = withCall(instance, route, buyer);
    const sale = route.lastIndexOf(buyer);
    let [before, after] = [route.slice(0, sale + 1), route.slice(sale + 1)];
    const isSupplied = (this.isLoop ? route : before).some((port) => port !== buyer && sellers.includes(port));
    const seller = sellers.find((port) => port !== buyer && port !== end);
    if (seller !== undefined && !isSupplied && this.onBoard === 0)
      [before, after] = [withCall(instance, before, seller), after.filter((port) => port !== seller)];
    const supplier = (this.isLoop ? [...before, ...after] : before).findLast(
      (port) => port !== buyer && sellers.includes(port),
    );
    const calls = shortened(instance, this.best, [...before, ...after], [buyer, supplier ?? buyer]);
    const stops = calls.slice(0, this.isLoop ? -1 : undefined);
    return stops.toSpliced(stops.lastIndexOf(buyer), 0, dummy);
  }

  private bidAt(port: Port): number {
    return orderBook(this.instance.voyage, port, this.good, "sell")?.priceAfter(0) ?? 0;
  }
}

function plusOne(units: Record<string, number> | undefined, good: string): Record<string, number> {
  return { ...units, [good]: (own(units, good) ?? 0) + 1 };
}
