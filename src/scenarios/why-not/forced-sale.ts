// The subproblems whose plans, together, are those that carry a unit of a good to a buyer.
import {
  type Contract,
  contractsOf,
  goodsOf,
  type Instance,
  own,
  type Port,
  portIndexOf,
  purchaseLimit,
  requiredPorts,
  startOf,
  type Voyage,
} from "../../model/instance.js";
import { orderBook, type Side } from "../../model/order-book.js";
import { startPorts } from "../../model/places.js";
import type { Loop, Stop } from "../../model/plan.js";
import type { AnyPlan } from "../../model/plan-kinds.js";
import { dummyName, type LegChange, NO_LEG, submap, usablePorts } from "../../model/submap.js";
import { sailingOf } from "../../model/travel.js";
import { UsedStock } from "../../model/used-stock.js";
import { opening } from "../../model/windows.js";
import { shipsOf, type ValidPlan, voyagesOf, withVoyages } from "../solved.js";
import { errandsOf, type Subproblem, type Subproblems } from "./subproblem.js";

/** On a larger map only the ports nearest to the route are tried, and nothing is proved. */
const MOST_PORTS = 100;
const MOST_TRADERS = 30;

/** The ports that some ship may call at, and that have a unit of the good to sell, or take one. */
export function portsTrading(instance: Instance, good: string, side: Side): Port[] {
  const usable = new Set(shipsOf(instance).flatMap(usablePorts));
  return [...usable].filter((port) => (orderBook(instance.voyage, port, good, side)?.depth ?? 0) >= 1);
}

export class ForcedSale implements Subproblems {
  readonly cases: (() => Subproblem)[];
  readonly isComplete: boolean;
  /** The ports that the subproblems keep. */
  private readonly ports: Port[];
  private readonly routes: string[][];

  constructor(
    private readonly instance: Instance,
    private readonly best: ValidPlan,
    private readonly good: string,
  ) {
    this.routes = voyagesOf(best).map((stops) => stops.map(({ port }) => port));
    const allowed = instance.fleet ? instance.ports : usablePorts(instance);
    const distance = distancesFrom(instance, new Set(this.routes.flat()));
    const nearest = (ports: readonly Port[], count: number): Port[] =>
      ports.toSorted((a, b) => distance(a) - distance(b) || 0).slice(0, count);
    const traders = (side: Side, sign: number): Port[] =>
      portsTrading(instance, good, side).sort((a, b) => sign * (this.priceAt(a, side) - this.priceAt(b, side)));
    const [allSellers, allBuyers] = [traders("buy", 1), traders("sell", -1)];
    const [sellers, buyers] = [nearest(allSellers, MOST_TRADERS), nearest(allBuyers, MOST_TRADERS)];
    const owed = (instance.contracts ?? []).flatMap(({ from, to, required }) => (required ? [from, to] : []));
    const needed = new Set([...this.routes.flat(), ...requiredPorts(instance), ...owed]);
    const near = new Set([...nearest(allowed, MOST_PORTS), ...sellers, ...buyers]);
    this.ports = allowed.filter((port) => instance.fleet || near.has(port) || needed.has(port.name));

    const ships = shipsOf(instance);
    const fromHold = [...ships.keys()].flatMap((ship) => this.salesOfCargo(ship, buyers));
    const buys = ships.some(({ voyage }) => !own(voyage.cargo, good) && purchaseLimit(voyage, good) > 0);
    const hauls = (buys ? sellers : [])
      .flatMap((seller) => buyers.flatMap((buyer) => (buyer === seller ? [] : { seller, buyer })))
      .map(({ seller, buyer }) => ({
        make: () => this.haul(seller, buyer),
        detour: this.isOnRoute(seller, buyer) ? -1 : distance(seller) + distance(buyer),
        margin: this.priceAt(buyer, "sell") - this.priceAt(seller, "buy"),
      }))
      .sort((a, b) => a.detour - b.detour || b.margin - a.margin);
    this.cases =
      best.rate === undefined
        ? [...fromHold, ...hauls.map(({ make }) => make)]
        : buyers.map((buyer) => () => this.saleOnLap(buyer, sellers));
    // In a fleet, who gets a book's best unit depends on the others.
    this.isComplete =
      ships.length === 1 &&
      this.ports.length === allowed.length &&
      sellers.length + buyers.length === allSellers.length + allBuyers.length &&
      !sellers.some((port) => buyers.includes(port) && this.priceAt(port, "sell") > this.priceAt(port, "buy"));
  }

