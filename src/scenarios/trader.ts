import { slackFor, within } from "../math/tolerance.js";
import { hasVolumes, purchaseLimit } from "../model/instance.js";
import { orderBook, SIDES, type Side } from "../model/order-book.js";
import type { LoggedStop } from "../model/plan.js";
import { BOTH_SIDES } from "../model/quotes.js";
import { UsedStock } from "../model/used-stock.js";
import type { PlannedStop, Position } from "./position.js";
import type { NominalWorld, World } from "./world.js";

export type Fate = "home" | "late" | "stranded";

/** The stop transition of all scenarios: it carries out a plan as far as a world allows, and breaks no rule of cash or hold. */
export class Trader {
  /** Of the whole voyage. It is kept apart from the capital, beside which it might round away. */
  profit: number;
  clock: number;
  fate: Fate = "home";
  /** The stops as they turned out. It is kept only with `keepsLog`. */
  readonly log: LoggedStop[] = [];

  private port: number;
  /** The ports before the present one. */
  private readonly route: number[];
  private readonly hold = new Map<number, number>();
  /** By good: what the plan so far should have left on board. */
  private readonly intended = new Map<number, number>();
  private readonly tradedHere = { sell: new Map<number, number>(), buy: new Map<number, number>() };
  private soldAtFirstStop?: ReadonlyMap<number, number>;
  private load = 0;
  private volume = 0;
  private turnover: number;

  /** Rivals share one `stock`. */
  constructor(
    private readonly nominal: NominalWorld,
    private readonly world: World,
    private readonly from: Position,
    private readonly keepsLog = false,
    private readonly stock = UsedStock.after(nominal.instance, from.past),
  ) {
    [this.profit, this.turnover, this.clock] = [from.cash - nominal.instance.voyage.capital, from.cash, from.clock];
    this.port = nominal.ports.get(from.port) as number;
    this.route = from.past.map(({ port }) => nominal.ports.get(port) as number);
    for (const [name, units] of Object.entries(from.cargo)) {
      this.stow(nominal.goods.get(name) as number, units);
      this.intended.set(nominal.goods.get(name) as number, units);
    }
  }

  get cash(): number {
    return this.nominal.instance.voyage.capital + this.profit;
  }

  /** It needs the log. */
  get position(): Position {
    const [past, port] = [[...this.from.past, ...this.log], this.nominal.instance.ports[this.port].name];
    return { past, port, cash: this.cash, cargo: this.byName(this.hold), clock: this.clock };
  }

  /** The log in the form of a plan, where staying home has two stops. */
  get stops(): LoggedStop[] {
    return this.route.length === 0 && this.fate === "home" ? [this.log[0], { ...this.log[0], sell: {} }] : this.log;
  }

  /** Pauses on each arrival, before any trade, when it can be given a new plan that begins at the present port. */
  *follow(
    firstPlan: readonly PlannedStop[],
  ): Generator<readonly PlannedStop[], void, readonly PlannedStop[] | undefined> {
    for (let plan = firstPlan; ; ) {
      const fresh = yield plan;
      if (fresh) for (const [good, units] of this.hold) this.intended.set(good, units);
      plan = fresh ?? plan;
      const isLast = plan.length === 1 || plan[1].port === this.port;
      for (const [good, units] of plan[0].sell) {
        add(this.intended, good, -units);
        this.sell(good, units);
      }
      const next = isLast ? -1 : plan.findIndex(({ port }, stop) => stop > 0 && this.world.isOpen(this.port, port));
      if (next < 0 || !this.raiseCash(this.cashNeeded(plan, next, next)))
        return this.finish(isLast || plan[plan.length - 1].port === this.port);

      const nextSale = plan.findIndex(({ sell }, stop) => stop >= next && sell.length > 0);
      const keptBack = this.cashNeeded(plan, next, nextSale < 0 ? plan.length - 1 : nextSale);
      for (const [good, units] of plan[0].buy) {
        add(this.intended, good, units);
        this.buy(good, units, keptBack);
      }
      for (const { sell } of plan.slice(1, next)) for (const [good, units] of sell) add(this.intended, good, -units);
      this.leaveFor(plan[next].port);
      plan = plan.slice(next);
    }
  }

  followToEnd(plan: readonly PlannedStop[]): this {
    for (const _ of this.follow(plan));
    return this;
  }

  /** The reserve, and the legs and fees to one stop of the plan and on to another. */
  private cashNeeded(plan: readonly PlannedStop[], first: number, last: number): number {
    const { nominal } = this;
    const fare = (from: number, to: number): number =>
      nominal.legCost(from, to) + (nominal.instance.ports[to].fee ?? 0);
    let needed = fare(this.port, plan[first].port) + (nominal.instance.voyage.reserve ?? 0);
    for (let stop = first; stop < last && nominal.isOpen(plan[stop].port, plan[stop + 1].port); stop++) {
      needed += fare(plan[stop].port, plan[stop + 1].port);
    }
    return needed;
  }

  /** Sells cargo that was meant for later, if that is what it takes to pay for the next leg. */
  private raiseCash(needed: number): boolean {
    for (const [good, onBoard] of this.hold) {
      if (within(needed, this.cash, this.turnover)) break;
      const { worth } = this.offer(good, "sell");
      if (worth(1) > 0) this.sell(good, 1 + mostUnits(onBoard, (units) => this.cash + worth(units) < needed));
    }
    return within(needed, this.cash, this.turnover);
  }

