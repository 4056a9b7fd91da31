import { type Instance, own } from "../../model/instance.js";
import type { FleetPlan, Stop } from "../../model/plan.js";
import { type FleetVerdict, fleetFillsOf } from "../../model/replay-fleet.js";
import type { Fill } from "../../model/ship.js";
import type { FleetRun } from "./fleet-run.js";

const MOST_ROUNDS = 30;

/**
 * Offers plans that were made one ship at a time. A ship that comes first to a book raises the prices of those after it,
 * which may then run out of cash. Those buy less, until the plans are valid or no purchase is left to cut.
 */
export function offerMended(run: FleetRun, plans: FleetPlan): FleetVerdict {
  let verdict = run.offer(plans);
  for (let round = 0; round < MOST_ROUNDS && verdict.violations.some(({ rule }) => rule === "cash"); round++) {
    const { ships, violations } = verdict;
    const fills = fleetFillsOf(run.instance, { ships });
    const mended = ships.map(({ name, stops }, ship) => {
      const short = violations.find((breach) => breach.ship === name && breach.rule === "cash")?.stop;
      if (short === undefined || short === null) return { name, stops };
      return { name, stops: buyingLess(run.ships[ship], stops, fills[ship].slice(0, short), round) };
    });
    if (mended.every(({ stops }, ship) => stops === ships[ship].stops)) break;
    verdict = run.offer({ ships: mended });
  }
  return verdict;
}

/** Cuts the dearest purchase of the last of some stops that buys, by more in each round, and sells only what is then on board. */
function buyingLess(ship: Instance, stops: readonly Stop[], fills: readonly Fill[][], round: number): readonly Stop[] {
  const purchases = fills.map((made) => made.filter(({ side, amount }) => side === "buy" && amount > 0));
  const at = purchases.findLastIndex((made) => made.length > 0);
  if (at < 0) return stops;
  const { good, units } = purchases[at].reduce((dearest, fill) => (fill.amount > dearest.amount ? fill : dearest));
  const cut = Math.min(units, Math.ceil(0.01 * units * 1.5 ** round));
  let aboard = own(ship.voyage.cargo, good) ?? 0;
  return stops.map((stop, index) => {
    const sold = Math.min(aboard, own(stop.sell, good) ?? 0);
    const bought = (own(stop.buy, good) ?? 0) - (index === at ? cut : 0);
    aboard += bought - sold;
    return { ...stop, sell: withUnits(stop.sell, good, sold), buy: withUnits(stop.buy, good, bought) };
  });
}

function withUnits(trades: Stop["buy"], good: string, units: number): Record<string, number> {
  return Object.fromEntries(Object.entries({ ...trades, [good]: units }).filter(([, count]) => count > 0));
}
