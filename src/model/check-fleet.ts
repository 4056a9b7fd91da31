import { checkBounded } from "./boundedness.js";
import { checkNames, checkVoyage } from "./consistency.js";
import { fleetOf, shipInstances } from "./fleet.js";
import { InputError } from "./input-error.js";
import type { FleetShip, Instance } from "./instance.js";
import { checkTravel, formOf, SOURCES } from "./travel/checks.js";
import { quoted } from "./wording.js";

/** Checks each ship as an instance of its own. Ships with the same settings are checked once. */
export function checkFleet(instance: Instance): void {
  const fleet = fleetOf(instance);
  if (fleet.length === 0) throw new InputError("fleet", "is empty. List at least one ship, or leave it out.");
  const checked = new Set<string>();
  shipInstances(instance).forEach((ship, index) => {
    const settings = JSON.stringify({ ...fleet[index], name: undefined });
    if (checked.has(settings)) return;
    checked.add(settings);
    try {
      checkNames(ship);
      if (fleet[index].travel) checkOwnTravel(instance, ship, fleet[index]);
      checkVoyage(ship, false);
      checkBounded(ship, false);
    } catch (error) {
      throw error instanceof InputError && settings !== "{}" ? blameShip(error, fleet[index], index) : error;
    }
  });
}

function checkOwnTravel(instance: Instance, ship: Instance, { travel = {} }: FleetShip): void {
  const [form, ownForm] = [formOf(instance.travel), formOf(travel)];
  const field = Object.entries(travel).find(([, value]) => value !== false)?.[0];
  if (field !== undefined && ownForm !== form) {
    const problem = `applies to ${SOURCES[ownForm]}, but the fleet's legs come from ${SOURCES[form]}. Leave it out.`;
    throw new InputError(`travel.${field}`, problem);
  }
  checkTravel(ship);
}

/** Places a fault at the ship's own field, if it has that field. Otherwise it says for which ship the fault holds. */
function blameShip({ place, problem }: InputError, ship: FleetShip, index: number): InputError {
  const path = place.replace(/^voyage\./, "");
  return Object.hasOwn(ship, /^\w*/.exec(path)?.[0] ?? "")
    ? new InputError(`fleet[${index}].${path} (${quoted(ship.name)})`, problem)
    : new InputError(place, `for the ship ${quoted(ship.name)}: ${problem}`);
}
