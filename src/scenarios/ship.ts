import { slackFor, within } from "../math/tolerance.js";
import { purchaseLimit } from "../model/instance.js";
import type { LoggedStop, Stop } from "../model/plan.js";
import type { Chart, World } from "./world.js";

/** A stop of a plan, by index. Trades are pairs of good and units. */
export interface Order {
  readonly port: number;
  readonly sell: readonly (readonly [number, number])[];
  readonly buy: readonly (readonly [number, number])[];
}

export interface Position {
  /** The ports so far, the present one last. Its fee is paid, and nothing is traded there yet. */
  readonly visited: readonly string[];
  readonly cash: number;
  readonly cargo: Readonly<Record<string, number>>;
  /** The time of arrival. */
  readonly clock: number;
}

export type Fate = "home" | "late" | "stranded";

export function ordersOf({ ports, goods }: Chart, stops: readonly Stop[]): Order[] {
  const indexed = (trades = {}): [number, number][] =>
    Object.entries<number>(trades).flatMap(([good, units]) => (units > 0 ? [[goods.get(good) as number, units]] : []));
  return stops.map(({ port, sell, buy }) => ({
    port: ports.get(port) as number,
    sell: indexed(sell),
    buy: indexed(buy),
  }));
}

export function atTheStart({ instance: { voyage } }: Chart, start: string): Position {
  return { visited: [start], cash: voyage.capital, cargo: voyage.cargo ?? {}, clock: 0 };
}

/** Carries out orders as far as a world allows, without ever breaking a rule of cash or hold. */
export class Ship {
  cash: number;
  clock: number;
  port: number;
  fate: Fate = "home";
  /** The stops as they turned out. It is kept only if the ship is made with `keepsLog`. */
  readonly log: LoggedStop[] = [];

  private readonly visited: string[];
  private readonly hold = new Map<number, number>();
  /** By good: what the orders so far should have left on board. */
  private readonly intended = new Map<number, number>();
  private load = 0;
  private turnover: number;
  private done = { sell: new Map<number, number>(), buy: new Map<number, number>() };

  constructor(
    private readonly chart: Chart,
    private readonly world: World,
    { visited, cash, cargo, clock }: Position,
    private readonly keepsLog = false,
  ) {
    [this.visited, this.cash, this.turnover, this.clock] = [[...visited], cash, cash, clock];
    this.port = chart.ports.get(visited[visited.length - 1]) as number;
    for (const [name, units] of Object.entries(cargo)) {
      const good = chart.goods.get(name) as number;
      this.hold.set(good, units);
      this.intended.set(good, units);
      this.load += units * chart.weights[good];
    }
  }

  get position(): Position {
    return { visited: [...this.visited], cash: this.cash, cargo: this.byName(this.hold), clock: this.clock };
  }

  /** Pauses on each arrival, before any trade, when it can be given new orders that begin at the present port. */
  *sail(firstOrders: readonly Order[]): Generator<readonly Order[], void, readonly Order[] | undefined> {
    for (let orders = firstOrders; ; ) {
      const fresh = yield orders;
      if (fresh) for (const [good, units] of this.hold) this.intended.set(good, units);
      orders = fresh ?? orders;
      const isLast = orders.length === 1 || orders[1].port === this.port;
      for (const [good, units] of orders[0].sell) this.sell(good, units, units);
      const next = isLast ? -1 : orders.findIndex(({ port }, stop) => stop > 0 && this.world.isOpen(this.port, port));
      if (next < 0 || !this.raise(this.fareFor(orders, next, next)))
        return this.finish(isLast || orders[orders.length - 1].port === this.port);

      const nextSale = orders.findIndex(({ sell }, stop) => stop >= next && sell.length > 0);
      const keptBack = this.fareFor(orders, next, nextSale < 0 ? orders.length - 1 : nextSale);
      for (const [good, units] of orders[0].buy) this.buy(good, units, keptBack);
      for (const { sell } of orders.slice(1, next)) for (const [good, units] of sell) add(this.intended, good, -units);
      this.leaveFor(orders[next].port);
      orders = orders.slice(next);
    }
  }