  /** The first unit bought is the first sold. It is a required contract, whose collateral is its price. */
  private haul(seller: Port, buyer: Port): Subproblem {
    const { instance, good } = this;
    const [ask, bid] = [this.priceAt(seller, "buy"), this.priceAt(buyer, "sell")];
    const carriers = shipsOf(instance).filter(({ voyage }) => purchaseLimit(voyage, good) > 0);
    const ships = instance.fleet && Object.fromEntries(carriers.map(({ name }) => [name, {}]));
    const taken = new UsedStock();
    taken.add(seller.name, good, "buy", 1);
    return {
      ...this.carrying(instance, { from: seller.name, collateral: ask, reward: bid - ask, ships }, buyer, taken),
      leastLoss: Math.max(0, ask - bid),
    };
  }

  /** A ship that starts with the good sells a unit at its first stop, or carries it from there. */
  private salesOfCargo(index: number, buyers: readonly Port[]): (() => Subproblem)[] {
    const { instance, good } = this;
    const ship = shipsOf(instance)[index];
    const { capital, cargo, startTime = 0 } = ship.voyage;
    const units = own(cargo, good) ?? 0;
    const starts = units > 0 ? startPorts(ship).map((port) => instance.ports[port]) : [];
    const changed = (start: Port, more: Partial<Voyage>): Instance => {
      const settings = { start: start.name, cargo: { ...cargo, [good]: units - 1 }, ...more };
      const fleet = instance.fleet?.with(index, { ...instance.fleet[index], ...settings });
      return fleet ? { ...instance, fleet } : { ...instance, voyage: { ...instance.voyage, ...settings } };
    };
    // The book stays whole, since a first stop's sales count against that stop alone.
    const atFirstStop = (start: Port): Subproblem => {
      const offset = this.priceAt(start, "sell");
      const sale = (stops: readonly Stop[], at: number) =>
        at === index ? stops.with(0, { ...stops[0], sell: plusOne(stops[0].sell, good) }) : stops;
      const restore = (found: AnyPlan) => [withVoyages(found, sale), found];
      return { instance: changed(start, { capital: capital + offset }), errands: [], offset, restore };
    };
    const carried = (start: Port, buyer: Port): Subproblem => {
      const ships = instance.fleet && { [ship.name as string]: {} };
      const terms = { from: start.name, reward: this.priceAt(buyer, "sell"), loadBy: opening(start, startTime), ships };
      return this.carrying(changed(start, {}), terms, buyer, new UsedStock());
    };
    const isOwn = (start: Port): number => Number(start.name === this.routes[index][0]);
    const kept = new Set(this.ports);
    return starts
      .filter((start) => kept.has(start))
      .sort((a, b) => isOwn(b) - isOwn(a))
      .flatMap((start) => buyers.map((buyer) => () => (buyer === start ? atFirstStop(start) : carried(start, buyer))));
  }

  private carrying(whole: Instance, terms: Omit<Contract, "name" | "to">, buyer: Port, taken: UsedStock): Subproblem {
    const { good } = this;
    const { weight = 1, volume = 0 } = goodsOf(whole).get(good) ?? {};
    const name = dummyName(contractsOf(whole), `one ${good}`);
    const unit = { ...terms, name, to: buyer.name, weight, volume, required: true };
    const forced = { ...whole, contracts: [...(whole.contracts ?? []), unit] };
    const isNarrowed = this.ports.length < usablePorts(whole).length;
    const part = isNarrowed ? submap(forced, this.ports, { ...whole.voyage, start: startOf(whole) }) : forced;
    taken.add(buyer.name, good, "sell", 1);
    // Where the unit is one too many for a stop, the plan trades the good without it.
    const restored = (found: AnyPlan, isTraded: boolean): AnyPlan =>
      withVoyages(found, (stops) =>
        stops.map(({ port, sell, buy, contracts = [] }) => {
          const does = (action: "load" | "unload") => isTraded && contracts.some((step) => step[action] === name);
          return {
            port,
            sell: does("unload") ? plusOne(sell, good) : sell,
            buy: does("load") && terms.collateral !== undefined ? plusOne(buy, good) : buy,
            contracts: contracts.filter(({ load, unload }) => (load ?? unload) !== name),
          };
        }),
      );
    return {
      instance: whole.voyage.restock ? part : taken.takenFrom(part),
      errands: errandsOf(unit),
      restore: (found) => [restored(found, true), restored(found, false)],
    };
  }

