import { profitTolerance, within } from "../math/tolerance.js";
import type { Instance } from "./instance.js";
import type { LoggedStop, Plan, Stop } from "./plan.js";
import { routeViolations, staysHome } from "./route-rules.js";
import { type Fill, Ship } from "./ship.js";
import { inStopOrder, type Violation } from "./violation.js";
import { distinctFigures, quoted } from "./wording.js";

/** What a plan does when it is sailed. The figures of an invalid plan take it as written, as far as it can be. */
export interface Verdict {
  valid: boolean;
  profit: number;
  finalCapital: number;
  /** Every broken rule, in the order of the stops. */
  violations: Violation[];
  stops: LoggedStop[];
}

/** Sails a plan stop by stop. This is the only judge of a plan. */
export function replay(instance: Instance, plan: Plan): Verdict {
  const { ship, stops } = sailVoyage(instance, plan.stops);
  const { capital, maxTime = Infinity, minCapital = 0 } = instance.voyage;
  const { profit, clock } = ship;
  const finalCapital = capital + profit;

  const firstLate = stops.findIndex((stop) => !within(stop.time, maxTime, clock));
  if (firstLate >= 0) {
    const [takes, limit] = distinctFigures(clock, maxTime);
    ship.report("max-time", `time runs out here: the voyage takes ${takes}, and the limit is ${limit}`, firstLate);
  }
  if (!within(minCapital, finalCapital, capital + ship.turnover)) {
    const [cash, least] = distinctFigures(finalCapital, minCapital);
    ship.report("min-capital", `the final capital is ${cash}, and must be at least ${least}`, null);
  }
  const claimed = plan.profit ?? profit;
  if (Math.abs(claimed - profit) > profitTolerance(profit)) {
    const [claims, earns] = distinctFigures(claimed, profit);
    ship.report("profit", `the plan claims a profit of ${claims}, and earns ${earns}`, null);
  }
  const route = stops.map((stop) => stop.port);
  const violations = inStopOrder([...routeViolations(instance, route), ...ship.violations]);
  return { valid: violations.length === 0, profit, finalCapital, violations, stops };
}

/** By stop: what each trade of a voyage comes to, sales first. */
export function fillsOf(instance: Instance, stops: readonly Stop[]): Fill[][] {
  return sailVoyage(instance, stops).ship.fills;
}

function sailVoyage(instance: Instance, plan: readonly Stop[]): { ship: Ship; stops: LoggedStop[] } {
  const { capital, cargo, reserve = 0 } = instance.voyage;
  const ship = new Ship(instance, cargo);
  const route = plan.map((stop) => stop.port);
  const isHome = staysHome(instance, route);
  const stops = plan.map((stop, index) => {
    const isLast = index === plan.length - 1;
    ship.at = index;
    if (index > 0 && !isHome) {
      ship.sail(route[index - 1], stop.port);
      ship.enter(stop.port, !isLast);
      if (!within(reserve, capital + ship.profit, capital + ship.turnover)) {
        const [cash, least] = distinctFigures(capital + ship.profit, reserve);
        ship.report("cash", `cash is ${cash} after paying for the leg and the fee, and must be at least ${least}`);
      }
    }
    ship.trade(stop, "sell");
    // Starting cargo sold at the first stop counts against that stop alone.
    if (index === 0) ship.restock();
    ship.trade(stop, "buy");
    for (const { side, good, units } of ship.fills[index]) {
      const trade = `${side}s ${units} of ${quoted(good)}`;
      if (isHome && (side === "buy" || isLast)) {
        ship.report("stay-home", `${trade}, but staying home allows only a sale of cargo at the first stop`);
      } else if (side === "buy" && isLast) {
        ship.report("last-stop", `${trade}, but nothing is bought at the last stop`);
      }
    }
    return ship.log(stop, route[index - 1], capital);
  });
  return { ship, stops };
}
