import { fleetOf } from "./fleet.js";
import { contractsOf, goodsOf, type Instance, indexByName, portIndexOf } from "./instance.js";
import { namesMeantBy } from "./names.js";
import { type ContractStep, type FleetPlan, type Loop, type Plan, partsOf, type Stop } from "./plan.js";

/**
 * A plan, loop or fleet's plans with the names as the instance spells them. They match as in flags: in any case, without
 * accents, or by a part that only one has. A name that means none or several stays, for the replay to report.
 */
export function withKnownNames<T extends Plan | Loop | FleetPlan>(
  instance: Instance,
  plan: T,
  onMatch?: (written: string, known: string) => void,
): T {
  const speller = (known: ReadonlyMap<string, unknown>) => {
    const spellings = new Map<string, string>();
    return (written: string): string => {
      if (known.has(written)) return written;
      if (!spellings.has(written)) {
        const meant = namesMeantBy(written, [...known.keys()]);
        spellings.set(written, meant.length === 1 ? meant[0] : written);
        if (meant.length === 1) onMatch?.(written, meant[0]);
      }
      return spellings.get(written) as string;
    };
  };
  const [portName, goodName, contractName, shipName] = [
    portIndexOf(instance),
    goodsOf(instance),
    contractsOf(instance),
    indexByName(fleetOf(instance)),
  ].map(speller);
  const byGood = (units: Readonly<Record<string, number>> = {}): Record<string, number> => {
    const totals = new Map<string, number>();
    for (const [good, count] of Object.entries(units))
      totals.set(goodName(good), (totals.get(goodName(good)) ?? 0) + count);
    return Object.fromEntries(totals);
  };
  const spellStep = (step: ContractStep): ContractStep => {
    const [action, name] = partsOf(step);
    return { ...step, [action]: contractName(name) };
  };
  const spellStop = (stop: Stop): Stop => ({
    ...stop,
    port: portName(stop.port),
    sell: byGood(stop.sell),
    buy: byGood(stop.buy),
    ...(stop.contracts && { contracts: stop.contracts.map(spellStep) }),
  });
  if ("ships" in plan) {
    const ships = plan.ships.map((ship) => ({ ...ship, name: shipName(ship.name), stops: ship.stops.map(spellStop) }));
    return { ...plan, ships };
  }
  const stops = plan.stops.map(spellStop);
  return "cargo" in plan ? { ...plan, stops, cargo: byGood(plan.cargo) } : { ...plan, stops };
}