  /** What is left of a book here and now. */
  private offer(good: number, side: Side): { units: number; worth(units: number): number } {
    const { voyage, ports, goods } = this.nominal.instance;
    const { name, salesTax, purchaseTax } = ports[this.port];
    const market = { good: this.world.quote(this.port, good, this.clock) ?? {} };
    const book = orderBook(voyage, { name, salesTax, purchaseTax, market }, "good", side);
    const uncounted = side === "sell" && this.port === this.route[0] ? (this.soldAtFirstStop?.get(good) ?? 0) : 0;
    const earlier = voyage.restock ? 0 : this.stock.gone(name, goods[good].name, side) - uncounted;
    const gone = earlier + (this.tradedHere[side].get(good) ?? 0);
    return { units: (book?.depth ?? 0) - gone, worth: (units) => book?.worth(units, gone) ?? 0 };
  }

  private sell(good: number, wanted: number): void {
    const offer = this.offer(good, "sell");
    const units = Math.floor(Math.min(wanted, this.hold.get(good) ?? 0, offer.units));
    if (units > 0) this.trade("sell", good, units, offer.worth(units));
  }

  private buy(good: number, wanted: number, keptBack: number): void {
    const { voyage, goods } = this.nominal.instance;
    const { name, weight = 1, volume = 0 } = goods[good];
    const { capacity, maxVolume = Infinity } = voyage;
    const offer = this.offer(good, "buy");
    const units = mostUnits(
      Math.min(wanted, offer.units, purchaseLimit(voyage, name)),
      (count) =>
        this.load + count * weight <= capacity + slackFor(capacity) &&
        this.volume + count * volume <= maxVolume + slackFor(maxVolume) &&
        offer.worth(count) <= Math.max(0, this.cash - keptBack + slackFor(this.turnover)),
    );
    if (units > 0) this.trade("buy", good, units, offer.worth(units));
  }

  private trade(side: Side, good: number, units: number, amount: number): void {
    this.stow(good, SIDES[side].sign * units);
    add(this.tradedHere[side], good, units);
    this.profit -= SIDES[side].sign * amount;
    this.turnover += amount;
  }

  private stow(good: number, units: number): void {
    const { weight = 1, volume = 0 } = this.nominal.instance.goods[good];
    add(this.hold, good, units);
    this.load += units * weight;
    this.volume += units * volume;
  }

  private leaveFor(port: number): void {
    const { route, nominal } = this;
    const { ports } = nominal.instance;
    if (route.length > 0) this.clock += ports[this.port].stay ?? 0;
    this.closeStop();
    route.push(this.port);
    const earlier = route.filter((from, stop) => from === this.port && route[stop + 1] === port).length;
    this.clock += this.world.legTime(this.port, port, earlier);
    this.profit -= nominal.legCost(this.port, port);
    this.profit -= ports[port].fee ?? 0;
    this.port = port;
  }

  /** What could not be sold as planned is offered once more; a stranded trader offers everything. */
  private finish(isHome: boolean): void {
    for (const [good, units] of this.hold) {
      const surplus = units - (isHome ? Math.max(0, this.intended.get(good) ?? 0) : 0);
      if (surplus > 0) this.sell(good, surplus);
    }
    this.closeStop();
    const { maxTime = Infinity } = this.nominal.instance.voyage;
    this.fate = !isHome ? "stranded" : within(this.clock, maxTime, this.clock) ? "home" : "late";
  }

  private closeStop(): void {
    const { ports, goods } = this.nominal.instance;
    if (this.keepsLog) this.log.push(this.logged());
    if (this.route.length === 0) this.soldAtFirstStop = new Map(this.tradedHere.sell);
    for (const side of BOTH_SIDES) {
      for (const [good, units] of this.tradedHere[side])
        this.stock.add(ports[this.port].name, goods[good].name, side, units);
      this.tradedHere[side].clear();
    }
  }

  private logged(): LoggedStop {
    const { instance, sailing } = this.nominal;
    const previous = this.route.at(-1) ?? this.port;
    const hasPath = previous !== this.port && sailing.time(previous, this.port) < Infinity;
    const passesPlaces = instance.travel.lanes !== undefined || instance.travel.jumpRange !== undefined;
    const withoutNoise = (sum: number): number => (sum < 1e-9 ? 0 : sum);
    return {
      port: instance.ports[this.port].name,
      sell: this.byName(this.tradedHere.sell),
      buy: this.byName(this.tradedHere.buy),
      time: this.clock,
      cash: this.cash,
      load: withoutNoise(this.load),
      ...(hasVolumes(instance) && { volume: withoutNoise(this.volume) }),
      ...(passesPlaces && { through: hasPath ? sailing.through(previous, this.port) : [] }),
    };
  }

  private byName(units: ReadonlyMap<number, number>): Record<string, number> {
    return Object.fromEntries(
      [...units].flatMap(([good, count]) => (count > 0 ? [[this.nominal.instance.goods[good].name, count]] : [])),
    );
  }
}

function add(counts: Map<number, number>, good: number, units: number): void {
  counts.set(good, (counts.get(good) ?? 0) + units);
}

/** By bisection: the most whole units up to a limit that pass a test, which fewer units pass too. */
function mostUnits(limit: number, passes: (units: number) => boolean): number {
  let [low, high] = [0, Math.floor(limit)];
  if (high <= 0 || passes(high)) return high;
  for (let middle = Math.floor(high / 2); low < middle && middle < high; middle = Math.floor((low + high) / 2)) {
    if (passes(middle)) low = middle;
    else high = middle;
  }
  return low;
}
