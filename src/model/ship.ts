import { within } from "../math/tolerance.js";
import { type Good, goodsOf, hasVolumes, type Instance, oncePerList, type Port, portIndexOf } from "./instance.js";
import { orderBook, SIDES, type Side, taxFactor } from "./order-book.js";
import type { LoggedStop, Stop } from "./plan.js";
import { sailingOf } from "./travel.js";
import type { Rule, Violation } from "./violation.js";
import { distinctFigures, quoted, unknownName } from "./wording.js";

/** What one trade comes to. */
export interface Fill {
  side: Side;
  good: string;
  units: number;
  /** Units of this book that earlier stops took. */
  gone: number;
  /** The cash paid or received, after tax. */
  amount: number;
  /** The tax added to a purchase or withheld from a sale. */
  tax: number;
  /** The mean price of a unit as the port quotes it, before tax. */
  averagePrice: number;
  /** The quoted price of the last unit: the limit to enter. */
  worstPrice: number;
}

/** The units that have left each book. */
export type Stock = Map<string, number>;

/** The waypoint that joins all ports of an input without a map. It is no place that a ship passes. */
const NO_MAP_HUB = /^\(+no map\)+$/;

const setOf = oncePerList((names: readonly string[]) => new Set(names));

/** The rules of legs, trades and the hold, which voyages and loops share. What breaks one is noted, and done all the same. */
export class Ship {
  readonly violations: Violation[] = [];
  /** By stop. */
  readonly fills: Fill[][] = [];
  readonly hold: Map<string, number>;
  /** Kept apart from the capital, beside which it might round away. */
  profit = 0;
  /** The collateral of the contracts on board. It is kept apart from the profit for the same reason. */
  pledged = 0;
  turnover = 0;
  clock = 0;
  /** The time spent waiting since this was last set. */
  waited = 0;
  /** What the contracts on board take. */
  readonly consigned = { weight: 0, volume: 0 };
  /** The stop that violations are noted at. */
  at = 0;
  private readonly goods: ReadonlyMap<string, Good>;
  /** What the goods on board take, until the next trade. */
  private stowed?: { weight: number; volume: number };
  private overloadedAt = -1;

  constructor(
    readonly instance: Instance,
    cargo: Readonly<Record<string, number>> = {},
    private readonly stock: Stock = new Map(),
  ) {
    this.goods = goodsOf(instance);
    this.hold = new Map(Object.entries(cargo));
  }

  report(rule: Rule, message: string, stop: number | null = this.at): void {
    this.violations.push({ rule, stop, message });
  }

  /** Takes a leg's time and pays its cost. */
  sail(origin: string, target: string): void {
    const [from, to] = [origin, target].map((name) => portIndexOf(this.instance).get(name));
    if (from === undefined || to === undefined || from === to) return;
    const sailing = sailingOf(this.instance);
    const time = sailing.time(from, to);
    if (time === Infinity) {
      this.report("leg", `there is no leg from ${quoted(origin)} to ${quoted(target)}`);
      return;
    }
    this.travel(time, sailing.cost(from, to));
  }

  travel(time: number, cost: number): void {
    this.clock += time;
    this.profit -= cost;
  }

  /** The time since the voyage began. */
  get elapsed(): number {
    return this.clock - (this.instance.voyage.startTime ?? 0);
  }

  payFee(port: string): void {
    this.profit -= this.portNamed(port)?.fee ?? 0;
  }

  stay(port: string): void {
    this.clock += this.portNamed(port)?.stay ?? 0;
  }

  waitUntil(time: number): void {
    if (time <= this.clock) return;
    this.waited += time - this.clock;
    this.clock = time;
  }

  /** A payment is a negative amount. */
  receive(amount: number): void {
    this.profit += amount;
    this.turnover += Math.abs(amount);
  }

  /** Checks the cash on arriving, or on loading a contract. */
  checkReserve(contract?: string): void {
    const { capital, reserve = 0 } = this.instance.voyage;
    if (within(reserve, capital - this.pledged + this.profit, capital + this.turnover)) return;
    const [cash, least] = distinctFigures(capital - this.pledged + this.profit, reserve);
    const paid = contract === undefined ? "for the leg and the fee" : `the collateral for ${quoted(contract)}`;
    this.report("cash", `cash is ${cash} after paying ${paid}, and must be at least ${least}`);
  }

  /** Checks the hold on leaving, or on loading a contract, and gives what is on board. One breach a stop is enough. */
  checkHold(contract?: string): { load: number; volume: number } {
    const { capacity, maxVolume = Infinity } = this.instance.voyage;
    this.stowed ??= this.sizeOfGoods();
    const [load, volume] = [this.stowed.weight + this.consigned.weight, this.stowed.volume + this.consigned.volume];
    const [isHeavy, isBulky] = [!within(load, capacity, capacity), !within(volume, maxVolume, maxVolume)];
    if (!(isHeavy || isBulky) || this.overloadedAt === this.at) return { load, volume };
    this.overloadedAt = this.at;
    const when = contract === undefined ? "" : ` after loading ${quoted(contract)}`;
    if (isHeavy) {
      const [weighs, holds] = distinctFigures(load, capacity);
      this.report("capacity", `the load is ${weighs}${when}, and the capacity is ${holds}`);
    }
    if (isBulky) {
      const [fills, holds] = distinctFigures(volume, maxVolume);
      this.report("max-volume", `the volume on board is ${fills}${when}, and the limit is ${holds}`);
    }
    return { load, volume };
  }

