import { slackFor, within } from "../math/tolerance.js";
import { ContractWork } from "../model/contract-work.js";
import { type Contract, contractsOf, hasVolumes, keepsHours, type Port, purchaseLimit } from "../model/instance.js";
import { orderBook, SIDES, type Side } from "../model/order-book.js";
import { type ContractStep, type LoggedStep, type LoggedStop, partsOf } from "../model/plan.js";
import { BOTH_SIDES } from "../model/quotes.js";
import { Ship } from "../model/ship.js";
import { UsedStock } from "../model/used-stock.js";
import { windowFor } from "../model/windows.js";
import { contractsAboard, type PlannedStop, type Position } from "./position.js";
import type { NominalWorld, World } from "./world.js";

/** `late`: at the end, but past the time limit, or with a window or a delivery missed. */
export type Fate = "home" | "late" | "stranded";

/** Carries out a plan as far as a world allows, and breaks no rule of cash or hold. The replay's `Ship` keeps its clock. */
export class Trader {
  /** Set once the voyage is over. */
  fate: Fate | undefined;
  /** The stops as they turned out. It is kept only with `keepsLog`. */
  readonly log: LoggedStop[] = [];
  readonly ship: Ship;

  private readonly work: ContractWork;
  private plan: readonly PlannedStop[] = [];
  /** The present stop's index in the plan. */
  private at = 0;
  private port: number;
  /** The ports before the present one. */
  private readonly route: number[];
  /** By leg: how often it has been sailed. */
  private readonly crossings = new Map<number, number>();
  private readonly hold = new Map<number, number>();
  /** By good: what the plan so far should have left on board. */
  private readonly intended = new Map<number, number>();
  private readonly aboard = new Set<string>();
  private readonly tradedHere = { sell: new Map<number, number>(), buy: new Map<number, number>() };
  private soldAtFirstStop?: ReadonlyMap<number, number>;
  private timing: Pick<LoggedStop, "contracts" | "arrival" | "window"> = {};
  private hasMissed = false;
  private load = 0;
  private volume = 0;

  /** Rivals share one `stock`. */
  constructor(
    private readonly nominal: NominalWorld,
    private readonly world: World,
    private readonly from: Position,
    private readonly keepsLog = false,
    private readonly stock = UsedStock.after(nominal.instance, from.past),
  ) {
    const { instance } = nominal;
    this.ship = new Ship(instance);
    this.work = new ContractWork(this.ship, instance, new Map());
    for (const contract of contractsAboard(instance, from.past)) {
      this.work.handle(contract.from, { load: contract.name });
      this.aboard.add(contract.name);
    }
    const profit = from.cash + this.ship.pledged - instance.voyage.capital;
    Object.assign(this.ship, { profit, turnover: from.cash, clock: from.clock });
    this.route = from.past.map(({ port }) => nominal.ports.get(port) as number);
    this.port = nominal.ports.get(from.port) as number;
    for (const [name, units] of Object.entries(from.cargo)) this.stow(nominal.goods.get(name) as number, units);
  }

  /** Of the whole voyage. */
  get profit(): number {
    return this.ship.profit;
  }

  get cash(): number {
    return this.nominal.instance.voyage.capital - this.ship.pledged + this.profit;
  }

  /** It needs the log. */
  get position(): Position {
    const past = [...this.from.past, ...this.log];
    return { past, port: this.here.name, cash: this.cash, cargo: this.byName(this.hold), clock: this.ship.clock };
  }

  /** The plan from the present stop on. */
  get ahead(): readonly PlannedStop[] {
    return this.plan.slice(this.at);
  }

  /** The log in the form of a plan, where staying home has two stops. */
  get stops(): LoggedStop[] {
    return this.route.length === 0 && this.fate === "home" ? [this.log[0], { ...this.log[0], sell: {} }] : this.log;
  }

  private get here(): Port {
    return this.nominal.instance.ports[this.port];
  }

  /** Takes a plan that begins at the present port. */
  adopt(plan: readonly PlannedStop[]): this {
    [this.plan, this.at] = [plan, 0];
    for (const [good, units] of this.hold) this.intended.set(good, units);
    return this;
  }

  sailToEnd(): this & { fate: Fate } {
    while (!this.fate) this.makeStop();
    return this as this & { fate: Fate };
  }