  /**
   * Loops know no contracts. A required dummy port takes the buyer's best unit for its price and a deposit, and its only leg
   * leads on to the buyer and costs that deposit. So a lap that does not sell the unit loses more than it can earn.
   */
  private saleOnLap(buyer: Port, sellers: readonly Port[]): Subproblem {
    const { instance, good, best } = this;
    const { maxStops, restock } = instance.voyage;
    const { name, fee = 0 } = buyer;
    const deposit = 1 + fee + 2 * Math.abs(best.profit) + Math.max(...sellers.map((port) => this.priceAt(port, "buy")));
    const dummy = {
      ...{ name: dummyName(portIndexOf(instance), `${name} (one unit)`), beside: name, fee, salesTax: 0, maxVisits: 1 },
      market: { [good]: { bid: this.priceAt(buyer, "sell") + deposit, demand: 1 } },
    };
    const change: LegChange = (from, to, leg) =>
      from !== dummy.name ? leg : to === name ? [0, deposit - fee] : NO_LEG;
    const voyage = {
      ...instance.voyage,
      start: undefined,
      maxStops: maxStops === undefined ? undefined : maxStops + 1,
      via: [...requiredPorts(instance), dummy.name],
      visitAll: false,
    };
    const sold = new UsedStock();
    if (!restock) sold.add(name, good, "sell", 1);
    const seller = sellers.find((port) => port !== buyer) ?? buyer;
    const lap = [...this.routes[0], seller.name, name].filter(
      (port, stop, all) => stop < this.routes[0].length || all.indexOf(port) === stop,
    );
    return {
      instance: sold.takenFrom(submap(instance, [...this.ports, dummy], voyage, change)),
      hint: { stops: lap.toSpliced(lap.indexOf(name), 0, dummy.name).map((port) => ({ port })) },
      errands: [],
      restore: ({ stops, cargo }: Loop) => {
        const at = stops.findIndex(({ port }) => port === dummy.name);
        const next = (at + 1) % stops.length;
        const merged = stops.with(next, { ...stops[next], sell: plusOne(stops[next].sell, good) }).toSpliced(at, 1);
        const onBoard = next === 0 ? plusOne(cargo, good) : cargo;
        return [
          { stops: merged, cargo: onBoard },
          { stops: stops.toSpliced(at, 1), cargo },
        ];
      },
    };
  }

  private isOnRoute(seller: Port, buyer: Port): boolean {
    return this.routes.some(
      (route) => route.includes(seller.name) && route.indexOf(seller.name) < route.lastIndexOf(buyer.name),
    );
  }

  /** Of the first unit, after tax. */
  private priceAt(port: Port, side: Side): number {
    return orderBook(this.instance.voyage, port, this.good, side)?.priceAfter(0) ?? 0;
  }
}

/** By port: a lower bound on the quickest leg to it from one of these. */
function distancesFrom(instance: Instance, origins: ReadonlySet<string>): (port: Port) => number {
  const [sailing, index, known] = [sailingOf(instance), portIndexOf(instance), new Map<Port, number>()];
  const sources = [...origins].map((name) => index.get(name) as number);
  return (port) => {
    const to = index.get(port.name) as number;
    if (origins.has(port.name)) return 0;
    if (!known.has(port))
      known.set(
        port,
        sources.reduce((least, from) => Math.min(least, sailing.leastTime(from, to)), Infinity),
      );
    return known.get(port) as number;
  };
}

function plusOne(units: Record<string, number> | undefined, good: string): Record<string, number> {
  return { ...units, [good]: (own(units, good) ?? 0) + 1 };
}