  private sizeOfGoods(): { weight: number; volume: number } {
    let [weight, volume] = [0, 0];
    for (const [name, units] of this.hold) {
      const good = this.goods.get(name);
      if (!good) continue;
      weight += units * (good.weight ?? 1);
      volume += units * (good.volume ?? 0);
    }
    return { weight, volume };
  }

  /** Makes a stop's trades of one side. */
  trade(stop: Stop, side: Side, stock = this.stock): void {
    this.fills[this.at] ??= [];
    const port = this.portNamed(stop.port);
    if (!port) return;
    for (const [good, units] of Object.entries(stop[side] ?? {})) {
      if (units !== 0 && this.knows(good)) this.fills[this.at].push(this.fill(port, side, good, units, stock));
    }
  }

  /** Lets later trades find all markets whole. */
  restock(): void {
    this.stock.clear();
  }

  /** Whether the instance has this good. A stranger is noted. */
  knows(good: string): boolean {
    if (!this.goods.has(good)) this.report("unknown-good", unknownName("good", good, this.goods.keys()));
    return this.goods.has(good);
  }

  /** Checks the hold on leaving a stop that was reached from `origin`, and gives the stop with the ship's state. */
  log(stop: Stop, origin: string | undefined, capital: number): LoggedStop {
    const { load, volume } = this.checkHold();
    const { port, sell, buy } = stop;
    const logged: LoggedStop = {
      port,
      sell: { ...sell },
      buy: { ...buy },
      time: this.clock,
      cash: capital - this.pledged + this.profit,
      load,
    };
    if (hasVolumes(this.instance)) logged.volume = volume;
    const { lanes, jumpRange } = this.instance.travel;
    if (lanes !== undefined || jumpRange !== undefined) logged.through = this.placesPassed(origin ?? port, port);
    return logged;
  }

  private placesPassed(origin: string, target: string): string[] {
    const [from, to] = [origin, target].map((name) => portIndexOf(this.instance).get(name));
    if (from === undefined || to === undefined || from === to) return [];
    const sailing = sailingOf(this.instance);
    return sailing.time(from, to) < Infinity
      ? sailing.through(from, to).filter((place) => !NO_MAP_HUB.test(place))
      : [];
  }

  portNamed(name: string): Port | undefined {
    return this.instance.ports[portIndexOf(this.instance).get(name) ?? -1];
  }

  private fill(port: Port, side: Side, good: string, units: number, stock: Stock): Fill {
    const { voyage } = this.instance;
    const { price, limit, sign } = SIDES[side];
    const breach = (rule: Rule, fault: string): void =>
      this.report(rule, `${side}s ${units} of ${quoted(good)}, ${fault}`);
    const key = `${side} ${portIndexOf(this.instance).get(port.name)} ${good}`;
    const [gone, onBoard] = [stock.get(key) ?? 0, this.hold.get(good) ?? 0];
    const book = orderBook(voyage, port, good, side, 1);

    if (units < 0 || !Number.isInteger(units)) breach("units", "but quantities are whole units, 0 or more");
    if (!book) breach(`no-${price}`, `but this port has no ${price} for it`);
    else if (units > book.depth - gone) {
      breach(limit, `but the ${limit} is ${book.depth}${gone > 0 ? `, of which earlier stops took ${gone}` : ""}`);
    }
    const { avoidGoods, maxUnits = Infinity } = voyage;
    if (side === "buy" && avoidGoods && setOf(avoidGoods).has(good))
      breach("avoid-good", "but that good is to be avoided");
    if (side === "buy" && units > maxUnits) breach("max-units", `but one purchase may take at most ${maxUnits}`);
    if (side === "sell" && units > onBoard) breach("not-on-board", `but has ${onBoard} on board`);

    const untaxed = book?.worth(units, gone) ?? 0;
    const amount = untaxed * taxFactor(voyage, port, side);
    const [bestPrice, worstPrice] = [gone, gone + units - 1].map((taken) => book?.priceAfter(taken) ?? 0);
    if (!voyage.restock) stock.set(key, gone + Math.max(0, units));
    if (onBoard + sign * units > 0) this.hold.set(good, onBoard + sign * units);
    else this.hold.delete(good);
    this.stowed = undefined;
    this.receive(-sign * amount);
    const averagePrice = bestPrice === worstPrice ? worstPrice : untaxed / units;
    return { side, good, units, gone, amount, tax: Math.abs(amount - untaxed), averagePrice, worstPrice };
  }
}