  /** Trades at the present port, and sails on to the next. */
  makeStop(): void {
    const { plan, at } = this;
    const isLast = at === plan.length - 1 || plan[at + 1].port === this.port;
    const mayTrade = this.waitForOpening(isLast) || isLast;
    for (const [good, units] of plan[at].sell) {
      add(this.intended, good, -units);
      if (mayTrade) this.sell(good, units);
    }
    if (mayTrade) for (const step of plan[at].contracts) this.handle(step);
    const next = isLast ? plan.length : this.firstStop(at + 1, ({ port }) => this.world.isOpen(this.port, port));
    if (next === plan.length || !this.raiseCash(this.cashNeeded(next, next), mayTrade)) {
      this.finish(isLast || plan[plan.length - 1].port === this.port, mayTrade);
      return;
    }

    const nextIncome = plan[at].buy.length > 0 ? this.firstStop(next, earns) : next;
    const keptBack = this.cashNeeded(next, Math.min(nextIncome, plan.length - 1));
    for (const [good, units] of plan[at].buy) {
      add(this.intended, good, units);
      if (mayTrade) this.buy(good, units, keptBack);
    }
    for (const { sell } of plan.slice(at + 1, next)) for (const [good, units] of sell) add(this.intended, good, -units);
    if (mayTrade && this.route.length > 0) this.ship.stay(this.here.name);
    this.leaveFor(plan[next].port);
    this.at = next;
  }

  /** Past the plan's end if no stop passes the test. */
  private firstStop(from: number, passes: (stop: PlannedStop) => boolean): number {
    let stop = from;
    while (stop < this.plan.length && !passes(this.plan[stop])) stop++;
    return stop;
  }

  /** Returns whether the port opens. Staying home heeds no window. */
  private waitForOpening(isLast: boolean): boolean {
    const { ship, here } = this;
    this.timing = keepsHours(ship.instance) ? { arrival: ship.clock } : {};
    ship.waited = 0;
    if (!here.windows || (isLast && this.route.length === 0)) return true;
    const window = windowFor(here.windows, ship.clock);
    if (!window) this.hasMissed = true;
    else ship.waitUntil(window.from);
    if (window) this.timing.window = window;
    return window !== undefined;
  }

  /** A loading that cannot be done is left out. An unloading is done even if it is late. */
  private handle(step: ContractStep): void {
    const [action, name] = partsOf(step);
    const contract = contractsOf(this.ship.instance).get(name);
    if (!contract || !(action === "load" ? this.canLoad(contract) : this.aboard.delete(name))) return;
    if (action === "load") this.aboard.add(name);
    const done: LoggedStep = this.work.handle(this.here.name, step);
    if ((done.spare ?? 0) < 0) this.hasMissed = true;
    this.timing.contracts = [...(this.timing.contracts ?? []), done];
  }

  private canLoad({ from, weight = 0, volume = 0, collateral = 0, loadBy = Infinity }: Contract): boolean {
    const { clock, turnover, instance } = this.ship;
    const isAffordable = within((instance.voyage.reserve ?? 0) + collateral, this.cash, turnover + collateral);
    return from === this.here.name && within(clock, loadBy, clock) && this.hasRoom(weight, volume) && isAffordable;
  }

  private hasRoom(weight: number, volume: number): boolean {
    const { consigned, instance } = this.ship;
    const { capacity, maxVolume = Infinity } = instance.voyage;
    return (
      within(this.load + consigned.weight + weight, capacity, capacity) &&
      within(this.volume + consigned.volume + volume, maxVolume, maxVolume)
    );
  }

  /** The reserve, and the legs and fees to one stop of the plan and on to another. */
  private cashNeeded(first: number, last: number): number {
    const { nominal, plan } = this;
    const fare = (from: number, to: number): number =>
      nominal.legCost(from, to) + (nominal.instance.ports[to].fee ?? 0);
    let needed = fare(this.port, plan[first].port) + (nominal.instance.voyage.reserve ?? 0);
    for (let stop = first; stop < last && nominal.isOpen(plan[stop].port, plan[stop + 1].port); stop++) {
      needed += fare(plan[stop].port, plan[stop + 1].port);
    }
    return needed;
  }

  /** Sells cargo that was meant for later, if that is what it takes to pay for the next leg. */
  private raiseCash(needed: number, mayTrade: boolean): boolean {
    for (const [good, onBoard] of mayTrade ? this.hold : []) {
      if (within(needed, this.cash, this.ship.turnover)) break;
      const { worth } = this.offer(good, "sell");
      if (worth(1) > 0) this.sell(good, 1 + mostUnits(onBoard, (units) => this.cash + worth(units) < needed));
    }
    return within(needed, this.cash, this.ship.turnover);
  }

