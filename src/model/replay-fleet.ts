import { within } from "../math/tolerance.js";
import { shipInstances } from "./fleet.js";
import type { Instance } from "./instance.js";
import type { FleetPlan, LoggedShip } from "./plan.js";
import { missedPorts } from "./route-rules.js";
import type { Fill } from "./ship.js";
import type { Violation } from "./violation.js";
import { Commons, falseClaim, VoyageReplay } from "./voyage-replay.js";
import { listed, quoted } from "./wording.js";

/** What a fleet's plans do when they are sailed. The figures of invalid plans take them as written, as far as they can be. */
export interface FleetVerdict {
  valid: boolean;
  /** Of all ships together. */
  profit: number;
  /** Every broken rule: each ship's in the order of its stops, then those of the fleet as a whole. */
  violations: Violation[];
  /** In the fleet's order. */
  ships: LoggedShip[];
}

/** Sails all ships' plans on the markets that they share. This is the only judge of a fleet's plans. */
export function replayFleet(instance: Instance, plans: FleetPlan): FleetVerdict {
  const commons = new Commons(instance);
  const voyages = sailTogether(plans, commons);
  const ships = voyages.map(({ ship: { instance, profit }, stops }) => ({
    name: instance.name as string,
    profit,
    finalCapital: instance.voyage.capital + profit,
    stops,
  }));
  const profit = ships.reduce((sum, ship) => sum + ship.profit, 0);
  const visited = new Set<string>();
  for (const { stops } of ships) for (const { port } of stops) visited.add(port);
  const violations = [
    ...rosterViolations(ships, plans),
    ...voyages.flatMap((voyage, index) =>
      voyage.violations().map((breach) => ({ ...breach, ship: ships[index].name })),
    ),
    ...missedPorts(instance, visited, "fleet"),
    ...commons.missedContracts(),
    ...falseClaim("the fleet", plans.profit, profit),
  ];
  return { valid: violations.length === 0, profit, violations, ships };
}

/** By ship and stop: what each trade comes to, sales first. */
export function fleetFillsOf(instance: Instance, plans: FleetPlan): Fill[][][] {
  return sailTogether(plans, new Commons(instance)).map(({ ship }) => ship.fills);
}

/** By ship and stop: its place in the order in which all stops are made. */
export function turnsOf(instance: Instance, plans: FleetPlan): number[][] {
  const turns = plans.ships.map((): number[] => []);
  let turn = 0;
  sailTogether(plans, new Commons(instance), (ship) => turns[ship].push(turn++));
  return turns;
}

/** Stops are made in the order in which they begin, and in the fleet's order where they begin together. */
function sailTogether(plans: FleetPlan, commons: Commons, onStop?: (ship: number) => void): VoyageReplay[] {
  const byName = new Map(plans.ships.map((plan) => [plan.name, plan]));
  const voyages = shipInstances(commons.instance).map(
    (ship) => new VoyageReplay(ship, byName.get(ship.name as string) ?? { stops: [] }, commons),
  );
  const beginOf = (ship: number): number => voyages[ship].nextBegin;
  // The ships under way, the next to begin last.
  const queue: number[] = [];
  const enqueue = (ship: number): void => {
    if (voyages[ship].isOver) return;
    let [low, high] = [0, queue.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((beginOf(queue[middle]) - beginOf(ship) || queue[middle] - ship) > 0) low = middle + 1;
      else high = middle;
    }
    queue.splice(low, 0, ship);
  };
  for (const ship of voyages.keys()) enqueue(ship);
  while (queue.length > 0) {
    let next = queue.length - 1;
    const first = beginOf(queue[next]);
    for (let at = next - 1; at >= 0 && within(beginOf(queue[at]), first, first); at--)
      if (queue[at] < queue[next]) next = at;
    const [ship] = queue.splice(next, 1);
    voyages[ship].makeStop();
    onStop?.(ship);
    enqueue(ship);
  }
  return voyages;
}

function rosterViolations(ships: readonly LoggedShip[], plans: FleetPlan): Violation[] {
  if (ships.length === plans.ships.length && ships.every(({ name }, index) => name === plans.ships[index].name))
    return [];
  const [given, needed] = [plans.ships, ships].map((list) => listed(list.map(({ name }) => quoted(name))) || "no ship");
  return [
    { rule: "ships", stop: null, message: `the plans are for ${given}, and must be for ${needed}, in that order` },
  ];
}