  /** The reserve, and the cost of sailing to one stop of the orders and on to another. */
  private fareFor(orders: readonly Order[], first: number, last: number): number {
    let fare = this.chart.legCost(this.port, orders[first].port) + (this.chart.instance.voyage.reserve ?? 0);
    for (let stop = first; stop < last && this.chart.isOpen(orders[stop].port, orders[stop + 1].port); stop++) {
      fare += this.chart.legCost(orders[stop].port, orders[stop + 1].port);
    }
    return fare;
  }

  /** Sells cargo that was meant for later, if that is what it takes to pay for the next leg. */
  private raise(fare: number): boolean {
    for (const good of this.hold.keys()) {
      if (within(fare, this.cash, this.turnover)) break;
      const bid = this.world.quote(this.port, good, this.clock)?.bid;
      if (bid) this.sell(good, Math.ceil((fare - this.cash) / bid), 0);
    }
    return within(fare, this.cash, this.turnover);
  }

  private sell(good: number, wanted: number, planned: number): void {
    add(this.intended, good, -planned);
    const { bid, demand = Infinity } = this.world.quote(this.port, good, this.clock) ?? {};
    const units = Math.floor(Math.min(wanted, this.hold.get(good) ?? 0, demand - (this.done.sell.get(good) ?? 0)));
    if (bid !== undefined && units > 0) this.trade("sell", good, units, bid);
  }

  private buy(good: number, wanted: number, keptBack: number): void {
    const { instance, weights } = this.chart;
    const { capacity } = instance.voyage;
    add(this.intended, good, wanted);
    const { ask, supply = Infinity } = this.world.quote(this.port, good, this.clock) ?? {};
    if (ask === undefined) return;
    const affordable = ask > 0 ? (this.cash - keptBack + slackFor(this.turnover)) / ask : Infinity;
    const fitting = weights[good] > 0 ? (capacity + slackFor(capacity) - this.load) / weights[good] : Infinity;
    const units = Math.floor(
      Math.min(wanted, supply, affordable, fitting, purchaseLimit(instance.voyage, instance.goods[good].name)),
    );
    if (units > 0) this.trade("buy", good, units, ask);
  }

  private trade(side: "sell" | "buy", good: number, units: number, price: number): void {
    const taken = side === "buy" ? units : -units;
    add(this.hold, good, taken);
    add(this.done[side], good, units);
    this.load += taken * this.chart.weights[good];
    this.cash -= taken * price;
    this.turnover += units * price;
  }

  private leaveFor(port: number): void {
    const { ports } = this.chart.instance;
    if (this.visited.length > 1) this.clock += ports[this.port].stay ?? 0;
    this.closeStop();
    this.clock += this.world.legTime(this.port, port);
    this.cash -= this.chart.sailing.cost(this.port, port);
    this.cash -= ports[port].fee ?? 0;
    this.port = port;
    this.visited.push(ports[port].name);
  }

  /** What could not be sold as planned is offered once more; a stranded trader offers everything. */
  private finish(isHome: boolean): void {
    for (const [good, units] of this.hold) {
      const surplus = units - (isHome ? Math.max(0, this.intended.get(good) ?? 0) : 0);
      if (surplus > 0) this.sell(good, surplus, 0);
    }
    this.closeStop();
    const { maxTime = Infinity } = this.chart.instance.voyage;
    this.fate = !isHome ? "stranded" : within(this.clock, maxTime, this.clock) ? "home" : "late";
  }

  private closeStop(): void {
    const { done, cash, clock } = this;
    if (this.keepsLog) {
      const load = this.load < 1e-9 ? 0 : this.load;
      this.log.push({
        port: this.visited[this.visited.length - 1],
        sell: this.byName(done.sell),
        buy: this.byName(done.buy),
        time: clock,
        cash,
        load,
      });
    }
    done.sell.clear();
    done.buy.clear();
  }

  private byName(units: ReadonlyMap<number, number>): Record<string, number> {
    return Object.fromEntries(
      [...units].flatMap(([good, count]) => (count > 0 ? [[this.chart.instance.goods[good].name, count]] : [])),
    );
  }
}

function add(counts: Map<number, number>, good: number, units: number): void {
  counts.set(good, (counts.get(good) ?? 0) + units);
}

/** Sails orders to their end without changing them. */
export function sailThrough(ship: Ship, orders: readonly Order[]): Ship {
  for (const _ of ship.sail(orders));
  return ship;
}