  /** What is left of a book here and now. */
  private offer(good: number, side: Side): { units: number; worth(units: number): number } {
    const { voyage, goods } = this.nominal.instance;
    const { name, salesTax, purchaseTax } = this.here;
    const market = { good: this.world.quote(this.port, good, this.ship.elapsed) ?? {} };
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
    const offer = this.offer(good, "buy");
    const units = mostUnits(
      Math.min(wanted, offer.units, purchaseLimit(voyage, name)),
      (count) =>
        this.hasRoom(count * weight, count * volume) &&
        offer.worth(count) <= Math.max(0, this.cash - keptBack + slackFor(this.ship.turnover)),
    );
    if (units > 0) this.trade("buy", good, units, offer.worth(units));
  }

  private trade(side: Side, good: number, units: number, amount: number): void {
    this.stow(good, SIDES[side].sign * units);
    add(this.tradedHere[side], good, units);
    this.ship.receive(-SIDES[side].sign * amount);
  }

  private stow(good: number, units: number): void {
    const { weight = 1, volume = 0 } = this.nominal.instance.goods[good];
    add(this.hold, good, units);
    this.load += units * weight;
    this.volume += units * volume;
  }

  private leaveFor(port: number): void {
    const { nominal, ship } = this;
    this.closeStop();
    this.route.push(this.port);
    const leg = this.port * nominal.ports.size + port;
    ship.travel(this.world.legTime(this.port, port, this.crossings.get(leg) ?? 0), nominal.legCost(this.port, port));
    add(this.crossings, leg, 1);
    this.port = port;
    ship.payFee(this.here.name);
  }

  /** What could not be sold as planned is offered once more; a stranded trader offers everything. */
  private finish(isHome: boolean, mayTrade: boolean): void {
    for (const [good, units] of mayTrade ? this.hold : []) {
      const surplus = units - (isHome ? Math.max(0, this.intended.get(good) ?? 0) : 0);
      if (surplus > 0) this.sell(good, surplus);
    }
    this.work.finish();
    this.closeStop();
    const { elapsed, clock, instance } = this.ship;
    const isInTime = within(elapsed, instance.voyage.maxTime ?? Infinity, clock);
    this.fate = !isHome ? "stranded" : isInTime && !this.hasMissed && this.aboard.size === 0 ? "home" : "late";
  }

  private closeStop(): void {
    const { goods } = this.nominal.instance;
    if (this.keepsLog) this.log.push(this.logged());
    if (this.route.length === 0) this.soldAtFirstStop = new Map(this.tradedHere.sell);
    for (const side of BOTH_SIDES) {
      for (const [good, units] of this.tradedHere[side]) this.stock.add(this.here.name, goods[good].name, side, units);
      this.tradedHere[side].clear();
    }
  }

  private logged(): LoggedStop {
    const { instance, sailing } = this.nominal;
    const { clock, waited, consigned } = this.ship;
    const previous = this.route.at(-1) ?? this.port;
    const hasPath = previous !== this.port && sailing.time(previous, this.port) < Infinity;
    const passesPlaces = instance.travel.lanes !== undefined || instance.travel.jumpRange !== undefined;
    const withoutNoise = (sum: number): number => (sum < 1e-9 ? 0 : sum);
    return {
      port: this.here.name,
      sell: this.byName(this.tradedHere.sell),
      buy: this.byName(this.tradedHere.buy),
      time: clock,
      cash: this.cash,
      load: withoutNoise(this.load + consigned.weight),
      ...(hasVolumes(instance) && { volume: withoutNoise(this.volume + consigned.volume) }),
      ...(passesPlaces && { through: hasPath ? sailing.through(previous, this.port) : [] }),
      ...this.timing,
      ...(waited > 0 && { waiting: waited }),
    };
  }

  private byName(units: ReadonlyMap<number, number>): Record<string, number> {
    return Object.fromEntries(
      [...units].flatMap(([good, count]) => (count > 0 ? [[this.nominal.instance.goods[good].name, count]] : [])),
    );
  }
}

function earns({ sell, contracts }: PlannedStop): boolean {
  return sell.length > 0 || contracts.some(({ unload }) => unload !== undefined);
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
