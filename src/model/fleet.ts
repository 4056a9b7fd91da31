import { type Contract, type FleetShip, type Instance, own } from "./instance.js";
import { shareSailing } from "./travel.js";

/** Ships without overrides. */
export function likeShips(count: number): FleetShip[] {
  return Array.from({ length: count }, (_, index) => ({ name: `Ship ${index + 1}` }));
}

/** Without a fleet, there is one ship. */
export function fleetOf({ fleet }: Instance): FleetShip[] {
  return fleet ?? likeShips(1);
}

/** The ships' indexes, in groups of those that differ in nothing but their names. */
export function shipKinds(instance: Instance): number[][] {
  const restricted = (instance.contracts ?? []).filter(({ ships }) => ships);
  const kinds = new Map<string, number[]>();
  fleetOf(instance).forEach(({ name, ...settings }, ship) => {
    const key = JSON.stringify([settings, restricted.map(({ ships }) => own(ships, name))]);
    kinds.set(key, [...(kinds.get(key) ?? []), ship]);
  });
  return [...kinds.values()];
}

const shipsByInstance = new WeakMap<Instance, Instance[]>();

/**
 * Each ship as an instance of its own, named after it, with the contracts that it may carry on its own terms. What is asked
 * of the fleet is asked of no one ship. All have the same `ports` and `goods`, and those that travel alike the same `Sailing`.
 */
export function shipInstances(instance: Instance): Instance[] {
  const known = shipsByInstance.get(instance);
  if (known) return known;
  const { fleet: _, contracts, ...shared } = instance;
  const { via: _via, visitAll: _visitAll, profitTarget: _target, ...voyage } = instance.voyage;
  const contractsFor = contracts && contractsByShip(contracts);
  const passesPlaces = instance.travel.lanes !== undefined || instance.travel.jumpRange !== undefined;
  const wayOf = (travel = {}, avoid = voyage.avoid): string => JSON.stringify([travel, passesPlaces && avoid]);
  const firstToGo = new Map([[wayOf(), instance]]);

  const ships = fleetOf(instance).map(({ name, travel, ...settings }) => {
    const way = wayOf(travel, settings.avoid);
    const twin = firstToGo.get(way);
    const ship: Instance = {
      ...shared,
      name,
      voyage: { ...voyage, ...settings },
      travel: twin?.travel ?? { ...instance.travel, ...travel },
    };
    if (contractsFor) ship.contracts = contractsFor(name);
    if (twin) shareSailing(ship, twin);
    else firstToGo.set(way, ship);
    return ship;
  });
  shipsByInstance.set(instance, ships);
  return ships;
}

function contractsByShip(contracts: readonly Contract[]): (ship: string) => Contract[] {
  const plain = contracts.map(({ ships: _ships, required: _required, ...contract }) => contract);
  if (!contracts.some(({ ships }) => ships)) return () => plain;
  return (ship) =>
    contracts.flatMap(({ ships }, index) => {
      if (!ships) return plain[index];
      const terms = own(ships, ship);
      return terms ? { ...plain[index], ...terms } : [];
    });
}
