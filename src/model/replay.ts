import { profitTolerance, within } from "../kernel/tolerance.js";
import { type Instance, indexByName, own, type Port } from "./instance.js";
import type { LoggedStop, Plan, Stop } from "./plan.js";
import { routeViolations, staysHome } from "./route-rules.js";
import { type Sailing, sailingOf } from "./travel.js";
import type { Rule, Violation } from "./violation.js";
import { distinctFigures, quoted, unknownName } from "./wording.js";

/** What a plan does when it is sailed. The figures of an invalid plan take it as written, as far as it can be. */
export interface Verdict {
  valid: boolean;
  profit: number;
  finalCapital: number;
  /** Every broken rule, in the order of the stops. */
  violations: Violation[];
  stops: LoggedStop[];
}

const SIDES = {
  sell: { price: "bid", limit: "demand", noPrice: "no-bid", verb: "sells", sign: -1 },
  buy: { price: "ask", limit: "supply", noPrice: "no-ask", verb: "buys", sign: 1 },
} as const;

/** Sails a plan stop by stop. This is the only judge of a plan. */
export function replay(instance: Instance, plan: Plan): Verdict {
  return new Replay(instance, plan).run();
}

class Replay {
  private readonly violations: Violation[];
  private readonly portIndex: Map<string, number>;
  private readonly weights: Map<string, number>;
  private readonly sailing: Sailing;
  private readonly hold: Map<string, number>;
  private readonly staysHome: boolean;
  private cash: number;
  private turnover: number;
  private clock = 0;
  private at = 0;

  constructor(
    private readonly instance: Instance,
    private readonly plan: Plan,
  ) {
    const route = plan.stops.map((stop) => stop.port);
    this.violations = routeViolations(instance, route);
    this.staysHome = staysHome(instance, route);
    this.portIndex = indexByName(instance.ports);
    this.weights = new Map(instance.goods.map((good) => [good.name, good.weight ?? 1]));
    this.sailing = sailingOf(instance);
    this.hold = new Map(Object.entries(instance.voyage.cargo ?? {}));
    this.cash = instance.voyage.capital;
    this.turnover = instance.voyage.capital;
  }

  run(): Verdict {
    const stops = this.plan.stops.map((stop, index) => this.visit(stop, index));
    const profit = this.cash - this.instance.voyage.capital;
    this.checkTotals(stops, profit);
    const violations = this.violations.sort((a, b) => (a.stop ?? stops.length) - (b.stop ?? stops.length));
    return { valid: violations.length === 0, profit, finalCapital: this.cash, violations, stops };
  }

  private report(rule: Rule, message: string, stop: number | null = this.at): void {
    this.violations.push({ rule, stop, message });
  }

  private get isLastStop(): boolean {
    return this.at === this.plan.stops.length - 1;
  }

  private visit(stop: Stop, index: number): LoggedStop {
    this.at = index;
    const here = this.portIndex.get(stop.port);
    if (here !== undefined) {
      if (index > 0 && !this.staysHome) this.arrive(here);
      for (const side of ["sell", "buy"] as const) {
        for (const [good, units] of Object.entries(stop[side] ?? {})) {
          if (units !== 0) this.trade(this.instance.ports[here], side, good, units);
        }
      }
    }
    const load = this.weighHold();
    return { port: stop.port, sell: { ...stop.sell }, buy: { ...stop.buy }, time: this.clock, cash: this.cash, load };
  }

  private arrive(here: number): void {
    const { fee = 0, stay = 0, name } = this.instance.ports[here];
    const origin = this.plan.stops[this.at - 1].port;
    const from = this.portIndex.get(origin);
    if (from !== undefined && this.sailing.time(from, here) === Infinity) {
      this.report("leg", `there is no leg from ${quoted(origin)} to ${quoted(name)}`);
    } else if (from !== undefined) {
      this.clock += this.sailing.time(from, here);
      this.cash -= this.sailing.cost(from, here);
    }
    this.cash -= fee;
    if (!this.isLastStop) this.clock += stay;
    const { reserve = 0 } = this.instance.voyage;
    if (!within(reserve, this.cash, this.turnover)) {
      const [cash, least] = distinctFigures(this.cash, reserve);
      this.report("cash", `cash is ${cash} after paying for the leg and the fee, and must be at least ${least}`);
    }
  }

  private trade(port: Port, side: keyof typeof SIDES, good: string, units: number): void {
    const { price, limit, noPrice, verb, sign } = SIDES[side];
    const breach = (rule: Rule, fault: string): void =>
      this.report(rule, `${verb} ${units} of ${quoted(good)}, ${fault}`);
    if (!this.weights.has(good)) {
      this.report("unknown-good", unknownName("good", good, this.weights.keys()));
      return;
    }
    const quote = own(port.market, good) ?? {};
    const onBoard = this.hold.get(good) ?? 0;
    if (units < 0 || !Number.isInteger(units)) breach("units", "but quantities are whole units, 0 or more");
    if (quote[price] === undefined) breach(noPrice, `but this port has no ${price} for it`);
    else if (units > (quote[limit] ?? Infinity)) breach(limit, `but the ${limit} is ${quote[limit]}`);
    const { avoidGoods = [], maxUnits = Infinity } = this.instance.voyage;
    if (side === "buy" && avoidGoods.includes(good)) breach("avoid-good", "but that good is to be avoided");
    if (side === "buy" && units > maxUnits) breach("max-units", `but one purchase may take at most ${maxUnits}`);
    if (side === "sell" && units > onBoard) breach("not-on-board", `but has ${onBoard} on board`);
    if (this.staysHome && (side === "buy" || this.isLastStop)) {
      breach("stay-home", "but staying home allows only a sale of cargo at the first stop");
    } else if (side === "buy" && this.isLastStop) {
      breach("last-stop", "but nothing is bought at the last stop");
    }
    this.hold.set(good, Math.max(0, onBoard + sign * units));
    this.cash -= sign * units * (quote[price] ?? 0);
    this.turnover += Math.abs(units) * (quote[price] ?? 0);
  }

  private weighHold(): number {
    const { capacity } = this.instance.voyage;
    let load = 0;
    for (const [good, units] of this.hold) load += units * (this.weights.get(good) ?? 0);
    if (!within(load, capacity, capacity)) {
      const [weighs, holds] = distinctFigures(load, capacity);
      this.report("capacity", `the load is ${weighs}, and the capacity is ${holds}`);
    }
    return load;
  }

  private checkTotals(stops: readonly LoggedStop[], profit: number): void {
    const { maxTime = Infinity, minCapital = 0 } = this.instance.voyage;
    const firstLate = stops.findIndex((stop) => !within(stop.time, maxTime, this.clock));
    if (firstLate >= 0) {
      const [takes, limit] = distinctFigures(this.clock, maxTime);
      this.report("max-time", `time runs out here: the voyage takes ${takes}, and the limit is ${limit}`, firstLate);
    }
    if (!within(minCapital, this.cash, this.turnover)) {
      const [cash, least] = distinctFigures(this.cash, minCapital);
      this.report("min-capital", `the final capital is ${cash}, and must be at least ${least}`, null);
    }
    const claimed = this.plan.profit ?? profit;
    if (Math.abs(claimed - profit) > profitTolerance(profit)) {
      const [claims, earns] = distinctFigures(claimed, profit);
      this.report("profit", `the plan claims a profit of ${claims}, and earns ${earns}`, null);
    }
  }
}
