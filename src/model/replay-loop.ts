import { profitTolerance, roundingNoise, within } from "../math/tolerance.js";
import { type Instance, own } from "./instance.js";
import type { LoggedStop, Loop, Stop } from "./plan.js";
import { lapViolations } from "./route-rules.js";
import { type Fill, Ship } from "./ship.js";
import { inStopOrder, type Violation } from "./violation.js";
import { distinctFigures, quoted } from "./wording.js";

/** What a loop does when it is sailed. The figures of an invalid loop take it as written, as far as it can be. */
export interface LoopVerdict {
  valid: boolean;
  /** Profit per unit of time; 0 for a lap that takes no time. */
  rate: number;
  /** Of one lap. */
  profit: number;
  /** Of one lap, any wait for `minLapTime` included. */
  time: number;
  /** Units on board on arrival at the first stop, by good. */
  cargo: Record<string, number>;
  /** The least cash with which to start empty at the first stop; `null` for a losing lap, which uses up any sum. */
  capitalNeeded: number | null;
  /** Every broken rule, in the order of the stops. */
  violations: Violation[];
  /** Their time and cash count from the arrival at the first stop. */
  stops: LoggedStop[];
}

/** Sails one lap of a loop. This is the only judge of a loop. */
export function replayLoop(instance: Instance, loop: Loop): LoopVerdict {
  const cargo = Object.fromEntries(Object.entries(loop.cargo ?? {}).filter(([, units]) => units !== 0));
  const ship = new Ship(instance, cargo);
  const stops = sailLap(ship, loop.stops);
  checkCargo(ship, cargo);

  const { maxTime = Infinity, minLapTime = 0 } = instance.voyage;
  const { profit, clock } = ship;
  const time = Math.max(clock, minLapTime);
  const rate = time > 0 ? profit / time : 0;
  if (!within(clock, maxTime, clock)) {
    const [takes, limit] = distinctFigures(clock, maxTime);
    ship.report("max-time", `a lap takes ${takes}, and the limit is ${limit}`, null);
  }
  if (time === 0) ship.report("lap-time", "a lap takes no time, so it has no rate. Give a stay or a minLapTime", null);
  for (const [rule, actual] of [
    ["profit", profit],
    ["rate", rate],
  ] as const) {
    const claimed = loop[rule] ?? actual;
    if (Math.abs(claimed - actual) <= profitTolerance(actual)) continue;
    const [claims, earns] = distinctFigures(claimed, actual);
    ship.report(rule, `the loop claims a ${rule} of ${claims}, and earns ${earns}`, null);
  }
  const route = stops.map((stop) => stop.port);
  const violations = inStopOrder([...lapViolations(instance, route), ...ship.violations]);
  const capitalNeeded = profit < -roundingNoise(profit) ? null : capitalToStart(instance, loop.stops);
  return { valid: violations.length === 0, rate, profit, time, cargo, capitalNeeded, violations, stops };
}

/** By stop: what each trade of a lap comes to, sales first. */
export function lapFillsOf(instance: Instance, loop: Loop): Fill[][] {
  const ship = new Ship(instance, loop.cargo);
  sailLap(ship, loop.stops);
  return ship.fills;
}

/** The stops as a trader who starts empty makes them: without the sales of cargo not yet bought. */
export function firstLap(stops: readonly Stop[]): Required<Omit<Stop, "contracts">>[] {
  const hold = new Map<string, number>();
  return stops.map(({ port, sell = {}, buy = {} }) => {
    const sales = Object.entries(sell).map(([good, units]) => [good, Math.min(units, hold.get(good) ?? 0)] as const);
    for (const [good, units] of sales) hold.set(good, (hold.get(good) ?? 0) - units);
    for (const [good, units] of Object.entries(buy)) hold.set(good, (hold.get(good) ?? 0) + units);
    return { port, sell: Object.fromEntries(sales.filter(([, units]) => units > 0)), buy };
  });
}

/** From the arrival at the first stop to the next arrival there. */
function sailLap(ship: Ship, lap: readonly Stop[]): LoggedStop[] {
  ship.restock();
  return lap.map((stop, index) => {
    ship.payFee(stop.port);
    ship.stay(stop.port);
    ship.trade(stop, "sell");
    if (stop.contracts?.length) ship.report("unknown-contract", "a loop knows no contracts");
    ship.trade(stop, "buy");
    const logged = ship.log(stop, lap.at(index - 1)?.port, 0);
    ship.at = (index + 1) % lap.length;
    ship.sail(stop.port, lap[ship.at].port);
    return logged;
  });
}

function checkCargo(ship: Ship, cargo: Readonly<Record<string, number>>): void {
  for (const good of new Set([...Object.keys(cargo), ...ship.hold.keys()])) {
    if (!ship.knows(good)) continue;
    const [before, after] = [own(cargo, good) ?? 0, ship.hold.get(good) ?? 0];
    const begins = `a lap begins with ${before} of ${quoted(good)}`;
    if (before < 0 || !Number.isInteger(before)) {
      ship.report("units", `${begins}, but quantities are whole units, 0 or more`, null);
    } else if (before !== after) {
      ship.report("lap-cargo", `${begins} and ends with ${after}, but must end with the same`, null);
    }
  }
}

/** The second lap makes every sale, and later ones begin no poorer, so cash is lowest on an arrival in the first two. */
function capitalToStart(instance: Instance, lap: readonly Stop[]): number {
  const ship = new Ship(instance);
  const stops = [...firstLap(lap), ...lap];
  let needed = 0;
  stops.forEach((stop, index) => {
    if (index === lap.length) ship.restock();
    ship.trade(stop, "sell");
    ship.trade(stop, "buy");
    const next = lap[(index + 1) % lap.length].port;
    ship.sail(stop.port, next);
    ship.payFee(next);
    needed = Math.max(needed, -ship.profit);
  });
  return needed;
}
