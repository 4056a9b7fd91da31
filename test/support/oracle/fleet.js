import { Routes } from "./routes.js";
import { entry, requiredPorts } from "./rules.js";

/** The `Routes` of each ship, on its own settings and terms. What the fleet must do is asked of no one ship. */
export function shipsOf(instance) {
  const { voyage, travel, contracts = [], fleet = [{ name: "Ship 1" }] } = instance;
  return fleet.map(({ name, travel: ownTravel, ...own }) => {
    const ship = {
      ...instance,
      name,
      voyage: { ...voyage, via: [], visitAll: false, ...own },
      travel: { ...travel, ...ownTravel },
      contracts: contracts
        .filter(({ ships }) => !ships || entry(ships, name))
        .map((contract) => ({ ...contract, ...entry(contract.ships, name) })),
    };
    return new Routes(ship, false);
  });
}

/** The first thing that the ships' courses together fail to do, if any. One ship is a fleet of one. */
export function brokenDuty(instance, courses) {
  const carried = courses.flatMap((course) => course.carried);
  if (new Set(carried).size < carried.length) return "a contract is carried twice";
  if (instance.contracts?.some(({ name, required }) => required && !carried.includes(name)))
    return "a required contract is not carried";
  const isVisited = (port) => courses.some(({ route }) => route.includes(port));
  return requiredPorts(instance).every(isVisited) ? undefined : "a required port is missed";
}
