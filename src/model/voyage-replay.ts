import { profitTolerance, within } from "../math/tolerance.js";
import { ContractWork, type Loadings } from "./contract-work.js";
import { type Instance, keepsHours } from "./instance.js";
import { type Arrival, type LoggedStop, type Plan, partsOf, type Stop } from "./plan.js";
import { routeViolations, staysHome } from "./route-rules.js";
import { Ship, type Stock } from "./ship.js";
import { inStopOrder, type Violation } from "./violation.js";
import { windowFor } from "./windows.js";
import { distinctFigures, quoted } from "./wording.js";

/** What the ships of a fleet have in common. One ship alone has it to itself. */
export class Commons {
  readonly stock: Stock = new Map();
  readonly loadings: Loadings = new Map();

  constructor(readonly instance: Instance) {}

  /** One violation for each required contract that no ship loaded. */
  missedContracts(): Violation[] {
    return (this.instance.contracts ?? [])
      .filter(({ name, required }) => required && !this.loadings.has(name))
      .map(({ name }) => ({
        rule: "required",
        stop: null,
        message: `${quoted(name)} is required, and is not carried`,
      }));
  }
}

/** One ship's voyage, replayed a stop at a time, so that a fleet's ships can take turns. */
export class VoyageReplay {
  readonly ship: Ship;
  readonly stops: LoggedStop[] = [];
  private readonly work: ContractWork;
  private readonly route: string[];
  private readonly isHome: boolean;
  private arrivedAt = 0;
  private window: LoggedStop["window"];

  constructor(
    private readonly instance: Instance,
    private readonly plan: Plan,
    commons: Commons,
    private readonly news?: Arrival,
  ) {
    this.ship = new Ship(instance, instance.voyage.cargo, commons.stock);
    this.ship.clock = instance.voyage.startTime ?? 0;
    this.work = new ContractWork(this.ship, commons.instance, commons.loadings);
    this.route = plan.stops.map((stop) => stop.port);
    this.isHome = staysHome(instance, this.route);
    this.arrive();
  }

  get isOver(): boolean {
    return this.stops.length === this.route.length;
  }

  /** When the next stop begins. */
  get nextBegin(): number {
    return this.ship.clock;
  }

  /** Makes the next stop, and sails on until the one after it begins. */
  makeStop(): void {
    const { ship, route, instance } = this;
    const index = this.stops.length;
    const [stop, isLast] = [this.plan.stops[index], index === route.length - 1];
    // Starting cargo sold at the first stop counts against that stop alone.
    ship.trade(stop, "sell", index === 0 ? new Map() : undefined);
    const steps = stop.contracts?.map((step) => this.work.handle(stop.port, step));
    ship.trade(stop, "buy");
    if (this.isHome || isLast) this.checkIdleness(stop, isLast);
    if (index > 0 && !isLast) ship.stay(stop.port);

    const logged = ship.log(stop, route[index - 1], instance.voyage.capital);
    if (steps?.length) logged.contracts = steps;
    if (keepsHours(instance)) logged.arrival = this.arrivedAt;
    if (ship.waited > 0) logged.waiting = ship.waited;
    if (this.window) logged.window = this.window;
    this.stops.push(logged);
    if (isLast) this.work.finish();
    this.arrive();
  }

  /** Every rule that this ship broke, once it has made all its stops. */
  violations(): Violation[] {
    const { ship, instance, stops } = this;
    const { capital, startTime = 0, maxTime = Infinity, minCapital = 0 } = instance.voyage;
    const { profit, clock } = ship;
    const judgedFrom = this.news?.stop ?? 0;
    const firstLate = stops.findIndex(({ time }, at) => at >= judgedFrom && !within(time - startTime, maxTime, clock));
    if (firstLate >= 0) {
      const [takes, limit] = distinctFigures(clock - startTime, maxTime);
      ship.report("max-time", `time runs out here: the voyage takes ${takes}, and the limit is ${limit}`, firstLate);
    }
    if (!within(minCapital, capital + profit, capital + ship.turnover)) {
      const [cash, least] = distinctFigures(capital + profit, minCapital);
      ship.report("min-capital", `the final capital is ${cash}, and must be at least ${least}`, null);
    }
    const claim = falseClaim("the plan", this.plan.profit, profit);
    return inStopOrder([...routeViolations(instance, this.route), ...ship.violations, ...claim]);
  }

  private arrive(): void {
    if (this.isOver) return;
    const { ship, route, news } = this;
    const index = this.stops.length;
    ship.at = index;
    if (index > 0 && !this.isHome) {
      ship.sail(route[index - 1], route[index]);
      ship.payFee(route[index]);
      ship.checkReserve();
    }
    if (index === news?.stop) {
      ship.violations.length = 0;
      ship.profit = news.cash + ship.pledged - this.instance.voyage.capital;
      ship.clock = news.clock;
    }
    this.arrivedAt = ship.clock;
    ship.waited = 0;
    this.window = this.isHome ? undefined : this.waitForOpening(route[index]);
  }

  private waitForOpening(port: string): LoggedStop["window"] {
    const { ship } = this;
    const windows = ship.portNamed(port)?.windows;
    if (!windows) return undefined;
    const spell = windowFor(windows, ship.clock);
    if (spell) ship.waitUntil(spell.from);
    else if (windows.length === 0) ship.report("window", `${quoted(port)} is never open`);
    else {
      const [time, closes] = distinctFigures(ship.clock, Math.max(...windows.map(({ to = Infinity }) => to)));
      ship.report("window", `arrives at ${time}, and the last window of ${quoted(port)} closed at ${closes}`);
    }
    return spell;
  }

  /** Notes what a ship that stays home, or is at its last stop, may not do. */
  private checkIdleness({ contracts = [] }: Stop, isLast: boolean): void {
    const { ship, isHome } = this;
    const atHome = (deed: string): void =>
      ship.report("stay-home", `${deed}, but staying home allows only a sale of cargo at the first stop`);
    for (const { side, good, units } of ship.fills[ship.at]) {
      const trade = `${side}s ${units} of ${quoted(good)}`;
      if (isHome && (side === "buy" || isLast)) atHome(trade);
      else if (side === "buy") ship.report("last-stop", `${trade}, but nothing is bought at the last stop`);
    }
    for (const [action, name] of isHome ? contracts.map(partsOf) : []) atHome(`${action}s ${quoted(name)}`);
  }
}

/** The violation of claiming another profit than is earned, if there is one. */
export function falseClaim(who: string, claimed: number | null | undefined, profit: number): Violation[] {
  if (Math.abs((claimed ?? profit) - profit) <= profitTolerance(profit)) return [];
  const [claims, earns] = distinctFigures(claimed ?? profit, profit);
  return [{ rule: "profit", stop: null, message: `${who} claims a profit of ${claims}, and earns ${earns}` }];
}
