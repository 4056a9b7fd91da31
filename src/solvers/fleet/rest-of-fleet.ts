import { shipInstances } from "../../model/fleet.js";
import { type Instance, requiredPorts } from "../../model/instance.js";
import { type FleetPlan, partsOf } from "../../model/plan.js";
import { shareSailing } from "../../model/travel.js";
import { UsedStock } from "../../model/used-stock.js";
import { stayingHome } from "../problem/staying-home.js";

/** Required ports and required contracts, by name. */
export interface Duties {
  readonly ports: readonly string[];
  readonly contracts: readonly string[];
}

export const NO_DUTIES: Duties = { ports: [], contracts: [] };

/** Every ship stays home. The replay says whether that is allowed. */
export function fleetAtHome(instance: Instance): FleetPlan {
  return { ships: shipInstances(instance).map((ship) => ({ name: ship.name as string, ...stayingHome(ship) })) };
}

/** What is asked of the fleet, and done by none of these ships. */
export function dutiesLeftBy(instance: Instance, ships: FleetPlan["ships"]): Duties {
  const visited = new Set(ships.flatMap(({ stops }) => stops.map(({ port }) => port)));
  const carried = contractsCarriedBy(ships);
  return {
    ports: [...requiredPorts(instance)].filter((port) => !visited.has(port)),
    contracts: (instance.contracts ?? []).flatMap(({ name, required }) => (required && !carried.has(name) ? name : [])),
  };
}

/**
 * One ship's voyage as an instance of its own, beside the other ships' plans: on the books that they leave, without their
 * contracts, and bound to `duties`. A plan's profit there is what it adds to the fleet's, but for cargo that is sold at the
 * first stop, which may fetch more. A duty that the ship may not take on, as a contract of another ship's, is left out.
 */
export function restOfFleet(ship: Instance, others: FleetPlan["ships"], duties: Duties): Instance {
  const [carried, owed] = [contractsCarriedBy(others), new Set(duties.contracts)];
  const contracts = ship.contracts
    ?.filter(({ name }) => !carried.has(name))
    .map((contract) => (owed.has(contract.name) ? { ...contract, required: true } : contract));
  const voyage = duties.ports.length > 0 ? { ...ship.voyage, via: [...duties.ports] } : ship.voyage;
  const stock = UsedStock.after(ship, ...others.map(({ stops }) => stops));
  const rest = { ...stock.takenFrom(ship), voyage, ...(contracts && { contracts }) };
  shareSailing(rest, ship);
  return rest;
}

function contractsCarriedBy(ships: FleetPlan["ships"]): Set<string> {
  const steps = ships.flatMap(({ stops }) => stops.flatMap(({ contracts = [] }) => contracts));
  return new Set(steps.map((step) => partsOf(step)[1]));
}
